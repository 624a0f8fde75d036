"""The driver's one break, which can fall in any stretch of driving that begins in time."""

import numpy as np

from ...model import Break
from .driving_breaks import end_driving_period, pause, stand_until
from .limits import Limits
from .pieces import DEPARTURE, Pieces
from .timetable import TOLERANCE


def owe_lunch(pieces: Pieces, lunch: Break) -> None:
    """A driver who leaves as its window closes, or later, needs none."""
    exempt = pieces.copy()
    exempt.require_at_most(lunch.latest - exempt.now, 0)
    pieces.require_at_most(pieces.now, lunch.latest)
    pieces.owes_lunch = 1
    pieces.add(exempt)


def offer_lunch(pieces: Pieces, limits: Limits, position: int, *, parking: float) -> None:
    """Adds the schedules that have lunch in the stretch just driven, which ends with `parking`."""
    lunch = limits.timetable.lunch
    if lunch is None or not np.count_nonzero(pieces.owes_lunch):
        return
    done_by = limits.set_out_by[position + 1] - limits.timetable.calls[position].service
    eating = pieces.select(pieces.owes_lunch > 0)
    # Those who go without must still have a chance, or finish before it is due.
    chance = pieces.now if limits.is_strict else pieces.stretch_start
    pieces.require_at_most((chance - lunch.latest) * pieces.owes_lunch, 0)
    if lunch.earliest + lunch.minutes > done_by + TOLERANCE:
        return
    if not limits.is_strict:
        overdue = eating.excess(eating.stretch_start, lunch.latest)
        eating.overdue += overdue
    else:
        eating.require_at_most(eating.stretch_start, lunch.latest)
    too_early = eating.split_off_above(lunch.earliest - eating.now, 0)
    if len(eating):
        _start_on_the_way(eating, limits, lunch, parking)
    if len(too_early):
        _start_after_waiting(too_early, limits, lunch, position)
    eating.add(too_early)
    _eat(pieces, eating, limits, lunch)


def offer_lunch_before_release(pieces: Pieces, limits: Limits, position: int) -> None:
    """Adds the schedules that begin lunch at the depot, while they wait for the next load."""
    lunch, release = limits.timetable.lunch, limits.timetable.calls[position].release
    if lunch is None or lunch.earliest >= release:
        return
    eating = pieces.select(pieces.owes_lunch > 0)
    eating.require_above(release - eating.now, 0)
    if len(eating):
        _start_after_waiting(eating, limits, lunch, position)
        _eat(pieces, eating, limits, lunch)


def _eat(pieces: Pieces, eating: Pieces, limits: Limits, lunch: Break) -> None:
    eating.record("lunch", eating.lunch_start)
    eating.owes_lunch = 0
    # Of equal schedules, one that begins the day with its break is the last choice.
    eating.breaks += 0.5 * (abs(eating.lunch_start - DEPARTURE) < TOLERANCE)
    pause(eating, limits.timetable, lunch.minutes)
    pieces.add(eating)


def _is_a_rest(limits: Limits, lunch: Break) -> bool:
    driving_break = limits.timetable.driving_break
    return driving_break is not None and lunch.minutes >= driving_break.minutes - TOLERANCE


def _start_on_the_way(pieces: Pieces, limits: Limits, lunch: Break, parking: float) -> None:
    """As early as it may; but as late as it may if it restarts the count of driving."""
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
    stand_until(pieces, limits, position, lunch.earliest)
    pieces.require_at_most(pieces.now, lunch.latest)
    pieces.lunch_start = pieces.now
    if _is_a_rest(limits, lunch):
        end_driving_period(pieces)
