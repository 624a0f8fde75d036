"""The cost of changing some routes and the rules that it breaks, from those routes alone."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from ..model import Plan, Problem, RoutePlan, Scenario, Violation, Visit
from .plan import value_of
from .plan_rules import daily_intake, intake_violations, lock_violations


@dataclass(frozen=True, kw_only=True)
class Effect:
    """The figures after a change, minus those before it."""

    value: float
    """In the objective's unit, or in distance if the objective is vehicles. It excludes balance."""
    cost: float
    vehicles: int
    late_min: float
    violations: tuple[Violation, ...]
    """The violations that are new, or that changed on a route that gained or reordered stops."""


def effect_between(before: Plan, after: Plan) -> Effect:
    return _effect(
        after.scenario,
        before.routes,
        after.routes,
        skipped=after.cost.skipped - before.cost.skipped,
        plan_violations=_new(before.violations, (v for v in after.violations if v.vehicle is None)),
    )


def effect_of(
    problem: Problem,
    plan: Plan,
    changed: Mapping[str, RoutePlan | None],
    *,
    added: Iterable[Visit] = (),
    dropped: Iterable[Visit] = (),
) -> Effect:
    """The effect of replacing some routes. In `changed`, None means that the route is removed.

    The `added` visits were unserved before the change, and the `dropped` visits are unserved after
    it.
    """
    scenario = problem.scenario
    new = list(filter(None, changed.values()))
    routes = [*(route for route in plan.routes if route.vehicle not in changed), *new]
    locks = lock_violations(problem, routes)
    intake = intake_violations(problem, list(daily_intake(problem, routes)))
    return _effect(
        scenario,
        [route for route in plan.routes if route.vehicle in changed],
        new,
        skipped=_skip_cost(problem, dropped) - _skip_cost(problem, added),
        plan_violations=_new(plan.violations, (*locks, *intake)),
    )


def _effect(
    scenario: Scenario,
    old: Sequence[RoutePlan],
    new: Sequence[RoutePlan],
    *,
    skipped: float,
    plan_violations: Sequence[Violation],
) -> Effect:
    signed = [*((1, route) for route in new), *((-1, route) for route in old)]
    earlier = {route.vehicle: route for route in old}
    broken = [v for route in new for v in _made_worse(earlier.get(route.vehicle), route)]
    return Effect(
        value=skipped + sum(sign * value_of(scenario, r.totals, r.cost) for sign, r in signed),
        cost=skipped + sum(sign * r.cost.total for sign, r in signed),
        vehicles=len(new) - len(old),
        late_min=sum(sign * r.totals.late_min for sign, r in signed),
        violations=(*broken, *plan_violations),
    )


def _made_worse(old: RoutePlan | None, new: RoutePlan) -> list[Violation]:
    """A route that is still overloaded after losing a stop has not been made worse."""
    known = old.violations if old else ()
    if old and known and set(new.route.visits) < set(old.route.visits):
        kinds = {(violation.rule, violation.order) for violation in known}
        return [v for v in new.violations if (v.rule, v.order) not in kinds]
    return _new(known, new.violations)


def _new(known: Sequence[Violation], found: Iterable[Violation]) -> list[Violation]:
    return [violation for violation in found if violation not in known]


def _skip_cost(problem: Problem, visits: Iterable[Visit]) -> float:
    orders = (problem.orders[visit.order] for visit in visits)
    return sum(order.skip_cost / order.visits for order in orders if order.skip_cost)
