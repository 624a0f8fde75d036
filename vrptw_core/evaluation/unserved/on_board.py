"""Explains why an order is unserved although its goods have left the depot."""

from dataclasses import replace

from ...model import Order, Route, Violation
from .insertion import NOT_PLANNED
from .trials import Trials


def why_not_from_on_board(trials: Trials, order: Order) -> Violation | None:
    """Returns None unless a vehicle has the order's goods on board."""
    problem = trials.problem
    visit = next((visit for visit in problem.carriers if visit.order == order.id), None)
    if visit is None:
        return None
    past = problem.under_way[problem.carriers[visit]]
    whose = f"its goods are on board with {problem.scenario.name_of(past.vehicle)}"
    if past.has_finished:
        return Violation(
            rule="stranded",
            detail=f"{whose}, who cannot continue",
            remedy="Send another vehicle to collect them, or postpone the order.",
        )
    at_once = trials.alone(Route(vehicle=past.vehicle, depot=past.depot, trips=()), visit)
    if at_once.obstacles:
        why = at_once.obstacles[0]
        return replace(why, detail=f"{whose}. Even as the next stop, {why.detail}")
    route = next(planned.route for planned in trials.routes if planned.vehicle == past.vehicle)
    tried = list(trials.added_to(route, visit))
    if not all(trial.obstacles for trial in tried):
        return NOT_PLANNED
    if not tried:
        return Violation(rule="goods", detail=whose, remedy="Postpone the order.")
    why = min(tried, key=lambda trial: len(trial.obstacles)).obstacles[0]
    return replace(why, detail=f"{whose}. If it is added to that route, {why.detail}")
