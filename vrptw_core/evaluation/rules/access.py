"""Some places admit only vehicles up to a size."""

from collections.abc import Iterator

from ...model import Violation
from ...model.orders import amount
from ...model.units import Units
from ..itinerary import Itinerary


def check(route: Itinerary, units: Units) -> Iterator[Violation]:
    kind = route.kind
    for order in route.orders:
        if order.max_vehicle_capacity is not None and kind.holds() > order.max_vehicle_capacity:
            limit = units.load_down(order.max_vehicle_capacity)
            load = max(amount(order.demand, 0), amount(order.pickup, 0))
            must_split = load > order.max_vehicle_capacity and not order.splittable
            add = "Make the order splittable, and add" if must_split else "Add"
            yield Violation(
                rule="access",
                detail=f"only vehicles with a capacity of up to {limit} can enter {order.id}; "
                f"{kind.id} is larger",
                remedy=f"{add} a vehicle type that holds at most {limit}.",
                order=order.id,
            )
