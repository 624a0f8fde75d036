"""The largest scenario that is read or planned. A stored one opens whatever its size."""

from collections.abc import Mapping

from .base import InputError
from .contradictions import MAX_STOPS
from .scenario import Scenario

MAX_DEPOTS = 1_000
MAX_VEHICLE_TYPES = 1_000
MAX_HOMES = 20_000
"""Pairs of a vehicle type and a depot that it may start from."""
MAX_WINDOWS = 1_000
"""For one order."""
# Timing a route takes about the square of its orders' windows, so few orders may have many.
_MANY_WINDOWS, _MOST_OF_THOSE = 100, 10_000

_LISTS = {
    "orders": (MAX_STOPS, "orders"),
    "depots": (MAX_DEPOTS, "depots"),
    "vehicle_types": (MAX_VEHICLE_TYPES, "vehicle types"),
}


def check_counts(fields: Mapping[str, object]) -> None:
    """For a scenario's fields before they are validated, which could itself take minutes."""
    for name, (most, what) in _LISTS.items():
        if isinstance(entries := fields.get(name), list | tuple):
            _check(len(entries), most, what)


def check_size(scenario: Scenario) -> None:
    check_counts(dict(scenario))
    homes = sum(1 if kind.depot else len(scenario.depots) for kind in scenario.vehicle_types)
    _check(homes, MAX_HOMES, "pairs of a vehicle type and a depot that it may use")
    counts = [len(order.windows) for order in scenario.orders]
    counts += [len(order.origin.windows) for order in scenario.orders if order.origin]
    _check(max(counts, default=0), MAX_WINDOWS, "time windows for one order")
    of_those = sum(count for count in counts if count > _MANY_WINDOWS)
    _check(of_those, _MOST_OF_THOSE, f"time windows among orders with over {_MANY_WINDOWS} each")


def _check(count: int, most: int, what: str) -> None:
    if count > most:
        raise InputError(f"One plan holds at most {most:,} {what}, and this has {count:,}.")
