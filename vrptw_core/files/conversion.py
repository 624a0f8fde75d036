"""Converts orders to the load units of another scenario."""

from collections.abc import Sequence

from ..model import InputError, Order, Scenario
from .preferences import with_preferences
from .tables.rows.loads import conversion


def in_dimensions(order: Order, units: Sequence[str], dimensions: list[str]) -> Order:
    """Converts the order's quantities. A unit that `dimensions` lacks is added to that list."""
    slots = []
    for unit in units:
        fits = [
            (at, factor) for at, name in enumerate(dimensions) if (factor := conversion(unit, name))
        ]
        if not fits and len(units) == 1 and "units" in (unit, dimensions[0]):
            fits = [(0, 1)]
        if not fits:
            dimensions.append(unit)
        slots.append(fits[0] if fits else (len(dimensions) - 1, 1))
    changed: dict[str, object] = {}
    if order.max_vehicle_capacity and slots[0][0] == 0:
        changed["max_vehicle_capacity"] = order.max_vehicle_capacity * slots[0][1]
    for field in ("demand", "pickup"):
        amounts = [0.0] * len(dimensions)
        for (at, factor), amount in zip(slots, getattr(order, field), strict=False):
            amounts[at] += amount * factor
        changed[field] = amounts if any(amounts) else ()
    return order.replace(**changed)


def with_fleet_of(scenario: Scenario, other: Scenario) -> Scenario:
    """The scenario with the other one's vehicles, depots, load units and currency."""
    dimensions = list(other.dimensions)
    orders = [in_dimensions(order, scenario.dimensions, dimensions) for order in scenario.orders]
    is_limited = any(size is not None for kind in other.vehicle_types for size in kind.capacity)
    if is_limited and len(dimensions) == len(other.dimensions) + len(scenario.dimensions):
        raise InputError(
            f"The fleet gives capacity in {', '.join(other.dimensions)}, but the orders are in "
            f"{', '.join(scenario.dimensions)}; use the same unit for both."
        )
    if dimensions == ["units"]:
        dimensions = list(scenario.dimensions)
    return with_preferences(
        scenario,
        orders=orders,
        dimensions=dimensions,
        vehicle_types=other.vehicle_types,
        depots=other.depots or scenario.depots,
        settings=scenario.settings.replace(currency=other.settings.currency),
    )
