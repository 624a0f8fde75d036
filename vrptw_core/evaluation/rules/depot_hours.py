"""Every depot stop ends before the depot closes."""

from collections.abc import Iterator

from ...model import Violation
from ...model.units import Units
from ..itinerary import Itinerary
from ..schedule import TOLERANCE


def check(route: Itinerary, units: Units) -> Iterator[Violation]:
    depot = route.vehicle.depot
    if depot.closes is None:
        return
    calls = [timing.departure for leg, timing in route.timed_legs if leg.place is depot]
    if route.vehicle.start is depot:
        calls.append(route.schedule.departure)
    if (last := max(calls, default=0)) > depot.closes + TOLERANCE:
        yield Violation(
            rule="depot_hours",
            detail=f"depot {depot.id} closes at {units.clock_down(depot.closes)}; "
            f"the vehicle is there at {units.clock_up(last)}",
            remedy=f"Keep the depot open until {units.clock_up(last)}.",
        )
