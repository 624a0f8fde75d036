"""Checks that the locked (frozen) stops can be the start of a valid plan."""

from dataclasses import replace

from ..model import Problem, Violation
from .plan_rules import deliveries_of, split_violations, visit_violations
from .route import evaluate_route
from .rules.pairs import undelivered


def frozen_violations(problem: Problem) -> list[Violation]:
    """Later stops may still deliver what the last trip collected, or complete a split order."""
    locks = [lock for lock in problem.scenario.locks if any(lock.frozen)]
    routes = [evaluate_route(problem, lock.route) for lock in locks]
    broken = []
    for lock, planned in zip(locks, routes, strict=True):
        found = list(planned.violations)
        last_trip = [trip for trip in planned.route.trips if trip][-1]
        for order in () if lock.closed else {visit.order for visit in last_trip}:
            still_open = replace(undelivered(order), vehicle=lock.vehicle)
            is_on_board = [v.kind for v in last_trip if v.order == order] == ["collect"]
            if is_on_board:
                found.remove(still_open)
        broken += found
    deliveries = deliveries_of(problem, routes)
    return [
        *broken,
        *visit_violations(problem, deliveries),
        *split_violations(problem, deliveries, more_may_follow=True),
    ]
