"""Orders from another file, brought into a scenario's units."""

from collections.abc import Sequence

from ..files.tables import Reading
from ..files.tables.cells import conversion
from ..model import InputError, Order, Scenario


def with_late_orders(scenario: Scenario, reading: Reading) -> Scenario:
    """An order that is already there is skipped; another with the same id is kept apart."""
    if reading.blocking or not reading.orders:
        raise InputError(
            *(map(str, reading.blocking) if reading.blocking else ["The file holds no orders."])
        )
    dimensions, orders = list(scenario.dimensions), list(scenario.orders)
    known, notices = (
        {place.id: place for place in scenario.places},
        [*reading.notices, *map(str, reading.flags)],
    )
    for given in reading.orders:
        order = in_dimensions(given, reading.dimensions, dimensions)
        while order.id in known and known[order.id] != order:
            order = order.replace(id=f"{order.id} (late)")
        if order.id not in known:
            known[order.id] = order
            orders.append(order)
            notices += [f"The id '{given.id}' was taken, so that order is '{order.id}'."] * (
                order.id != given.id
            )
    notices += ["The late file's depot was not used."] * bool(reading.depots)
    return scenario.replace(
        orders=orders, dimensions=dimensions, notices=(*scenario.notices, *notices)
    )


def in_dimensions(order: Order, units: Sequence[str], dimensions: list[str]) -> Order:
    """Converts units. One that the fleet has no capacity for is added to `dimensions`."""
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
    changed = {}
    for field in ("demand", "pickup"):
        amounts = [0.0] * len(dimensions)
        for (at, factor), amount in zip(slots, getattr(order, field), strict=False):
            amounts[at] += amount * factor
        changed[field] = amounts if any(amounts) else ()
    return order.replace(**changed)
