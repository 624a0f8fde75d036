"""When a vehicle leaves, which window each stop uses, and where its breaks fall."""

from .plain import plain_schedule
from .sweep import swept_schedule
from .timetable import TOLERANCE, Call, Rest, Ride, Schedule, Timetable, Timing

__all__ = ["TOLERANCE", "Call", "Rest", "Ride", "Schedule", "Timetable", "Timing", "best_schedule"]


def best_schedule(timetable: Timetable) -> Schedule:
    """The best schedule that keeps every limit or, if there is none, that breaks them least."""
    return plain_schedule(timetable) or swept_schedule(timetable)
