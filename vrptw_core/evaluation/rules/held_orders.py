"""An order that is locked to a vehicle is served only by that vehicle."""

from collections.abc import Iterator

from ...model import Violation
from ...model.units import Units
from ..itinerary import Itinerary


def check(route: Itinerary, units: Units) -> Iterator[Violation]:
    holders, vehicle = route.problem.holders, route.route.vehicle
    for order in route.orders if holders else ():
        if (holder := holders.get(order.id, vehicle)) != vehicle:
            yield Violation(
                rule="lock",
                detail=f"{order.id} is locked to {route.problem.scenario.name_of(holder)}",
                remedy="Remove the lock.",
                order=order.id,
            )
