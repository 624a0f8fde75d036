"""The driver's break (lunch), which can be taken in any stretch of driving that starts in time."""

import numpy as np

from ...model import Break
from .driving_breaks import add_wait, end_driving_period, pause
from .limits import Limits
from .pieces import DEPARTURE, Pieces
from .timetable import TOLERANCE


def require_lunch(pieces: Pieces, lunch: Break) -> None:
    """Lunch is required unless the driver leaves when its window closes, or later."""
    exempt = pieces.copy()
    exempt.require_at_most(lunch.latest - exempt.now, 0)
    pieces.require_at_most(pieces.now, lunch.latest)
    pieces.lunch_is_due = 1
    pieces.add(exempt)


def offer_lunch(pieces: Pieces, limits: Limits, position: int, *, parking: float) -> None:
    """Adds the schedules that have lunch in the stretch just driven, which ends with `parking`."""
    lunch = limits.timetable.lunch
    if lunch is None or not np.count_nonzero(pieces.lunch_is_due):
        return
    done_by = limits.latest_departure[position + 1] - limits.timetable.calls[position].service
    with_lunch = pieces.select(pieces.lunch_is_due > 0)
    # Schedules without lunch must still be able to take it, or finish before it is due.
    next_possible = pieces.now if limits.is_strict else pieces.stretch_start
    pieces.require_at_most((next_possible - lunch.latest) * pieces.lunch_is_due, 0)
    if lunch.earliest + lunch.minutes > done_by + TOLERANCE:
        return
    if not limits.is_strict:
        overdue = with_lunch.excess(with_lunch.stretch_start, lunch.latest)
        with_lunch.overdue += overdue
    else:
        with_lunch.require_at_most(with_lunch.stretch_start, lunch.latest)
    too_early = with_lunch.split_off_above(lunch.earliest - with_lunch.now, 0)
    if len(with_lunch):
        _start_on_the_way(with_lunch, limits, lunch, parking)
    if len(too_early):
        _start_after_waiting(too_early, limits, lunch, position)
    with_lunch.add(too_early)
    _take_lunch(pieces, with_lunch, limits, lunch)


def offer_lunch_before_release(pieces: Pieces, limits: Limits, position: int) -> None:
    """Adds the schedules that begin lunch at the depot, while they wait for the next load."""
    lunch, release = limits.timetable.lunch, limits.timetable.calls[position].release
    if lunch is None or lunch.earliest >= release:
        return
    with_lunch = pieces.select(pieces.lunch_is_due > 0)
    with_lunch.require_above(release - with_lunch.now, 0)
    if len(with_lunch):
        _start_after_waiting(with_lunch, limits, lunch, position)
        _take_lunch(pieces, with_lunch, limits, lunch)


def _take_lunch(pieces: Pieces, with_lunch: Pieces, limits: Limits, lunch: Break) -> None:
    with_lunch.record("lunch", with_lunch.lunch_start)
    with_lunch.lunch_is_due = 0
    # Among equal schedules, one that begins the day with its break is chosen last.
    with_lunch.breaks += 0.5 * (abs(with_lunch.lunch_start - DEPARTURE) < TOLERANCE)
    pause(with_lunch, limits.timetable, lunch.minutes)
    pieces.add(with_lunch)


def _is_a_rest(limits: Limits, lunch: Break) -> bool:
    driving_break = limits.timetable.driving_break
    return driving_break is not None and lunch.minutes >= driving_break.minutes - TOLERANCE


def _start_on_the_way(pieces: Pieces, limits: Limits, lunch: Break, parking: float) -> None:
    """Starts lunch as early as possible, or as late as possible if it counts as a driving break."""
    if not _is_a_rest(limits, lunch):
        wait = pieces.excess(lunch.earliest - pieces.stretch_start, 0)
        pieces.lunch_start = pieces.stretch_start + wait
        return
    too_late = pieces.excess(pieces.now, lunch.latest)
    pieces.lunch_start = pieces.now - too_late
    overdue = pieces.excess(pieces.stretch_start, pieces.lunch_start)
    pieces.lunch_start += overdue
    if limits.timetable.driving_limit:
        driven_after = pieces.excess(pieces.now - parking, pieces.lunch_start)
        pieces.require_above(pieces.driven - driven_after, pieces.must_drive)
        driven_after = pieces.excess(pieces.now - parking, pieces.lunch_start)
        pieces.driven = driven_after
        pieces.must_drive = -1


def _start_after_waiting(pieces: Pieces, limits: Limits, lunch: Break, position: int) -> None:
    add_wait(pieces, limits, position, lunch.earliest)
    pieces.require_at_most(pieces.now, lunch.latest)
    pieces.lunch_start = pieces.now
    if _is_a_rest(limits, lunch):
        end_driving_period(pieces)
