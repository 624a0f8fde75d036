"""A route ends by the end of the shift."""

from collections.abc import Iterator

from ...model import Violation
from ...model.units import Units
from ..itinerary import Itinerary
from ..schedule import TOLERANCE


def check(route: Itinerary, units: Units) -> Iterator[Violation]:
    shift_end = route.kind.shift_end
    if shift_end is not None and route.schedule.end > shift_end + TOLERANCE:
        end = units.clock_up(route.schedule.end)
        yield Violation(
            rule="shift",
            detail=f"the shift ends at {units.clock_down(shift_end)}; the route ends at {end}",
            remedy=f"Extend the shift to {end}.",
        )
