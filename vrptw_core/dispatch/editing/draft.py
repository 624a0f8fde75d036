"""A plan with some routes changed, which is not saved yet."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import takewhile
from typing import Self

from ...evaluation import Effect, effect_of, evaluate_route, value_of
from ...model import InputError, Plan, Problem, Route, RoutePlan, Scenario, Visit
from ...model.fleet import free_vehicles

Rank = tuple[float, ...]


@dataclass(frozen=True)
class Draft:
    problem: Problem
    plan: Plan
    changed: Mapping[str, RoutePlan | None] = field(default_factory=dict)
    """The changed routes by vehicle. None means that the vehicle has no stops left."""
    added: tuple[Visit, ...] = ()
    """The visits that are unserved in the plan but served in the draft."""
    dropped: tuple[Visit, ...] = ()

    @property
    def scenario(self) -> Scenario:
        return self.problem.scenario

    @cached_property
    def best_moves(self) -> "dict[object, Draft]":
        """A cache of moves, so that a drop reuses what was computed during the drag."""
        return {}

    @cached_property
    def effect(self) -> Effect:
        return effect_of(
            self.problem, self.plan, self.changed, added=self.added, dropped=self.dropped
        )

    @property
    def rank(self) -> Rank:
        """A sort key for alternative drafts of one change. Lower is better."""
        effect = self.effect
        return (
            bool(self.refusal),
            len({violation.rule for violation in effect.violations}),
            round(effect.late_min, 6) if effect.violations else 0,
            effect.vehicles if self.scenario.objective == "vehicles" else 0,
            round(effect.value, 6),
        )

    @property
    def refusal(self) -> str:
        """Why the edit is not allowed, or empty. Only locks and goods on board forbid an edit."""
        for found in self.effect.violations:
            if found.rule in ("goods", "lock"):
                remedy = "Unlock it first." if found.rule == "lock" else found.remedy
                return f"{found.sentence} {remedy}"
        return ""

    @property
    def sequences(self) -> list[Route]:
        by_vehicle = {**{route.vehicle: route for route in self.plan.routes}, **self.changed}
        routes = [planned.route for planned in by_vehicle.values() if planned]
        return sorted(routes, key=lambda route: self.scenario.fleet_order(route.vehicle))

    def planned(self, vehicle: str) -> RoutePlan | None:
        if vehicle in self.changed:
            return self.changed[vehicle]
        return next((route for route in self.plan.routes if route.vehicle == vehicle), None)

    def routes_of(self, vehicle: str) -> list[Route]:
        """The vehicle's route. If it has none, an empty route from each depot it may use."""
        if planned := self.planned(vehicle):
            return [planned.route]
        kind = self.scenario.type_of(vehicle)
        if not (kind and self.scenario.has_vehicle(vehicle)):
            raise InputError(f"There is no vehicle '{vehicle}' in the fleet.")
        return [Route(vehicle=vehicle, depot=d.id, trips=()) for d in self.scenario.homes_of(kind)]

    def evaluated(self, route: Route) -> RoutePlan | None:
        is_at_work = any(route.trips) or route.vehicle in self.problem.under_way
        return evaluate_route(self.problem, route) if is_at_work else None

    def with_routes(self, *routes: Route) -> Self:
        return self.with_planned({route.vehicle: self.evaluated(route) for route in routes})

    def with_planned(self, routes: Mapping[str, RoutePlan | None]) -> Self:
        return replace(self, changed={**self.changed, **routes})


def route_rank(scenario: Scenario, route: RoutePlan) -> Rank:
    """A sort key for routes with the same stops. Lower is better."""
    totals, broken = route.totals, route.violations
    return (
        any(violation.rule == "goods" for violation in broken),
        len({violation.rule for violation in broken}),
        round(totals.late_min, 6) if broken else 0,
        round(totals.margin_used_min, 4),
        round(value_of(scenario, totals, route.cost), 6),
        round(totals.working_min, 6),
    )


def with_trips(route: Route, trips: Iterable[Iterable[Visit]]) -> Route:
    """Skips the validation in `replace`, which would take as long as scheduling the route."""
    return route.model_copy(update={"trips": tuple(filter(None, map(tuple, trips)))})


def stops_made(problem: Problem, vehicle: str) -> int:
    past = problem.under_way.get(vehicle)
    return len(past.visits) if past else 0


def stops_fixed(problem: Problem, vehicle: str) -> int:
    """How many of the vehicle's first stops are done or frozen."""
    frozen = (len(k.route.visits) for k in problem.scenario.locks if k.vehicle == vehicle)
    return max(stops_made(problem, vehicle), next(frozen, 0))


def idle_drivers(plan: Plan) -> list[str]:
    """Every available named vehicle with no route, plus one unnamed vehicle of each type."""
    scenario, found = plan.scenario, []
    taken = {*(route.vehicle for route in plan.routes), *scenario.unavailable}
    for kind in scenario.vehicle_types:
        for idle in takewhile(scenario.has_vehicle, free_vehicles(kind, taken)):
            found.append(idle)
            if not scenario.driver_of(idle):
                break
    return found


def drivers(plan: Plan) -> list[str]:
    """All the vehicles that could be given a stop."""
    off = plan.scenario.unavailable
    return [*(r.vehicle for r in plan.routes if r.vehicle not in off), *idle_drivers(plan)]
