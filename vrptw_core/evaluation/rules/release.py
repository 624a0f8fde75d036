"""A trip waits until its load is released, which can make one of its stops late."""

import math
from bisect import bisect_left
from dataclasses import replace

from ..itinerary import Itinerary
from ..legs import release_of
from ..schedule import TOLERANCE, Timetable, best_schedule


def release_in_time(route: Itinerary, late_stop: int) -> int | None:
    """The latest release time, in whole minutes, that lets this stop be served in time, if any."""
    if route.past:
        return None
    trip = route.legs[late_stop].trip
    release = release_of(route.trips[trip - 1])

    def is_late(minute: int) -> bool:
        timing = best_schedule(_released_at(route, trip, minute)).timings[late_stop]
        return timing.late > route.legs[late_stop].call.max_late + TOLERANCE

    first = math.floor(route.vehicle.free_from)
    if release <= route.vehicle.free_from or is_late(first):
        return None
    return first + bisect_left(range(first + 1, math.ceil(release)), True, key=is_late)


def _released_at(route: Itinerary, trip: int, time: float) -> Timetable:
    timetable = route.timetable
    first_stop = next(at for at, leg in enumerate(route.legs) if leg.task and leg.trip == trip)
    if first_stop == 0:
        return replace(timetable, earliest=max(route.vehicle.free_from, time))
    calls = list(timetable.calls)
    calls[first_stop - 1] = replace(calls[first_stop - 1], release=time)
    return replace(timetable, calls=calls)
