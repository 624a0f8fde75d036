"""Driving breaks, including waits that count as a break or leave time for one."""

import numpy as np

from .limits import Limits
from .pieces import Lines, Pieces
from .timetable import TOLERANCE, Timetable


def add_wait(pieces: Pieces, limits: Limits, position: int, time: Lines | float) -> None:
    """Waits until that time, either with or without a driving break at the start of the wait."""
    pieces.wait_until = time
    if not np.count_nonzero(pieces.ends(pieces.wait_until - pieces.now) > TOLERANCE):
        return
    if limit := limits.timetable.driving_limit:
        short = pieces.split_off_above(pieces.now + limit.minutes, pieces.wait_until)
        early = short.copy()
        if limits.timetable.rates.per_waiting_hour:
            # A long wait counts as a rest, but only a break is free of waiting cost.
            early.add(pieces)
        early.require_above(early.wait_until, early.now)
        take_early_break(early, limits, position)
        end_driving_period(pieces)
        pieces.add(short, early)
    wait = pieces.excess(pieces.wait_until, pieces.now)
    pieces.now += wait
    pieces.waited_at[wait != 0] = position


def take_early_break(pieces: Pieces, limits: Limits, position: int) -> None:
    """An early break is valid only if the driving before and after it adds up to over the limit."""
    limit = limits.timetable.driving_limit
    assert limit
    still_to_drive = pieces.to_drive + limits.driving_from[position + 1]
    pieces.require_above(pieces.driven + still_to_drive, limit.after_min)
    pieces.require_above(pieces.driven, 0)
    pieces.require_above(pieces.driven, pieces.must_drive)
    pieces.must_drive = limit.after_min - pieces.driven
    _take_break(pieces, limits.timetable)


def take_forced_break(pieces: Pieces, timetable: Timetable) -> None:
    """Adds a break to the schedules at the driving limit. The others rested at lunch."""
    assert timetable.driving_limit
    rested = pieces.split_off_above(timetable.driving_limit.after_min - pieces.driven, 0)
    pieces.must_drive = -1
    _take_break(pieces, timetable)
    pieces.add(rested)


def end_driving_period(pieces: Pieces) -> None:
    """At a rest or at the route's end, drops schedules whose last early break was not needed."""
    pieces.require_above(pieces.driven, pieces.must_drive)
    pieces.driven = 0
    pieces.must_drive = -1


def forget_settled_driving(pieces: Pieces, limits: Limits, position: int) -> None:
    """Clears counters that no longer matter, so that more pieces can be compared and pruned."""
    limit = limits.timetable.driving_limit
    assert limit
    still_to_drive = limits.driving_from[position + 1]
    pieces.require_above(pieces.driven + still_to_drive, pieces.must_drive)
    is_settled = pieces.ends(pieces.driven - pieces.must_drive).min(axis=0) > TOLERANCE
    pieces.must_drive[is_settled] = -1
    is_safe = pieces.ends(pieces.driven).max(axis=0) + still_to_drive <= limit.after_min
    pieces.driven[is_settled & is_safe] = 0


def pause(pieces: Pieces, timetable: Timetable, minutes: float) -> None:
    pieces.now += minutes
    pieces.breaks += 1
    pieces.cost -= timetable.rates.per_waiting_hour / 60 * minutes


def _take_break(pieces: Pieces, timetable: Timetable) -> None:
    assert timetable.driving_limit
    pieces.record("driving break", pieces.now)
    pieces.driven = 0
    pause(pieces, timetable, timetable.driving_limit.minutes)
