"""Schedules a route: its departure time, the window of each stop, and the times of its breaks."""

from dataclasses import replace

from ..drives import Drive
from .plain import plain_schedule
from .sweep import swept_schedule
from .timetable import TOLERANCE, Call, Rest, Ride, Schedule, Timetable, Timing

__all__ = ["TOLERANCE", "Call", "Rest", "Ride", "Schedule", "Timetable", "Timing", "best_schedule"]


def best_schedule(timetable: Timetable) -> Schedule:
    """The best feasible schedule or, if there is none, the one that exceeds the limits least."""
    if timetable.driving_break and timetable.driven_min:
        return _after_driving(timetable)
    return plain_schedule(timetable) or swept_schedule(timetable)


def _after_driving(timetable: Timetable) -> Schedule:
    """Schedules the driving that is already done as an extra first leg, then removes that leg."""
    driven = timetable.driven_min
    longer = replace(
        timetable,
        calls=[Call(drive=Drive(driven)), *timetable.calls],
        earliest=timetable.earliest - driven,
        latest=timetable.earliest - driven,
        rides=[
            Ride(ride.collection + 1, ride.delivery + 1, ride.limit) for ride in timetable.rides
        ],
        max_working=timetable.max_working + driven,
        overtime_after=timetable.overtime_after + driven,
        driven_min=0,
    )
    done, first, *rest = best_schedule(longer).timings
    first.rests = (*done.rests, *first.rests)
    return Schedule(departure=timetable.earliest, timings=[first, *rest])
