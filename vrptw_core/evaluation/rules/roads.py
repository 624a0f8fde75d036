"""Every leg has a road that the vehicle may use."""

from collections.abc import Iterator

from ...model import Violation
from ...model.units import Units
from ..itinerary import Itinerary


def check(route: Itinerary, units: Units) -> Iterator[Violation]:
    problem = route.problem
    stranded = problem.stranded
    for leg in route.legs:
        if leg.has_road:
            continue
        # An order is reported on the way to it; no leg leads to the start.
        ends = (leg.place, leg.origin) if leg is route.legs[0] else (leg.place,)
        if lost := next((place.id for place in ends if place.id in stranded), None):
            yield Violation(
                rule="unreachable",
                detail=f"the place {lost} {stranded[lost]}",
                remedy="Check its coordinates, and that the map covers it. Move it to a place "
                "where the vehicle can stop, or add a vehicle that can get there.",
            )
        elif problem.scenario.travel.roads:
            profile = problem.scenario.road_profile_of(route.kind)
            yield Violation(
                rule="unreachable",
                detail=f"there is no road for a {profile} from {leg.origin.id} to {leg.place.id}",
                remedy="Give it to a vehicle that can get there.",
            )
        else:
            yield Violation(
                rule="unreachable",
                detail=f"there is no way from {leg.origin.id} to {leg.place.id}",
                remedy="Add that pair to the travel matrix.",
            )
