"""Goods reach their delivery within the order's ride limit."""

from collections.abc import Iterator

from ...model import Violation
from ...model.units import Units
from ..itinerary import Itinerary
from ..schedule import TOLERANCE


def check(route: Itinerary, units: Units) -> Iterator[Violation]:
    for ride in route.timetable.rides:
        minutes = route.schedule.ride_min(ride)
        if minutes > ride.limit + TOLERANCE:
            order = route.legs[ride.delivery].place.id
            yield Violation(
                rule="max_ride_min",
                detail=f"{order} is on board for {units.span_up(minutes)}; "
                f"its ride is limited to {units.span(ride.limit)}",
                remedy=f"Raise the ride limit to {units.span_up(minutes)}.",
                order=order,
            )
