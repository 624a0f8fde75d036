"""Changes to a whole route: optimising its sequence, reversing it, or swapping its driver."""

import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from ...api import solve
from ...files.exports.calls import vehicle_name
from ...model import HandEdits, InputError, Order, Problem, Route, RoutePlan, Visit
from .draft import Draft, route_rank, stops_fixed, with_trips
from .moving import best_insertion, relocated

_ITERATIONS, _SECONDS = 30_000, 2
_TRIES = 8


def resequenced(draft: Draft, vehicle: str) -> tuple[Draft, bool]:
    """The best sequence that was found, never a worse one, and whether it is proved optimal."""
    planned = _editable_route(draft, vehicle)
    alone = _SingleRouteProblem(draft.problem, planned)
    is_proved = False
    if alone.can_be_solved:
        found = solve(
            alone.problem(), iterations=_ITERATIONS, seconds=_SECONDS, start=[alone.route()]
        )
        route = alone.whole_again(found.sequences)
        for visit in (Counter(_deliveries(planned.route)) - Counter(route.visits)).elements():
            route = best_insertion(draft, route, visit, _TRIES).route
        if solved := draft.evaluated(route):
            is_proved = found.status == "optimal" and not solved.violations
            planned = min(planned, solved, key=lambda option: route_rank(draft.scenario, option))
    if planned.violations or not alone.can_be_solved:  # solvers never return a broken route
        planned = _improved(draft, planned)
    return draft.with_planned({vehicle: planned}), is_proved


def reversed_route(draft: Draft, vehicle: str) -> Draft:
    """Each trip is driven backwards, apart from fixed stops. Collections stay before deliveries."""
    route = _editable_route(draft, vehicle).route
    fixed, trips = stops_fixed(draft.problem, vehicle), []
    for trip in route.trips:
        kept, turned = trip[: max(fixed, 0)], list(trip[max(fixed, 0) :][::-1])
        for index, visit in enumerate(turned):
            collection = visit.model_copy(update={"kind": "collect"})
            if visit.kind == "order" and collection in turned[index:]:
                turned[turned.index(collection, index)] = visit
                turned[index] = collection
        trips.append([*kept, *turned])
        fixed -= len(trip)
    return draft.with_routes(with_trips(route, trips))


def swapped(draft: Draft, one: str, other: str) -> Draft:
    """Each vehicle gets the other's route. One of them may have no route."""
    for vehicle in (one, other):
        if vehicle in draft.problem.under_way:
            raise InputError(f"{vehicle_name(draft.scenario, vehicle)} has already left.")
    routes = []
    for giver, taker in ((one, other), (other, one)):
        route, kind = draft.routes_of(giver)[0], draft.scenario.type_of(taker)
        assert kind
        homes = [home.id for home in draft.scenario.homes_of(kind)]
        depot = route.depot if route.depot in homes else homes[0]
        routes.append(route.replace(vehicle=taker, depot=depot))
    return draft.with_routes(*routes)


def _editable_route(draft: Draft, vehicle: str) -> RoutePlan:
    planned, name = draft.planned(vehicle), vehicle_name(draft.scenario, vehicle)
    if any(lock.closed and lock.vehicle == vehicle for lock in draft.scenario.locks):
        raise InputError(f"The route of {name} is locked. Unlock it first.")
    if planned is None or len(planned.route.visits) - stops_fixed(draft.problem, vehicle) < 2:
        raise InputError(f"{name} has fewer than two stops that can still be moved.")
    return planned


def _deliveries(route: Route) -> list[Visit]:
    return [visit for visit in route.visits if visit.kind == "order"]


def _improved(draft: Draft, planned: RoutePlan) -> RoutePlan:
    until, fixed = time.perf_counter() + _SECONDS, stops_fixed(draft.problem, planned.vehicle)
    before = None
    while planned is not before:
        before = planned
        for visit in before.route.visits[fixed:]:
            if visit.kind == "order" and time.perf_counter() < until:
                planned = relocated(draft, planned, [visit], _TRIES)
    return planned


class _SingleRouteProblem:
    """One vehicle and its stops as a separate problem, in which each delivery is a whole order."""

    def __init__(self, whole: Problem, planned: RoutePlan) -> None:
        self.whole, self.planned = whole, planned
        kind = whole.scenario.type_of(planned.vehicle)
        assert kind
        self.kind = kind.model_copy(
            update={"count": 1, "names": (), "depot": planned.depot, "max_stops": None}
        )
        self.vehicle = kind.vehicle(1)
        deliveries = _deliveries(planned.route)
        is_simple = all(v == Visit(order=v.order) for v in deliveries)
        self.visits = {v.order if is_simple else f"{n} #": v for n, v in enumerate(deliveries)}
        # Progress and locks refer to stops by order id, so all those ids must be present.
        is_whole = {visit.order for visit in planned.route.visits} <= set(self.visits)
        has_a_past = stops_fixed(whole, planned.vehicle) or whole.under_way
        self.can_be_solved = len(self.visits) == len(deliveries) and (is_whole or not has_a_past)

    def problem(self) -> Problem:
        scenario, name = self.whole.scenario, self.planned.vehicle
        depot = self.whole.places[self.planned.depot].model_copy(update={"min_daily_intake": 0})
        state = scenario.progress and scenario.progress.of(name)
        states = [state.replace(vehicle=self.vehicle)] if state else []
        locks = (k for k in scenario.locks if k.vehicle == name and k.frozen)
        unused = {"balance_weight": 0, "cost_per_reassignment": 0, "use_all_vehicles": False}
        alone = scenario.model_copy(
            update={
                "depots": (depot,),
                "vehicle_types": (self.kind,),
                "orders": tuple(self._order(key, visit) for key, visit in self.visits.items()),
                "settings": scenario.settings.replace(objective=scenario.objective, **unused),
                "locks": tuple(lock.replace(vehicle=self.vehicle, held=()) for lock in locks),
                "hand_edits": HandEdits(),
                "progress": scenario.progress and scenario.progress.replace(vehicles=states),
            }
        )
        sources = {key: visit.order for key, visit in self.visits.items()}
        sources |= {f"{key} (origin)": f"{order} (origin)" for key, order in sources.items()}
        problem = self.whole.restated(alone, sources)
        # With one vehicle type, solvers read `km` and `minutes`, so those must be its own.
        km, minutes = problem.matrices_of(self.kind)
        return replace(problem, km=km, minutes=minutes, by_profile={})

    def _order(self, key: str, visit: Visit) -> Order:
        """The visit as an order, without the rules that do not depend on the sequence."""
        task = self.whole.task(visit)
        own = {"id": key, "demand": task.demand, "pickup": task.pickup, "windows": task.windows}
        kept = ("lat", "lon", "x", "y", "origin", "max_ride_min", "service_min", "parking_min")
        return Order.checked(
            **own, **{f: getattr(task.order, f) for f in (*kept, "region", "release")}
        )

    def route(self) -> Route:
        keys: dict[Visit, list[str]] = {}
        for key, visit in self.visits.items():
            keys.setdefault(visit, []).append(key)
        trips = []
        for trip in self.planned.route.trips:
            own = {v.order: keys[v].pop(0) for v in trip if v.kind == "order"}
            trips.append([Visit(order=own[v.order], kind=v.kind) for v in trip if v.order in own])
        return Route(vehicle=self.vehicle, depot=self.planned.depot, trips=tuple(map(tuple, trips)))

    def whole_again(self, routes: Sequence[Route]) -> Route:
        trips = (
            [self.visits[visit.order].model_copy(update={"kind": visit.kind}) for visit in trip]
            for route in routes
            for trip in route.trips
        )
        return with_trips(self.planned.route, trips)
