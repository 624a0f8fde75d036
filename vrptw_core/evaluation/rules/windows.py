"""Service starts inside a window, or no later than is permitted."""

from collections.abc import Iterator

from ...model import Violation
from ...model.units import Units
from ..itinerary import Itinerary
from ..legs import release_of
from ..schedule import TOLERANCE


def check(route: Itinerary, units: Units) -> Iterator[Violation]:
    for position, (leg, timing) in enumerate(route.timed_legs):
        task, call, closes = leg.task, leg.call, timing.window[1]
        if task is None or closes is None or timing.late <= call.max_late + TOLERANCE:
            continue
        must_end = call.finish_inside and call.service > 0
        done = units.clock_up(timing.start + call.service * must_end)
        where = f"the origin of {task.order.id}" if task.is_collection else task.order.id
        detail = (
            f"the window of {where} closes at {units.clock_down(closes)}; "
            f"service {'ends' if must_end else 'starts'} at {done} at the earliest"
        )
        if (in_time := _release_in_time(route, position)) is None:
            remedy = f"Keep the window open until {done}, or allow more lateness."
            yield Violation(rule="window", detail=detail, remedy=remedy, order=task.order.id)
            continue
        release = units.clock_up(release_of(route.trips[leg.trip - 1]))
        yield Violation(
            rule="release",
            detail=f"{detail}, as the load is released at {release}",
            remedy=f"Release the load by {units.clock_down(in_time)}, "
            f"or keep the window open until {done}.",
            order=task.order.id,
        )


def _release_in_time(route: Itinerary, late_stop: int) -> float | None:
    """The last release of its trip that gets this stop served in time, if the release is at fault."""
    legs, timings = route.legs, route.schedule.timings
    release = release_of(route.trips[legs[late_stop].trip - 1])
    late_call = legs[late_stop].call
    time = late_call.deadline(timings[late_stop].window) + late_call.max_late + late_call.service
    for position in range(late_stop, -1, -1):
        call, timing = legs[position].call, timings[position]
        if legs[position].task is None:
            is_ready = timing.start + call.service <= time + TOLERANCE
            return time if is_ready and time < release else None
        time -= call.service
        if time < timing.window[0] - TOLERANCE:
            return None
        time -= call.parking + sum(rest.minutes for rest in timing.rests)
        time = call.drive.leave_by(time)
    return time if route.vehicle.free_from - TOLERANCE <= time < release else None
