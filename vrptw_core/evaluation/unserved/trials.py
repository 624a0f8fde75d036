"""Tries an order on an empty vehicle, and at each position of an existing route."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ...model import Order, Problem, Route, RoutePlan, Violation, Visit
from ...model.fleet import free_vehicles
from ..itinerary import Itinerary, build_itinerary
from ..plan_rules import broken_lock, keeps_lock
from ..rules import UNTIMED_RULES, broken_rules, route_limits
from ..schedule.plain import plain_schedule

# Trying every position for thousands of orders would take longer than the search. After this many
# stops have been evaluated, the remaining orders only get the reason that all vehicles are in use.
_STOP_BUDGET = 30_000
# Without `plain_schedule`, scheduling a stop takes about this many times as long.
_SWEEP_COST = 10
# Finding a release time that would work takes about this many schedules.
_RELEASE_COST = 10
_NEAREST_ON_THE_ROAD = 3

# Rules that exclude a vehicle whatever its schedule. The later a vehicle fails in this list, the
# closer it is to being suitable.
BASIC_RULES = (
    "goods",
    "lock",
    "allowed_vehicles",
    "skills",
    "access",
    "capacity",
    "compartments",
    "unreachable",
)


@dataclass(frozen=True)
class Trial:
    """A route that was tried, and the rules that it broke."""

    itinerary: Itinerary
    obstacles: tuple[Violation, ...]

    @property
    def vehicle(self) -> str:
        return self.itinerary.route.vehicle

    @property
    def rules(self) -> set[str]:
        return {obstacle.rule for obstacle in self.obstacles}

    @property
    def closeness(self) -> tuple[int, int, float]:
        """Higher for a route that gets past more rules, and then for a larger vehicle."""
        rule = self.obstacles[0].rule
        passed = BASIC_RULES.index(rule) if rule in BASIC_RULES else len(BASIC_RULES)
        return passed, -len(self.obstacles), self.itinerary.kind.holds()


class Trials:
    """Tries orders on the fleet, given the routes of a plan."""

    def __init__(self, problem: Problem, routes: Sequence[RoutePlan]) -> None:
        self.problem = problem
        self.routes = routes
        self.in_use = {planned.vehicle for planned in routes}
        self.locks = {lock.vehicle: lock for lock in problem.scenario.locks}
        self.budget = _STOP_BUDGET
        taken = {*self.in_use, *self.locks}
        self.spare_vehicles = [
            next(free_vehicles(kind, taken)) for kind in problem.scenario.vehicle_types
        ]
        """For each type, a vehicle with no route and no lock, even if the fleet has no such one."""

    def is_free(self, vehicle: str) -> bool:
        return vehicle not in self.in_use and self.problem.scenario.has_vehicle(vehicle)

    def is_type_available(self, trial: Trial) -> bool:
        """Whether the trial's vehicle is free, or a vehicle of the same type is in use."""
        kind = trial.itinerary.kind.id
        return self.is_free(trial.vehicle) or any(r.vehicle_type == kind for r in self.routes)

    def empty_routes(self, order: Order) -> Iterator[Route]:
        """An empty route for each vehicle and depot that could give a different result."""
        scenario = self.problem.scenario
        named = [name for name in order.allowed_vehicles if scenario.has_vehicle(name)]
        for vehicle in dict.fromkeys(
            [*self.spare_vehicles, *named, *self.locks, *self._near(order)]
        ):
            kind = scenario.type_of(vehicle)
            if kind and kind.count != 0:
                for depot in scenario.homes_of(kind):
                    yield Route(vehicle=vehicle, depot=depot.id, trips=())

    def _near(self, order: Order) -> list[str]:
        """The few vehicles on the road that are nearest to the order and can continue."""
        problem = self.problem
        states = [state for state in problem.under_way.values() if not state.has_finished]
        km = problem.km[:, problem.index[(order.origin_place or order).id]]
        states.sort(key=lambda state: km[problem.index[state.last_place.place]])
        return [state.vehicle for state in states[:_NEAREST_ON_THE_ROAD]]

    def alone(self, empty: Route, visit: Visit, *, trips: int = 1) -> Trial:
        """Tries a route that has only this visit, on each of that many trips."""
        route = empty.model_copy(update={"trips": (self._stops(visit),) * trips})
        itinerary = build_itinerary(self.problem, route)
        obstacles = broken_rules(itinerary)
        if route.vehicle not in self.in_use:
            obstacles += self._lock_violations(route)
        return Trial(itinerary, obstacles)

    def added_to(self, route: Route, visit: Visit) -> Iterator[Trial]:
        """Tries the visit as an extra trip, then at each position, until the budget is used up."""
        for trips in _insertions(route.trips, self._stops(visit)):
            if self.budget <= 0:
                return
            changed = route.model_copy(update={"trips": trips})
            itinerary = build_itinerary(self.problem, changed)
            frozen = self._lock_violations(changed)
            if frozen or broken_rules(itinerary, UNTIMED_RULES):
                self.budget -= itinerary.stop_count
                obstacles = broken_rules(itinerary, (*UNTIMED_RULES, route_limits.check))
                yield Trial(itinerary, (*frozen, *obstacles))
                continue
            is_plain = plain_schedule(itinerary.timetable) is not None
            cost = itinerary.stop_count * (1 if is_plain else _SWEEP_COST)
            trial = Trial(itinerary, broken_rules(itinerary))
            self.budget -= cost * (_RELEASE_COST if "release" in trial.rules else 1)
            yield trial

    def _stops(self, visit: Visit) -> tuple[Visit, ...]:
        if self.problem.orders[visit.order].origin and visit not in self.problem.carriers:
            return visit.model_copy(update={"kind": "collect"}), visit
        return (visit,)

    def _lock_violations(self, route: Route) -> tuple[Violation, ...]:
        lock = self.locks.get(route.vehicle)
        if lock and not keeps_lock(lock, route):
            return (broken_lock(self.problem.scenario, route.vehicle),)
        return ()


_Trips = tuple[tuple[Visit, ...], ...]


def _insertions(trips: _Trips, stops: tuple[Visit, ...]) -> Iterator[_Trips]:
    for at in range(len(trips), -1, -1):
        yield (*trips[:at], stops, *trips[at:])
    *collection, delivery = stops
    longest_ride = max(map(len, trips), default=0) if collection else 0
    for between in range(longest_ride + 1):
        for at, trip in enumerate(trips):
            for gap in range(len(trip) - between + 1):
                after = gap + between
                longer = (*trip[:gap], *collection, *trip[gap:after], delivery, *trip[after:])
                yield (*trips[:at], longer, *trips[at + 1 :])
