"""Some places admit only vehicles up to a size."""

from collections.abc import Iterator

from ...model import Violation
from ...model.units import Units
from ..itinerary import Itinerary


def check(route: Itinerary, units: Units) -> Iterator[Violation]:
    kind = route.kind
    for order in route.orders:
        if order.max_vehicle_capacity is not None and kind.holds() > order.max_vehicle_capacity:
            limit = units.load_down(order.max_vehicle_capacity)
            yield Violation(
                rule="access",
                detail=f"only vehicles of up to {limit} can enter {order.id}; {kind.id} is larger",
                remedy=f"Add a vehicle type that holds at most {limit}.",
                order=order.id,
            )
