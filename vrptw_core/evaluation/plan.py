"""Turns routes into a Plan. Every figure that a user sees is calculated here."""

from collections.abc import Iterable, Sequence

from ..model import Cost, Order, Plan, Problem, Route, RoutePlan, Scenario, Totals, Unserved
from .plan_rules import (
    counts_as_used,
    daily_intake,
    deliveries_of,
    fleet_violations,
    idle_vehicles,
    intake_violations,
    lock_violations,
    split_violations,
    visit_violations,
    visits_made,
    without_unfinished,
)
from .route import evaluate_route
from .unserved import Explainer
from .warnings import warnings_about

Missing = Sequence[tuple[Order, int]]
"""Orders, each with its number of missing visits."""


def evaluate_routes(
    problem: Problem,
    routes: Iterable[Route],
    *,
    explain: bool = True,
    evaluated: Iterable[RoutePlan] = (),
) -> Plan:
    """With `explain=False`, unserved orders are listed with no reason, which is quicker.

    Routes that are already evaluated for this problem can be passed in to save time.
    """
    scenario, settings = problem.scenario, problem.scenario.settings
    known = {each.route: each for each in evaluated}
    planned = tuple(
        known[route] if known and route in known else evaluate_route(problem, route)
        for route in _routes_in_use(problem, routes)
    )
    deliveries = deliveries_of(problem, planned)
    made = without_unfinished(problem, deliveries)
    lacking = ((o, o.visits - visits_made(made, o.id)) for o in scenario.orders)
    missing = [(order, visits) for order, visits in lacking if visits > 0]
    totals = sum((route.totals for route in planned), Totals())
    cost = sum((route.cost for route in planned), Cost(skipped=_skip_cost(missing)))
    intake = tuple(daily_intake(problem, planned))
    broken = (
        *(violation for route in planned for violation in route.violations),
        *fleet_violations(problem, planned),
        *visit_violations(problem, deliveries),
        *split_violations(problem, made),
        *lock_violations(problem, planned),
    )
    describe = Explainer(problem, planned).explain if explain and missing else _unexplained

    by_load = settings.balance == "load"
    shares = [r.totals.carried if by_load else r.totals.working_min for r in planned]
    spread = max(shares, default=0) - min(shares, default=0)
    value = value_of(scenario, totals, cost) + settings.balance_weight * spread
    fewest_first = scenario.objective == "vehicles"
    return Plan(
        scenario=scenario,
        routes=planned,
        objective=totals.vehicles if fewest_first else value,
        totals=totals,
        cost=cost,
        spread=spread,
        intake=intake,
        unserved=tuple(describe(order, visits) for order, visits in missing),
        violations=(*broken, *intake_violations(problem, intake)),
        warnings=warnings_about(problem, planned),
        rank=(
            len(broken),
            round(sum(max(0, day.minimum - day.amount) for day in intake), 5),
            *_by_priority(scenario, missing),
            *([round(totals.margin_used_min, 4)] if settings.window_margin_min else []),
            *([_count_idle(problem, planned)] if settings.use_all_vehicles else []),
            totals.vehicles if fewest_first else 0,
            value,
        ),
    )


def _routes_in_use(problem: Problem, routes: Iterable[Route]) -> list[Route]:
    """The routes that are not empty, plus one for every other vehicle that has already left."""
    given = [route for route in routes if any(route.trips)]
    if not problem.under_way:
        return given
    named = {route.vehicle for route in given}
    lacking = [Route(vehicle=name, trips=()) for name in problem.under_way if name not in named]
    for route in lacking:
        place = problem.scenario.fleet_order
        given.insert(sum(place(other.vehicle) < place(route.vehicle) for other in given), route)
    return given


def _unexplained(order: Order, missing: int) -> Unserved:
    return Unserved(
        id=order.id,
        reason="",
        detail="",
        remedy="",
        missing_visits=missing,
        is_optional=order.skip_cost is not None,
    )


def _count_idle(problem: Problem, routes: Sequence[RoutePlan]) -> int:
    working = [route for route in routes if counts_as_used(problem, route)]
    return idle_vehicles(problem.scenario, working)


def _skip_cost(missing: Missing) -> float:
    return sum(o.skip_cost * visits / o.visits for o, visits in missing if o.skip_cost)


def _by_priority(scenario: Scenario, missing: Missing) -> Iterable[int]:
    """The missing visits of orders that are not optional, from the highest priority down."""
    counts = dict.fromkeys(sorted({order.priority for order in scenario.orders}, reverse=True), 0)
    for order, visits in missing:
        if order.skip_cost is None:
            counts[order.priority] += visits
    return counts.values()


def value_of(scenario: Scenario, totals: Totals, cost: Cost) -> float:
    """The part of the objective that is a sum over routes. It excludes the balance penalty."""
    measure = {
        "cost": cost.total - cost.penalties,
        "distance": totals.distance,
        "time": totals.driving_min,
        "duration": totals.working_min,
        "vehicles": totals.distance,
    }[scenario.objective]
    return measure + cost.penalties
