"""An order may list the vehicles and vehicle types that can serve it."""

from collections.abc import Iterator

from ...model import Violation
from ...model.units import Units
from ..itinerary import Itinerary


def check(route: Itinerary, units: Units) -> Iterator[Violation]:
    own_names = {route.kind.id, route.route.vehicle}
    for order in route.orders:
        if order.allowed_vehicles and own_names.isdisjoint(order.allowed_vehicles):
            allowed = ", ".join(map(route.problem.scenario.name_of, order.allowed_vehicles))
            yield Violation(
                rule="allowed_vehicles",
                detail=f"{order.id} can only be served by {allowed}",
                remedy="Allow another vehicle for this order, or make an allowed one available.",
                order=order.id,
            )
