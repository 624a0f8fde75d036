"""Moves stops to a driver, at their best positions or at a chosen position."""

import time
from collections.abc import Callable, Iterator, Sequence
from itertools import islice

from ...model import Route, RoutePlan, Visit
from ..moves import move_stop
from .draft import Draft, Rank, drivers, route_rank, stops_fixed
from .insertions import insertions, may_add_a_trip
from .selection import SelectedStop, check_movable, taken_off, whole_visits, without

# A move schedules about this many stops in total. That covers every position, unless the route or
# the selection is large.
_MAX_STOPS_SCHEDULED = 8_000
_QUICK_TRIES = (1, 3)
# Offers are refined for this long per selected stop, for up to five stops. Every driver gets a
# first offer, unless that takes longer than the maximum.
_REFINING_SECONDS, _MAX_SECONDS = 0.08, 1.5


class Move:
    """A move of the selected stops, before its destination is chosen."""

    def __init__(self, draft: Draft, stops: Sequence[SelectedStop]) -> None:
        check_movable(draft, stops)
        self.start, self.stops = draft, whole_visits(draft, stops)
        self.stops.sort(key=self._urgency)
        self.rest = taken_off(draft, self.stops)

    def to(self, vehicle: str) -> Draft:
        """The best move to this vehicle. It is never worse than the one that `offers` gave."""
        key, known = (vehicle, *self.stops), self.start.best_moves
        if key not in known:
            known[key] = self._best_to(vehicle)
        return known[key]

    def _best_to(self, vehicle: str) -> Draft:
        length = len(self.start.routes_of(vehicle)[0].visits) + len(self.stops)
        most = _MAX_STOPS_SCHEDULED // (length * len(self.stops))
        tries = sorted({1, *(n for n in (*_QUICK_TRIES, most) if 0 < n <= max(most, 3))})
        return min((self._to(vehicle, n) for n in tries), key=self._preference(vehicle))

    def offers(self) -> dict[str, Draft]:
        """The move to each driver, the best first."""
        began, found = time.perf_counter(), {}
        for vehicle in sorted(drivers(self.start.plan), key=self._distance_to):
            found[vehicle] = self._to(vehicle, 1)
            if time.perf_counter() > began + _MAX_SECONDS:
                break
        until = began + _REFINING_SECONDS * min(len(self.stops), 5)
        for refine in (lambda vehicle: self._to(vehicle, _QUICK_TRIES[-1]), self._best_to):
            for vehicle in sorted(found, key=lambda vehicle: found[vehicle].rank):
                if time.perf_counter() < until:
                    options = found[vehicle], refine(vehicle)
                    found[vehicle] = min(options, key=self._preference(vehicle))
        return dict(sorted(found.items(), key=lambda offer: offer[1].rank))

    def at(self, vehicle: str, position: int | None) -> Draft:
        """Inserts before the stop now at `position`.

        With None, or several stops, this is like `to`.
        """
        stop, *others = self.stops
        route, *other_depots = self.start.routes_of(vehicle)
        if position is None or others or other_depots or not route.visits:
            return self.to(vehicle)
        position = min(max(position, stops_fixed(self.start.problem, vehicle)), len(route.visits))
        position -= stop.vehicle == vehicle and stop.index < position
        options = (self.rest.with_routes(r) for r in self._at(stop, route, position))
        return min(options, key=self._preference(vehicle))

    def _at(self, stop: SelectedStop, route: Route, position: int) -> Iterator[Route]:
        """Between two trips, the stop can end the first, begin the second, or be its own trip."""
        problem, is_own = self.start.problem, stop.vehicle == route.vehicle
        order = problem.orders[stop.visit.order]
        is_in_its_trip = is_own and (order.origin or not may_add_a_trip(problem, route))
        kinds = [{}, {"joins_next_trip": True}]
        for how in kinds if is_in_its_trip else [*kinds, {"own_trip": True}]:
            (moved,) = move_stop(
                [route],
                stop.visit if is_own else stop.delivery,
                to=route,
                position=position,
                source=(route.vehicle, stop.index) if is_own else ("", 0),
                order=order,
                **how,
            )
            has_split_a_trip = len(moved.trips) > len(route.trips) + 1
            is_allowed = may_add_a_trip(problem, route) and not has_split_a_trip
            if "own_trip" not in how or is_allowed:
                yield moved

    def _to(self, vehicle: str, tries: int) -> Draft:
        """When several stops move, those that the driver already has keep their positions."""
        is_alone = len(self.stops) == 1
        coming = [stop.delivery for stop in self.stops if is_alone or stop.vehicle != vehicle]
        routes = (self.rest if is_alone else self.start).routes_of(vehicle)
        options = [self._filled(route, coming, tries) for route in routes]
        if is_alone and self.stops[0].vehicle == vehicle:  # it stays, unless moving it is better
            options.insert(0, self._filled(self.start.routes_of(vehicle)[0], (), tries))
        best = min(options, key=lambda planned: route_rank(self.start.scenario, planned))
        return self.rest.with_planned({vehicle: best})

    def _filled(self, route: Route, visits: Sequence[Visit], tries: int) -> RoutePlan:
        planned = None
        for visit in visits:
            if tries == 1:  # nothing is compared until the last stop is inserted
                route = next(insertions(self.start.problem, route, visit))
            else:
                planned = best_insertion(self.start, route, visit, tries)
                route = planned.route
        planned = planned or self.start.evaluated(route)
        assert planned
        if len(visits) > 1 and tries > _QUICK_TRIES[-1]:
            planned = relocated(self.start, planned, visits, tries)
        return planned

    def _preference(self, vehicle: str) -> Callable[[Draft], Rank]:
        def key(draft: Draft) -> Rank:
            planned = draft.planned(vehicle)
            assert planned
            return bool(draft.refusal), *route_rank(draft.scenario, planned)

        return key

    def _urgency(self, stop: SelectedStop) -> tuple[float, str]:
        closes = self.start.problem.task(stop.delivery).windows[-1][1]
        return float("inf") if closes is None else closes, stop.visit.order

    def _distance_to(self, vehicle: str) -> float:
        problem = self.start.problem
        km = problem.km[problem.index[self.stops[0].visit.order]]
        visits = self.start.routes_of(vehicle)[0].visits
        return min((km.item(problem.index[visit.order]) for visit in visits), default=0)


def best_insertion(draft: Draft, route: Route, visit: Visit, tries: int) -> RoutePlan:
    options = map(draft.evaluated, islice(insertions(draft.problem, route, visit), tries))
    return min(filter(None, options), key=lambda planned: route_rank(draft.scenario, planned))


def relocated(draft: Draft, planned: RoutePlan, visits: Sequence[Visit], tries: int) -> RoutePlan:
    """Moves each of these deliveries in turn to a better position in the route, if there is one."""
    fixed = stops_fixed(draft.problem, planned.vehicle)
    for visit in visits:
        route = planned.route
        own = [index for index, other in enumerate(route.visits) if other.order == visit.order]
        if visit in route.visits and (own[0] >= fixed or visit in draft.problem.carriers):
            stop = SelectedStop(visit, route.vehicle, route.visits.index(visit))
            moved = best_insertion(draft, without(draft, route, [stop]), visit, tries)
            planned = min(planned, moved, key=lambda option: route_rank(draft.scenario, option))
    return planned
