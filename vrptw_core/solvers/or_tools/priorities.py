"""Strict priority, as penalties for leaving visits out."""

from collections import Counter

from ...model import Scenario

LARGEST_COST = 2**62
# The rest of the 62 bits is needed for the costs of routes.
_LARGEST_WEIGHT = 2**28
TOO_MANY_PRIORITIES = "this many levels of priority"


def priority_weights(scenario: Scenario) -> tuple[dict[int, int], int]:
    """For each priority, a weight above that of all lower visits together; and their total."""
    visits: Counter[int] = Counter()
    for order in scenario.orders:
        if order.skip_cost is None:
            visits[order.priority] += order.visits
    weights = {}
    total = 0
    for priority in sorted(visits):
        weights[priority] = total + 1
        total += weights[priority] * visits[priority]
    return weights, total


def has_too_many_priorities(scenario: Scenario) -> bool:
    return priority_weights(scenario)[1] > _LARGEST_WEIGHT
