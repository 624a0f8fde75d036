"""Service starts inside a window, or no later than is permitted."""

from collections.abc import Iterator

from ...model import Violation
from ...model.units import Units
from ..itinerary import Itinerary
from ..legs import release_of
from ..schedule import TOLERANCE
from .release import release_in_time


def check(route: Itinerary, units: Units) -> Iterator[Violation]:
    late_trips = set()
    for position, (leg, timing) in enumerate(route.timed_legs):
        task, call, closes = leg.task, leg.call, timing.window[1]
        if task is None or closes is None or timing.late <= call.max_late + TOLERANCE:
            continue
        must_end = call.finish_inside and call.service > 0
        done = units.clock_up(timing.start + call.service * must_end)
        where = f"the origin of {task.order.id}" if task.is_collection else task.order.id
        detail = (
            f"the time window of {where} closes at {units.clock_down(closes)}; "
            f"service {'ends' if must_end else 'starts'} at {done} at the earliest"
        )
        # Finding a release time needs several new schedules, so it is done only for a trip's first
        # late stop.
        in_time = None if leg.trip in late_trips else release_in_time(route, position)
        late_trips.add(leg.trip)
        if in_time is None:
            remedy = f"Keep the window open until {done}, or allow more lateness."
            yield Violation(rule="window", detail=detail, remedy=remedy, order=task.order.id)
            continue
        release = units.clock_up(release_of(route.trips[leg.trip - 1]))
        yield Violation(
            rule="release",
            detail=f"{detail}, because the load is released at {release}",
            remedy=f"Release the load by {units.clock(in_time)}, "
            f"or keep the window open until {done}.",
            order=task.order.id,
        )
