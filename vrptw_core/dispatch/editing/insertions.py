"""The possible insertions of a visit into a route, the most promising first.

The ranking is a quick estimate from detours, loads and time windows. It only decides what the
evaluator checks first. No figure that a user sees comes from it.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement, groupby
from math import inf
from typing import NamedTuple

from ...model import Problem, Route, Visit
from ...model.orders import amount
from ..moves import merged, same_visit
from .draft import stops_fixed, with_trips

_NO_ROAD = 1e9


class _Node(NamedTuple):
    row: int | None
    """None for the end of a route that does not return."""
    opens: float
    closes: float
    stay: float


class _Estimate(NamedTuple):
    is_barred: bool
    late: float
    detour: float


class _Insertion(NamedTuple):
    guess: _Estimate
    trip: int
    indexes: tuple[int, ...]
    """The index in the trip of each inserted stop. Empty for a new trip before that trip."""


def insertions(problem: Problem, route: Route, visit: Visit) -> Iterator[Route]:
    """`visit` is a delivery. Its collection is inserted too, and parts on the same trip merge."""
    order = problem.orders[visit.order]
    is_pair = order.origin and visit not in problem.carriers
    stops = (visit.model_copy(update={"kind": "collect"}), visit) if is_pair else (visit,)
    estimate = _RouteEstimate(problem, route)
    for _, trip_index, indexes in sorted(estimate.ways(stops)):
        trips = [list(trip) for trip in estimate.trips]
        if not indexes:
            trips.insert(trip_index, list(stops))
        elif parts := [v for v in trips[trip_index] if same_visit(v, visit, same_kind=True)]:
            whole = merged([*parts, visit], order)
            trips[trip_index] = [
                whole.replace(kind=v.kind) if same_visit(v, visit) else v for v in trips[trip_index]
            ]
        else:
            for index, stop in reversed(list(zip(indexes, stops, strict=True))):
                trips[trip_index].insert(index, stop)
        yield with_trips(route, trips)


def may_add_a_trip(problem: Problem, route: Route) -> bool:
    """For a vehicle that has left, a new trip is always tried: it is the only way to load goods."""
    kind = problem.scenario.type_of(route.vehicle)
    assert kind
    has_room = kind.max_trips is None or len(route.trips) < kind.max_trips
    return bool(route.trips) and (has_room or route.vehicle in problem.under_way)


class _RouteEstimate:
    """A route's places, with the earliest departure from each and the latest arrival at each."""

    def __init__(self, problem: Problem, route: Route) -> None:
        scenario = problem.scenario
        kind = scenario.type_of(route.vehicle)
        assert kind
        depot = next(home for home in scenario.depots if home.id == route.depot)
        vehicle = problem.vehicle(kind, depot)
        self.problem, self.route, self.kind = problem, route, kind
        self.matrices = problem.matrices_of(kind)
        self.rates, self.past = scenario.rates(kind), problem.under_way.get(route.vehicle)
        self.trips = route.trips or ((),)
        self.depot = _Node(problem.index[depot.id], depot.opens, inf, vehicle.turnaround_min)
        self.nodes = [_Node(problem.index[vehicle.start.id], vehicle.free_from, inf, 0)]
        # Gap n lies between nodes n and n + 1, and is an index in a trip.
        self.gaps: list[tuple[int, int]] = []
        for trip_index, trip in enumerate(self.trips):
            self.gaps += [(trip_index, index) for index in range(len(trip) + 1)]
            self.nodes += [*map(self._node, trip), self.depot]
        end = problem.index[vehicle.end.id] if vehicle.end else None
        self.nodes[-1] = _Node(end, 0, vehicle.finish_by, 0)
        self.first_gap = self._first_open_gap(stops_fixed(problem, route.vehicle))
        self.leave, self.arrive_by = self._forward(), self._backward()

    def ways(self, stops: Sequence[Visit]) -> Iterator[_Insertion]:
        nodes = list(map(self._node, stops))
        open_gaps = range(self.first_gap, len(self.gaps))
        for trip_index, group in groupby(open_gaps, key=lambda gap: self.gaps[gap][0]):
            gaps, trip = list(group), self.trips[trip_index]
            is_barred = self._is_barred(trip_index, stops[-1])
            if any(same_visit(other, stops[-1]) for other in trip):
                yield _Insertion(_Estimate(is_barred, 0, 0), trip_index, (0,) * len(stops))
                continue
            for chosen in combinations_with_replacement(gaps, len(stops)):
                if chosen[0] == chosen[-1]:
                    late, detour = self._through(chosen[0], nodes)
                else:
                    each = (self._through(gap, [n]) for gap, n in zip(chosen, nodes, strict=True))
                    late, detour = map(sum, zip(*each, strict=True))
                indexes = tuple(self.gaps[gap][1] for gap in chosen)
                yield _Insertion(_Estimate(is_barred, late, detour), trip_index, indexes)
        if may_add_a_trip(self.problem, self.route):
            for gap in open_gaps:
                trip_index, index = self.gaps[gap]
                if gap == 0 and not self.past:
                    yield _Insertion(
                        _Estimate(False, *self._through(gap, [*nodes, self.depot])), 0, ()
                    )
                if index == len(self.trips[trip_index]):
                    yield _Insertion(
                        _Estimate(False, *self._through(gap, [self.depot, *nodes])),
                        trip_index + 1,
                        (),
                    )

    def _node(self, visit: Visit) -> _Node:
        task = self.problem.task(visit)
        closes = max(inf if end is None else end for _, end in task.windows)
        stay = task.parking_min + task.service_min(self.kind)
        return _Node(self.problem.index[task.place.id], task.windows[0][0], closes, stay)

    def _first_open_gap(self, fixed: int) -> int:
        """The first gap after the fixed stops. The end of each trip is an extra gap."""
        return next(
            gap for gap, (trip_index, _) in enumerate(self.gaps) if gap - trip_index >= fixed
        )

    def _minutes(self, a: _Node, b: _Node) -> float:
        if a.row is None or b.row is None:
            return 0
        return min(self.matrices.minutes.item(a.row, b.row), _NO_ROAD) / self.kind.speed_factor

    def _price(self, a: _Node, b: _Node) -> float:
        if a.row is None or b.row is None:
            return 0
        rates, km = self.rates, min(self.matrices.km.item(a.row, b.row), _NO_ROAD)
        hourly = rates.per_driving_hour + rates.per_working_hour
        return (rates.per_km or 1e-6) * km + (hourly and hourly * self._minutes(a, b) / 60)

    def _forward(self) -> list[float]:
        progress = self.problem.scenario.progress
        now = progress.ready_at(self.route.vehicle) if progress else 0
        times = [max(self.nodes[0].opens, 0 if self.past else now)]
        for gap, node in enumerate(self.nodes[1:], start=1):
            arrival = times[-1] + self._minutes(self.nodes[gap - 1], node)
            leaves = min(max(arrival, node.opens), node.closes) + node.stay
            times.append(max(leaves, now) if gap >= self.first_gap else leaves)
        return times

    def _backward(self) -> list[float]:
        times = [self.nodes[-1].closes]
        for node, following in zip(self.nodes[-2::-1], self.nodes[:0:-1], strict=True):
            latest = times[-1] - self._minutes(node, following) - node.stay
            times.append(max(min(latest, node.closes), node.opens))
        return times[::-1]

    def _through(self, gap: int, visited: Sequence[_Node]) -> tuple[float, float]:
        """The lateness and the extra cost of visiting these nodes in a gap."""
        here, after = self.nodes[gap], self.nodes[gap + 1]
        now, late, price = self.leave[gap], 0.0, -self._price(here, after)
        for node in visited:
            now = max(now + self._minutes(here, node), node.opens)
            late += max(0, now - node.closes)
            now = min(now, node.closes) + node.stay
            price += self._price(here, node)
            here = node
        late += max(0, now + self._minutes(here, after) - self.arrive_by[gap + 1])
        return round(late, 6), price + self._price(here, after)

    def _is_barred(self, trip_index: int, visit: Visit) -> bool:
        """Whether the trip has left without the goods, has no room, or visits that order."""
        problem, past, trip = self.problem, self.past, self.trips[trip_index]
        has_left = past and trip_index < len(past.trips)
        if has_left and problem.needs_loading(visit) and visit not in problem.carriers:
            return True
        if any(other.order == visit.order and not same_visit(other, visit) for other in trip):
            return True
        orders = ((v, problem.orders[v.order]) for v in (*trip, visit))
        loads = [v if v.is_part else order for v, order in orders if not order.origin]
        return any(
            sum(amount(getattr(load, side) or (), dimension) for load in loads)
            > self.kind.holds(dimension) + 1e-6
            for side in ("demand", "pickup")
            for dimension in range(len(problem.scenario.dimensions))
        )
