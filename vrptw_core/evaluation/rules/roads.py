"""Every leg has a way to drive it."""

from collections.abc import Iterator

from ...model import Violation
from ...model.units import Units
from ..itinerary import Itinerary


def check(route: Itinerary, units: Units) -> Iterator[Violation]:
    stranded = route.problem.stranded
    for leg in route.legs:
        if leg.has_road:
            continue
        # An order is reported on the way to it; no leg leads to the start.
        ends = (leg.place, leg.origin) if leg is route.legs[0] else (leg.place,)
        if lost := next((place.id for place in ends if place.id in stranded), None):
            yield Violation(
                rule="unreachable",
                detail=f"{lost} {stranded[lost]}",
                remedy="Check its coordinates, or use a map that covers it.",
            )
        else:
            yield Violation(
                rule="unreachable",
                detail=f"there is no way from {leg.origin.id} to {leg.place.id}",
                remedy="Add that pair to the travel matrix.",
            )
