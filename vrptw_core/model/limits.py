"""The largest scenario that is read or planned. A stored one opens whatever its size."""

from .base import InputError
from .scenario import MAX_STOPS, Scenario

MAX_DEPOTS = 1_000
MAX_VEHICLE_TYPES = 1_000
MAX_WINDOWS = 1_000
"""For one order."""
MAX_WINDOWS_IN_ALL = 200_000


def check_size(scenario: Scenario) -> None:
    windows = [len(order.windows) for order in scenario.orders]
    for what, count, most in (
        ("orders, counting those with no visits", len(scenario.orders), MAX_STOPS),
        ("depots", len(scenario.depots), MAX_DEPOTS),
        ("vehicle types", len(scenario.vehicle_types), MAX_VEHICLE_TYPES),
        ("time windows for one order", max(windows, default=0), MAX_WINDOWS),
        ("time windows in all", sum(windows), MAX_WINDOWS_IN_ALL),
    ):
        if count > most:
            raise InputError(f"One plan holds at most {most:,} {what}, and this has {count:,}.")
