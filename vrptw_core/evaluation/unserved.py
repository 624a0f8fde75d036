"""Why an order is not served, and what would help."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..model import Order, Problem, Route, RoutePlan, Unserved, Violation, Visit
from ..model.fleet import free_vehicles
from .itinerary import trace
from .plan_rules import frozen_route, keeps_lock
from .route_rules import broken_rules

# Trying every gap of every route for thousands of orders would outlast the search. Once this many
# stops have been traced, the remaining orders are told only that their vehicles are all in use.
_TRACE_BUDGET = 15_000
_NEAREST_ROUTES = 3

# Obstacles that rule a vehicle out before it moves. One that passes more of them is a nearer miss.
_BASIC = ("lock", "allowed_vehicles", "skills", "access", "capacity", "unreachable")

Obstacles = tuple[Violation, ...]


class Explainer:
    """Tries each missing visit on an empty vehicle, then in the gaps of nearby routes."""

    def __init__(self, problem: Problem, routes: Sequence[RoutePlan]) -> None:
        self.problem = problem
        self.routes = routes
        self.in_use = {planned.vehicle for planned in routes}
        self.locks = {lock.vehicle: lock for lock in problem.scenario.locks}
        self.budget = _TRACE_BUDGET
        self.windows_used: dict[str, set[int | None]] = defaultdict(set)
        for planned in routes:
            for visit in planned.route.visits:
                self.windows_used[visit.order].add(visit.window)
        taken = {*self.in_use, *self.locks}
        self.spares = [next(free_vehicles(kind, taken)) for kind in problem.scenario.vehicle_types]

    def explain(self, order: Order, missing: int) -> Unserved:
        why, could_fit = self._obstacle(order)
        detail = why.detail[0].upper() + why.detail[1:]
        if missing < order.visits:
            detail = f"{missing} of {order.visits} visits cannot be made. {detail}"
        return Unserved(
            id=order.id,
            reason=why.rule,
            detail=f"{detail}.",
            remedy=why.remedy,
            missing_visits=missing,
            could_fit=could_fit,
        )

    def _obstacle(self, order: Order) -> tuple[Violation, bool]:
        """What blocks it, and whether it could be served alone."""
        if order.is_closed:
            return _CLOSED, False
        visit = self._missing_visit(order)
        tried = [(route, self._try(route)) for route in self._alone(order, visit)]
        if not tried:
            return _NO_FLEET, False
        able = [route.vehicle for route, obstacles in tried if not obstacles]
        if not able:
            route, obstacles = max(tried, key=lambda attempt: _nearness(attempt[1]))
            why = self._blame_the_break(route, obstacles[0])
            return replace(why, detail=f"even on a trip of its own, {why.detail}"), False
        if any(self.problem.scenario.has_vehicle(v) and v not in self.in_use for v in able):
            return _NOT_PLANNED, True
        return self._why_no_room(order, visit, able), True

    def _missing_visit(self, order: Order) -> Visit:
        if order.visits == 1:
            return Visit(order=order.id)
        used = self.windows_used[order.id]
        pattern = max(order.patterns, key=lambda option: len(used.intersection(option)))
        window = next((window for window in pattern if window not in used), pattern[0])
        return Visit(order=order.id, window=window)

    def _alone(self, order: Order, visit: Visit) -> Iterator[Route]:
        """The visit by itself, on each vehicle that differs in a way that matters."""
        scenario = self.problem.scenario
        named = [name for name in order.allowed_vehicles if scenario.has_vehicle(name)]
        for vehicle in dict.fromkeys([*self.spares, *named, *self.locks]):
            kind = scenario.type_of(vehicle)
            if kind and kind.count != 0:
                for depot in scenario.homes_of(kind):
                    yield Route(vehicle=vehicle, depot=depot.id, trips=((visit,),))

    def _try(self, route: Route) -> Obstacles:
        obstacles = broken_rules(trace(self.problem, route))
        lock = self.locks.get(route.vehicle)
        if lock and route.vehicle not in self.in_use and not keeps_lock(lock, route):
            return (*obstacles, frozen_route(route.vehicle))
        return obstacles

    def _blame_the_break(self, route: Route, why: Violation) -> Violation:
        kind = self.problem.scenario.type_of(route.vehicle)
        if why.rule in _BASIC or not (kind and kind.driver_break):
            return why
        restless = self.problem.scenario.model_copy(
            update={"vehicle_types": (kind.model_copy(update={"driver_break": None}),)}
        )
        self.budget -= len(restless.orders) // 20  # a new problem indexes its orders again
        if self.budget < 0 or broken_rules(trace(replace(self.problem, scenario=restless), route)):
            return why
        detail = f"the driver's break does not fit: {why.detail}"
        return Violation(rule="break", detail=detail, remedy="Move or shorten the break.")

    def _why_no_room(self, order: Order, visit: Visit, able: list[str]) -> Violation:
        scenario = self.problem.scenario
        types = {kind.id for vehicle in able if (kind := scenario.type_of(vehicle))}
        busy = "every vehicle that could take it is in use"
        remedy = f"Add a vehicle ({', '.join(sorted(types))}), or raise this order's priority."
        nearest: Obstacles | None = None
        for planned in self._nearest_routes(order, types):
            for obstacles in self._squeeze_in(planned.route, visit):
                if not obstacles:
                    return _NOT_PLANNED
                if nearest is None or len(obstacles) < len(nearest):
                    nearest = obstacles
        out = [name for name, lock in self.locks.items() if lock.closed and name not in self.in_use]
        if nearest is None and (out := [name for name in out if name.rpartition("-")[0] in types]):
            detail = f"{busy}, or out ({', '.join(out)})"
            return Violation(rule="lock", detail=detail, remedy=f"{remedy} Or release a lock.")
        if nearest is None:
            return Violation(rule="vehicles", detail=busy, remedy=remedy)
        why = nearest[0]
        return Violation(
            rule=why.rule,
            detail=f"{busy}. Added to {why.vehicle}, {why.detail}",
            remedy=f"{remedy} Or: {why.remedy[0].lower()}{why.remedy[1:]}",
        )

    def _nearest_routes(self, order: Order, types: set[str]) -> list[RoutePlan]:
        if self.budget <= 0:
            return []
        index, km = self.problem.index, self.problem.km[self.problem.index[order.id]]
        holder = self.problem.holders.get(order.id)
        options = [
            planned
            for planned in self.routes
            if planned.vehicle_type in types and holder in (None, planned.vehicle)
        ]
        options.sort(key=lambda planned: min(km[index[v.order]] for v in planned.route.visits))
        return options[:_NEAREST_ROUTES]

    def _squeeze_in(self, route: Route, visit: Visit) -> Iterator[Obstacles]:
        trips, lock = route.trips, self.locks.get(route.vehicle)
        joined = (
            (*trips[:t], (*trip[:gap], visit, *trip[gap:]), *trips[t + 1 :])
            for t, trip in enumerate(trips)
            for gap in range(len(trip) + 1)
        )
        apart = ((*trips[:t], (visit,), *trips[t:]) for t in range(len(trips) + 1))
        for options in (joined, apart):
            for option in options:
                if self.budget <= 0:
                    return
                self.budget -= len(route.visits)
                changed = route.model_copy(update={"trips": option})
                frozen = lock and not keeps_lock(lock, changed)
                yield (*self._try(changed), *([frozen_route(route.vehicle)] if frozen else []))


def _nearness(obstacles: Obstacles) -> tuple[int, int]:
    rule = obstacles[0].rule
    return (_BASIC.index(rule) if rule in _BASIC else len(_BASIC), -len(obstacles))


_CLOSED = Violation(
    rule="closed",
    detail="the customer is closed on this day",
    remedy="Plan it on another day, or give it a time window.",
)
_NO_FLEET = Violation(rule="vehicles", detail="the fleet is empty", remedy="Add a vehicle.")
_NOT_PLANNED = Violation(
    rule="not_planned",
    detail="a vehicle could take it, but these routes leave it out",
    remedy="Plan again, with more time if needed.",
)
