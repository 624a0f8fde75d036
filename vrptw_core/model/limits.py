"""Size limits for reading and planning a scenario. A stored scenario opens at any size."""

from collections.abc import Mapping

from .base import InputError
from .contradictions import MAX_STOPS
from .scenario import Scenario

MAX_DEPOTS = 1_000
MAX_VEHICLE_TYPES = 1_000
MAX_HOMES = 20_000
"""The limit on pairs of a vehicle type and a depot that it may start from."""
MAX_WINDOWS = 1_000
"""The limit on the time windows of one order."""
# Scheduling time grows with the square of the number of windows, so few orders may have many.
_MANY_WINDOWS, _MAX_TOTAL_OF_MANY = 100, 10_000

_LISTS = {
    "orders": (MAX_STOPS, "orders"),
    "depots": (MAX_DEPOTS, "depots"),
    "vehicle_types": (MAX_VEHICLE_TYPES, "vehicle types"),
}


def check_counts(fields: Mapping[str, object]) -> None:
    """Checks a scenario's raw fields. This comes first because validation could take minutes."""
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
    total_of_many = sum(count for count in counts if count > _MANY_WINDOWS)
    _check(
        total_of_many,
        _MAX_TOTAL_OF_MANY,
        f"time windows among orders with over {_MANY_WINDOWS} each",
    )


def _check(count: int, most: int, what: str) -> None:
    if count > most:
        raise InputError(f"One plan holds at most {most:,} {what}, and this has {count:,}.")
