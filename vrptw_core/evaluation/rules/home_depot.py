"""A vehicle type may be tied to one depot."""

from collections.abc import Iterator

from ...model import Violation
from ...model.units import Units
from ..itinerary import Itinerary


def check(route: Itinerary, units: Units) -> Iterator[Violation]:
    kind, depot = route.kind, route.vehicle.depot
    if kind.depot not in (None, depot.id):
        yield Violation(
            rule="depot",
            detail=f"{kind.id} is based at {kind.depot}, not {depot.id}",
            remedy="Let the vehicle type use any depot.",
        )
