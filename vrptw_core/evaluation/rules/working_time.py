"""A route keeps within the vehicle's maximum working time."""

from collections.abc import Iterator

from ...model import Violation
from ...model.units import Units
from ..itinerary import Itinerary
from ..schedule import TOLERANCE


def check(route: Itinerary, units: Units) -> Iterator[Violation]:
    limit = route.kind.max_working_min
    if limit is not None and route.working_min > limit + TOLERANCE:
        used = units.duration_up(route.working_min)
        yield Violation(
            rule="max_working_min",
            detail=f"the route takes {used}; {route.kind.id} is limited to {units.duration(limit)}",
            remedy=f"Raise the max working time to {used}.",
        )
