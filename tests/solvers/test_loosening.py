"""Loosening a rule never makes the best plan worse, outside the documented exceptions."""

from itertools import count, islice

import pytest

from tests.cases import random_scenario
from vrptw_core import solve

# The best plan under these depends on more than each route's own best schedule.
ALWAYS_LEFT_OUT = {"balance", "minimum intake", "locks"}
CASES_PER_CHANGE = 6


def each_vehicle(change):
    return lambda s: s.replace(vehicle_types=[k.replace(**change(k)) for k in s.vehicle_types])


def each_order(change):
    return lambda s: s.replace(orders=[order.replace(**change(order)) for order in s.orders])


def raised(record, field, by):
    value = getattr(record, field)
    return {field: value and value + by}


def wider(windows, *, earlier=0, later=0):
    return [(max(opens - earlier, 0), closes + later) for opens, closes in windows]


def longer_depot_hours(scenario):
    return scenario.replace(depots=[d.replace(opens=0, closes=None) for d in scenario.depots])


def more_lateness(scenario):
    settings = scenario.settings
    if settings.max_late_min:
        return scenario.replace(settings=settings.replace(max_late_min=120))
    return scenario.replace(settings=settings.replace(max_late_min=60, cost_per_late_min=2))


def larger_vehicle(kind):
    return {
        "capacity": [amount + 3 for amount in kind.capacity],
        "compartments": [size + 1 for size in kind.compartments],
    }


def earlier_lunch(kind):
    return {"driver_break": kind.driver_break and kind.driver_break.replace(earliest=120)}


# Each change, and the rules under which it can do harm. A vehicle that waits less can meet
# traffic, and in a window shorter than the margin, the margin counts from the opening.
CHANGES = {
    "longer shift": (each_vehicle(lambda _: {"shift_start": 0, "shift_end": None}), ()),
    "longer depot hours": (longer_depot_hours, ("timed traffic",)),
    "earlier opening": (
        each_order(lambda order: {"windows": wider(order.windows, earlier=40)}),
        ("timed traffic", "a window margin"),
    ),
    "later closing": (each_order(lambda order: {"windows": wider(order.windows, later=40)}), ()),
    "more lateness": (more_lateness, ()),
    "larger vehicle": (each_vehicle(larger_vehicle), ("access limits",)),
    "more working time": (each_vehicle(lambda kind: raised(kind, "max_working_min", 90)), ()),
    "more km": (each_vehicle(lambda kind: raised(kind, "max_km", 60)), ()),
    "more stops": (each_vehicle(lambda kind: raised(kind, "max_stops", 1)), ()),
    "more trips": (each_vehicle(lambda kind: raised(kind, "max_trips", 1)), ()),
    "longer ride": (
        each_order(lambda order: raised(order, "max_ride_min", 40)),
        ("timed traffic",),
    ),
    "earlier release": (each_order(lambda _: {"release": 0}), ("timed traffic",)),
    "earlier lunch": (each_vehicle(earlier_lunch), ("timed traffic",)),
    "splitting": (each_order(lambda _: {"splittable": True}), ()),
}


def cases(name):
    """Seeds and scenarios in which the change has something to loosen."""
    loosen, exceptions = CHANGES[name]
    for seed in count(1000 * list(CHANGES).index(name)):
        strict = random_scenario(seed, 4, without={*ALWAYS_LEFT_OUT, *exceptions})
        if name == "larger vehicle":  # a larger one would take longer to unload
            strict = strict.replace(depots=[d.replace(unload_rate=None) for d in strict.depots])
        if (loose := loosen(strict)) != strict:
            yield seed, strict, loose


def is_no_worse(rank, than):
    differences = (a - b for a, b in zip(rank, than, strict=True) if abs(a - b) > 1e-4)
    return next(differences, 0) <= 0


@pytest.mark.parametrize("name", CHANGES)
def test_loosening_a_rule_never_makes_the_best_plan_worse(name):
    for seed, strict, loose in islice(cases(name), CASES_PER_CHANGE):
        before, after = (
            solve(s, solver="search", iterations=5000, explain=False).rank for s in (strict, loose)
        )
        assert is_no_worse(after, than=before), (seed, before, after)
