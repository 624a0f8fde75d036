"""Goods reach their delivery within the order's ride limit."""

from collections.abc import Iterator

from ...model import Violation
from ...model.units import Units
from ..itinerary import Itinerary
from ..schedule import TOLERANCE


def check(route: Itinerary, units: Units) -> Iterator[Violation]:
    for order, minutes, limit in _rides(route):
        if minutes > limit + TOLERANCE:
            yield Violation(
                rule="max_ride_min",
                detail=f"{order} is on board for {units.duration_up(minutes)}; "
                f"its max ride time is {units.duration(limit)}",
                remedy=f"Raise the max ride time to {units.duration_up(minutes)}.",
                order=order,
            )


def _rides(route: Itinerary) -> Iterator[tuple[str, float, float]]:
    for ride in route.timetable.rides:
        yield route.legs[ride.delivery].place.id, route.schedule.ride_min(ride), ride.limit
    if not (past := route.past):
        return
    for leg, timing in route.timed_legs:
        if leg.task and route.problem.is_on_board(leg.task.visit, past):
            order = route.problem.orders[leg.task.order.id]
            if order.max_ride_min:
                yield order.id, timing.start - past.collected_at(order.id), order.max_ride_min
