"""The driver's break starts inside its window. Driving breaks are always taken in time."""

from collections.abc import Iterator

from ...model import Violation
from ...model.units import Units
from ..itinerary import Itinerary
from ..schedule import TOLERANCE


def check(route: Itinerary, units: Units) -> Iterator[Violation]:
    lunch = route.kind.driver_break
    if lunch is None:
        return
    for rest in route.schedule.rests:
        if rest.is_lunch and rest.start > lunch.latest + TOLERANCE:
            yield Violation(
                rule="break",
                detail=f"the break must start by {units.clock_down(lunch.latest)}; "
                f"the driver is busy until {units.clock_up(rest.start)}",
                remedy=f"Let the break start as late as {units.clock_up(rest.start)}.",
            )
