"""Planning again without upsetting the drivers: an order moves only where that clearly pays."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from ..api import Progress, evaluate, solve
from ..model import Order, Plan, Problem, Route, Scenario
from ..model.notices import quoted
from .edits import take_out
from .refitting import applicable, carried_over

# To change its vehicle, an order must save as much as driving this many average legs costs.
_LEGS_PER_MOVE = 1.5
# Claims get this many iterations, also where a busy machine has used up the time limit.
_LEAST_FOR_CLAIMS = 200


class Claim(NamedTuple):
    is_insisted: bool
    """It goes before any priority."""
    seniority: int


@dataclass(frozen=True)
class Before:
    """The plan that drivers know, and the inputs for which it was made."""

    scenario: Scenario
    routes: Sequence[Route]


def replan(
    problem: Problem,
    before: Before | None,
    *,
    freely: bool = False,
    claims: Mapping[str, Claim] | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    **limits: Any,
) -> Plan:
    """`limits` go to `solve`. A new order displaces a planned one only with a higher priority.

    If not all orders fit, `claims` decide among those that are otherwise equal.
    """
    scenario = problem.scenario
    start = (
        applicable(scenario, carried_over(before.scenario, scenario, before.routes))
        if before
        else []
    )
    overruled = _overruled(problem, before, start) if before else []
    start = [route for route in start if route not in overruled]
    steered = _without(_steered(problem, before, start, freely=freely), overruled)

    def search(case: Scenario, routes: Sequence[Route], **more: Any) -> Plan:
        listener = on_progress and (lambda found: on_progress(_as_it_is(found, scenario)))
        options = {"explain": case == scenario, **limits, **more}
        return solve(replace(problem, scenario=case), start=routes, on_progress=listener, **options)

    planned = _vehicles(start)
    if not freely and 0 < len(planned) < len(scenario.orders):
        steered = _ranked(steered, {o.id: (o.priority, o.id in planned) for o in scenario.orders})
    plan = search(steered, start, **({"explain": True} if claims else {}))
    seconds = plan.seconds
    if claims and any(order.could_fit for order in plan.missed):
        ranks = {
            o.id: (claims[o.id].is_insisted, o.priority, o.id in planned, claims[o.id].seniority)
            for o in scenario.orders
        }
        steered = _ranked(steered, ranks)
        plan = search(steered, plan.sequences)
        seconds += plan.seconds
        if plan.iterations < _LEAST_FOR_CLAIMS:
            plan = search(steered, plan.sequences, seconds=None, iterations=_LEAST_FOR_CLAIMS)
            seconds += plan.seconds
    if arranged := _as_arranged(scenario, start, plan.sequences):
        kept = search(_staying(steered, _vehicles(plan.sequences)), arranged, iterations=0)
        plan = replace(kept, solver=plan.solver) if len(kept.missed) <= len(plan.missed) else plan
    if steered == scenario:
        return plan
    remarks = []
    if unplaced := {order.id for order in plan.missed} & set(scenario.hand_edits.placed):
        own = {order.id: order for order in scenario.orders}
        orders = (
            o.model_copy(update={"allowed_vehicles": own[o.id].allowed_vehicles})
            if o.id in unplaced
            else o
            for o in steered.orders
        )
        anywhere = search(
            steered.model_copy(update={"orders": tuple(orders)}), plan.sequences, iterations=0
        )
        plan = replace(anywhere, solver=plan.solver)
        remarks.append(f"{quoted(sorted(unplaced))} could not stay on the route chosen by hand.")
    routes = sorted((*plan.sequences, *overruled), key=lambda r: scenario.fleet_order(r.vehicle))
    judged = evaluate(problem, routes)
    warnings = tuple(dict.fromkeys((*judged.warnings, *plan.warnings, *remarks)))
    return replace(
        judged, warnings=warnings, solver=plan.solver, seconds=seconds, iterations=plan.iterations
    )


def moved_orders(before: Sequence[Route], after: Sequence[Route]) -> list[str]:
    """Those that both plans serve, with other vehicles."""
    old, new = _vehicles(before), _vehicles(after)
    return [order for order, vehicles in new.items() if old.get(order, vehicles) != vehicles]


def saving(plan: Plan, other: Plan) -> float:
    """What the other plan saves, if it serves as much and the sum is worth a mention."""
    saved = plan.objective - other.objective
    is_as_good = other.rank[:-1] <= plan.rank[:-1]
    return saved if is_as_good and saved > max(0.002 * plan.objective, 0.005) else 0


def _vehicles(routes: Sequence[Route]) -> dict[str, set[str]]:
    found: dict[str, set[str]] = {}
    for route in routes:
        for visit in route.visits:
            found.setdefault(visit.order, set()).add(route.vehicle)
    return found


def _as_it_is(found: Progress, scenario: Scenario) -> Progress:
    """Without the charge for moves, which only steers the search."""
    plan = found.plan
    if plan.scenario.settings == scenario.settings or scenario.objective == "vehicles":
        return replace(found, plan=replace(plan, scenario=scenario))
    objective = plan.objective - plan.cost.reassignment
    return replace(found, plan=replace(plan, scenario=scenario, objective=objective))


def _overruled(problem: Problem, before: Before, start: Sequence[Route]) -> list[Route]:
    """The routes on which the dispatcher broke a rule by hand, and of which nothing has changed."""
    scenario, old = problem.scenario, {order.id: order for order in before.scenario.orders}
    placed = set(scenario.hand_edits.placed)
    touched = [
        route
        for route in start
        if any(visit.order in placed for visit in route.visits)
        and all(old.get(visit.order) == problem.orders[visit.order] for visit in route.visits)
        and before.scenario.type_of(route.vehicle) == scenario.type_of(route.vehicle)
    ]
    if scenario.progress or not touched:
        return []
    judged = evaluate(problem, touched, explain=False).routes
    kept = [route for route, found in zip(touched, judged, strict=True) if found.violations]
    # An order is planned as a whole, so none may be shared with a route that is planned again.
    while True:
        others = _vehicles([route for route in start if route not in kept])
        apart = [route for route in kept if not any(v.order in others for v in route.visits)]
        if apart == kept:
            return kept
        kept = apart


def _without(scenario: Scenario, routes: Sequence[Route]) -> Scenario:
    """The search then has neither their orders nor their vehicles."""
    for route in routes:
        scenario = take_out(scenario, route.vehicle)
    return scenario.without_visits_to(_vehicles(routes)) if routes else scenario


def _steered(
    problem: Problem, before: Before | None, start: Sequence[Route], *, freely: bool
) -> Scenario:
    """Orders placed by hand must keep their vehicles, and the others prefer to."""
    scenario, vehicles = problem.scenario, _vehicles(start)
    placed = {order: vehicles[order] for order in scenario.hand_edits.placed if order in vehicles}
    if placed:
        scenario = _staying(scenario, placed)
    if freely or before is None or not vehicles:
        return scenario
    usual = {order.id: before.scenario.preference_of(order) for order in before.scenario.orders}

    def preferring(order: Order) -> Order:
        has_new_driver = scenario.preference_of(order) not in ("", usual.get(order.id))
        if len(vehicles.get(order.id, ())) != 1 or has_new_driver:
            return order
        return order.model_copy(update={"preferred_vehicle": min(vehicles[order.id])})

    price = max(scenario.settings.cost_per_reassignment, _price_of_a_move(problem, start))
    return scenario.replace(
        orders=list(map(preferring, scenario.orders)),
        settings=scenario.settings.replace(cost_per_reassignment=price),
    )


def _price_of_a_move(problem: Problem, routes: Sequence[Route]) -> float:
    """A better balance alone is no reason to move an order, so what it could gain is added."""
    plan, cost = evaluate(problem, routes, explain=False), 0.0
    for route in plan.routes:
        kind = problem.scenario.type_of(route.vehicle)
        assert kind
        rates, totals = problem.scenario.rates(kind), route.totals
        cost += rates.per_km * totals.distance
        cost += (rates.per_driving_hour + rates.per_working_hour) * totals.driving_min / 60
    settings = problem.scenario.settings
    work = plan.totals.carried if settings.balance == "load" else plan.totals.working_min
    price = _LEGS_PER_MOVE * cost + 2 * settings.balance_weight * work
    return max(price / max(plan.totals.stops, 1), 1e-3)


def _staying(scenario: Scenario, vehicles: Mapping[str, set[str]]) -> Scenario:
    """Each of these orders allows only the vehicles that it has, and is no longer optional."""

    def staying(order: Order) -> Order:
        allowed = set(order.allowed_vehicles)
        own = [
            vehicle
            for vehicle in sorted(vehicles.get(order.id, ()))
            if not allowed or allowed & {vehicle, vehicle.rpartition("-")[0]}
        ]
        changes = {"allowed_vehicles": tuple(own), "skip_cost": None}
        return order.model_copy(update=changes) if own else order

    return scenario.model_copy(update={"orders": tuple(map(staying, scenario.orders))})


def _ranked(scenario: Scenario, ranks: Mapping[str, tuple[int, ...]]) -> Scenario:
    """The orders' priorities follow these ranks."""
    levels = {rank: level for level, rank in enumerate(sorted(set(ranks.values())))}
    orders = (o.model_copy(update={"priority": levels[ranks[o.id]]}) for o in scenario.orders)
    return scenario.model_copy(update={"orders": tuple(orders)})


def _as_arranged(
    scenario: Scenario, start: Sequence[Route], routes: Sequence[Route]
) -> list[Route] | None:
    """These routes, but those changed by hand in their old sequence. None if there are none."""
    placed, now = set(scenario.hand_edits.placed), _vehicles(routes)
    by_hand = {
        route.vehicle: route.replace(
            trips=[
                [visit for visit in trip if route.vehicle in now.get(visit.order, ())]
                for trip in route.trips
            ]
        )
        for route in start
        if any(visit.order in placed for visit in route.visits)
    }
    return [by_hand.get(route.vehicle, route) for route in routes] if by_hand else None
