"""Re-plans with few changes for drivers: an order moves only if that clearly saves something."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from ..api import Progress, evaluate, solve
from ..model import Order, Plan, Problem, Route, Scenario
from ..model.notices import quoted
from .carry_over import applicable_routes, carried_over
from .edits import mark_unavailable

# An order moves to another vehicle only if that saves the cost of this many average legs.
_LEGS_PER_MOVE = 1.5
# The search by precedence gets at least this many iterations, even if a busy machine has used up
# the time limit.
_MIN_PRECEDENCE_ITERATIONS = 200


class Precedence(NamedTuple):
    is_brought_back: bool
    """True if the dispatcher brought the order back. That outranks any priority."""
    seniority: int


@dataclass(frozen=True)
class PreviousPlan:
    """The plan that drivers know, and the inputs for which it was made."""

    scenario: Scenario
    routes: Sequence[Route]


def replan(
    problem: Problem,
    before: PreviousPlan | None,
    *,
    freely: bool = False,
    precedence: Mapping[str, Precedence] | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    **limits: Any,
) -> Plan:
    """`limits` go to `solve`. A new order displaces a planned one only with a higher priority.

    If not all orders fit, `precedence` decides among those that are otherwise equal.
    """
    scenario = problem.scenario
    start = (
        applicable_routes(scenario, carried_over(before.scenario, scenario, before.routes))
        if before
        else []
    )
    broken_by_hand = _routes_broken_by_hand(problem, before, start) if before else []
    start = [route for route in start if route not in broken_by_hand]
    guided = _without_routes(
        _with_vehicle_preferences(problem, before, start, freely=freely), broken_by_hand
    )

    def search(case: Scenario, routes: Sequence[Route], **more: Any) -> Plan:
        listener = on_progress and (
            lambda found: on_progress(_without_move_charges(found, scenario))
        )
        options = {"explain": case == scenario, **limits, **more}
        return solve(replace(problem, scenario=case), start=routes, on_progress=listener, **options)

    planned = _vehicles_by_order(start)
    if not freely and 0 < len(planned) < len(scenario.orders):
        guided = _with_priorities(
            guided, {o.id: (o.priority, o.id in planned) for o in scenario.orders}
        )
    plan = search(guided, start, **({"explain": True} if precedence else {}))
    seconds = plan.seconds
    if precedence and any(order.could_fit for order in plan.missed):
        ranks = {
            o.id: (
                precedence[o.id].is_brought_back,
                o.priority,
                o.id in planned,
                precedence[o.id].seniority,
            )
            for o in scenario.orders
        }
        guided = _with_priorities(guided, ranks)
        plan = search(guided, plan.sequences)
        seconds += plan.seconds
        if plan.iterations < _MIN_PRECEDENCE_ITERATIONS:
            plan = search(
                guided, plan.sequences, seconds=None, iterations=_MIN_PRECEDENCE_ITERATIONS
            )
            seconds += plan.seconds
    if arranged := _with_hand_made_sequences(scenario, start, plan.sequences):
        kept = search(
            _restricted_to(guided, _vehicles_by_order(plan.sequences)), arranged, iterations=0
        )
        plan = replace(kept, solver=plan.solver) if len(kept.missed) <= len(plan.missed) else plan
    if guided == scenario:
        return plan
    remarks = []
    if unplaced := {order.id for order in plan.missed} & set(scenario.hand_edits.placed):
        own = {order.id: order for order in scenario.orders}
        orders = (
            o.model_copy(update={"allowed_vehicles": own[o.id].allowed_vehicles})
            if o.id in unplaced
            else o
            for o in guided.orders
        )
        anywhere = search(
            guided.model_copy(update={"orders": tuple(orders)}), plan.sequences, iterations=0
        )
        plan = replace(anywhere, solver=plan.solver)
        remarks.append(f"{quoted(sorted(unplaced))} could not stay on the route chosen by hand.")
    routes = sorted(
        (*plan.sequences, *broken_by_hand), key=lambda r: scenario.fleet_order(r.vehicle)
    )
    judged = evaluate(problem, routes)
    warnings = tuple(dict.fromkeys((*judged.warnings, *plan.warnings, *remarks)))
    return replace(
        judged, warnings=warnings, solver=plan.solver, seconds=seconds, iterations=plan.iterations
    )


def moved_orders(before: Sequence[Route], after: Sequence[Route]) -> list[str]:
    """The orders that both plans serve, but with different vehicles."""
    old, new = _vehicles_by_order(before), _vehicles_by_order(after)
    return [order for order, vehicles in new.items() if old.get(order, vehicles) != vehicles]


def saving(plan: Plan, other: Plan) -> float:
    """What `other` saves. It is 0 if `other` serves fewer orders, or the saving is negligible."""
    saved = plan.objective - other.objective
    is_as_good = other.rank[:-1] <= plan.rank[:-1]
    return saved if is_as_good and saved > max(0.002 * plan.objective, 0.005) else 0


def _vehicles_by_order(routes: Sequence[Route]) -> dict[str, set[str]]:
    found: dict[str, set[str]] = {}
    for route in routes:
        for visit in route.visits:
            found.setdefault(visit.order, set()).add(route.vehicle)
    return found


def _without_move_charges(found: Progress, scenario: Scenario) -> Progress:
    """Reports progress without the charge for moving orders, which only guides the search."""
    plan = found.plan
    if plan.scenario.settings == scenario.settings or scenario.objective == "vehicles":
        return replace(found, plan=replace(plan, scenario=scenario))
    objective = plan.objective - plan.cost.reassignment
    return replace(found, plan=replace(plan, scenario=scenario, objective=objective))


def _routes_broken_by_hand(
    problem: Problem, before: PreviousPlan, start: Sequence[Route]
) -> list[Route]:
    """The routes that break a rule because of a hand edit, and whose inputs have not changed."""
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
        others = _vehicles_by_order([route for route in start if route not in kept])
        apart = [route for route in kept if not any(v.order in others for v in route.visits)]
        if apart == kept:
            return kept
        kept = apart


def _without_routes(scenario: Scenario, routes: Sequence[Route]) -> Scenario:
    """Hides these routes' orders and vehicles from the search."""
    for route in routes:
        scenario = mark_unavailable(scenario, route.vehicle)
    return scenario.without_visits_to(_vehicles_by_order(routes)) if routes else scenario


def _with_vehicle_preferences(
    problem: Problem, before: PreviousPlan | None, start: Sequence[Route], *, freely: bool
) -> Scenario:
    """Orders placed by hand must keep their vehicles, and the others prefer to."""
    scenario, vehicles = problem.scenario, _vehicles_by_order(start)
    placed = {order: vehicles[order] for order in scenario.hand_edits.placed if order in vehicles}
    if placed:
        scenario = _restricted_to(scenario, placed)
    if freely or before is None or not vehicles:
        return scenario
    usual = {order.id: before.scenario.preference_of(order) for order in before.scenario.orders}

    def preferring(order: Order) -> Order:
        has_new_driver = scenario.preference_of(order) not in ("", usual.get(order.id))
        if len(vehicles.get(order.id, ())) != 1 or has_new_driver:
            return order
        return order.model_copy(update={"preferred_vehicle": min(vehicles[order.id])})

    price = max(scenario.settings.cost_per_reassignment, _charge_per_move(problem, start))
    return scenario.replace(
        orders=list(map(preferring, scenario.orders)),
        settings=scenario.settings.replace(cost_per_reassignment=price),
    )


def _charge_per_move(problem: Problem, routes: Sequence[Route]) -> float:
    """The charge per moved order. It is high enough that better balance alone moves no order."""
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


def _restricted_to(scenario: Scenario, vehicles: Mapping[str, set[str]]) -> Scenario:
    """Restricts each of these orders to its current vehicles, and makes it mandatory."""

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


def _with_priorities(scenario: Scenario, ranks: Mapping[str, tuple[int, ...]]) -> Scenario:
    """Replaces the orders' priorities with levels that follow these ranks."""
    levels = {rank: level for level, rank in enumerate(sorted(set(ranks.values())))}
    orders = (o.model_copy(update={"priority": levels[ranks[o.id]]}) for o in scenario.orders)
    return scenario.model_copy(update={"orders": tuple(orders)})


def _with_hand_made_sequences(
    scenario: Scenario, start: Sequence[Route], routes: Sequence[Route]
) -> list[Route] | None:
    """`routes`, with those edited by hand in their old sequence. None if none was edited."""
    placed, now = set(scenario.hand_edits.placed), _vehicles_by_order(routes)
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
