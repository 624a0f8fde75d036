"""Routes to Plan: every figure that a user sees is worked out here."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from ..model import Cost, DelayFormula, Plan, Problem, Route, RoutePlan, Scenario, Totals, Unserved
from ..model.clock import DAY, format_clock
from .plan_rules import (
    daily_intake,
    fleet_violations,
    intake_violations,
    lock_violations,
    visit_violations,
)
from .plausibility import implausible
from .route import evaluate_route
from .unserved import Explainer


def evaluate_routes(problem: Problem, routes: Iterable[Route], *, explain: bool = True) -> Plan:
    """Without `explain`, unserved orders are listed with no reason, which is quicker."""
    scenario, settings = problem.scenario, problem.scenario.settings
    planned = tuple(evaluate_route(problem, route) for route in routes if any(route.trips))
    totals = sum((route.totals for route in planned), Totals())
    cost = sum((route.cost for route in planned), Cost())
    intake = tuple(daily_intake(problem, planned))
    broken = (
        *(violation for route in planned for violation in route.violations),
        *fleet_violations(problem, planned),
        *visit_violations(problem, planned),
        *lock_violations(problem, planned),
    )

    made = Counter(visit.order for route in planned for visit in route.route.visits)
    missing = [(o, o.visits - made[o.id]) for o in scenario.orders if made[o.id] < o.visits]
    if explain and missing:
        explainer = Explainer(problem, planned)
        unserved = [explainer.explain(order, visits) for order, visits in missing]
    else:
        unserved = [
            Unserved(id=order.id, reason="", detail="", remedy="", missing_visits=visits)
            for order, visits in missing
        ]
    by_priority = dict.fromkeys(sorted({o.priority for o in scenario.orders}, reverse=True), 0)
    for order, visits in missing:
        by_priority[order.priority] += visits

    by_load = settings.balance == "load"
    shares = [r.totals.carried if by_load else r.totals.working_min for r in planned]
    spread = max(shares, default=0) - min(shares, default=0)
    value = _measure(scenario, totals, cost) + cost.lateness + settings.balance_weight * spread
    fewest_first = scenario.objective == "vehicles"
    return Plan(
        scenario=scenario,
        routes=planned,
        objective=totals.vehicles if fewest_first else value,
        totals=totals,
        cost=cost,
        spread=spread,
        intake=intake,
        unserved=tuple(unserved),
        violations=(*broken, *intake_violations(problem, intake)),
        warnings=(
            *implausible(scenario, planned),
            *scenario.notices,
            *(f"{name} {why}." for name, why in problem.stranded.items()),
            *_outside_the_fit(scenario, planned),
            *_unlimited(scenario),
        ),
        rank=(
            len(broken),
            round(sum(max(0, day.minimum - day.amount) for day in intake), 5),
            *by_priority.values(),
            totals.vehicles if fewest_first else 0,
            value,
        ),
    )


def _measure(scenario: Scenario, totals: Totals, cost: Cost) -> float:
    return {
        "cost": cost.total - cost.lateness,
        "distance": totals.distance,
        "time": totals.driving_min,
        "duration": totals.working_min,
        "vehicles": totals.distance,
    }[scenario.objective]


def _outside_the_fit(scenario: Scenario, routes: Sequence[RoutePlan]) -> Iterator[str]:
    fit = scenario.travel.traffic
    if not isinstance(fit, DelayFormula):
        return
    starts = [s.departure % DAY for r in routes for s in r.stops[:-1] if s.kind != "break"]
    if odd := sum(not fit.fitted_from - 1e-6 <= time <= fit.fitted_until + 1e-6 for time in starts):
        hours = f"{format_clock(fit.fitted_from)}-{format_clock(fit.fitted_until)}"
        yield f"The traffic model was fitted for {hours}; {odd} leg(s) start outside those hours."
    most = fit.fitted_km or float("inf")
    if long := sum(stop.distance > most for route in routes for stop in route.stops):
        yield f"The traffic model was fitted for legs up to {most:g} km; {long} leg(s) are longer."


def _unlimited(scenario: Scenario) -> Iterator[str]:
    kinds = scenario.vehicle_types
    if any(kind.count is None for kind in kinds):
        yield "The number of vehicles is unlimited."
    for dimension, name in enumerate(scenario.dimensions):
        if any(kind.holds(dimension) == float("inf") for kind in kinds):
            which = f" in {name}" if len(scenario.dimensions) > 1 else ""
            yield f"Vehicle capacity{which} is unlimited."
    if any(depot.closes is None for depot in scenario.depots):
        yield "Depot hours are unlimited: no closing time is set."
