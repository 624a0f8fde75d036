"""The drive to a stop, divided into stretches that end at a forced break or on arrival."""

from .driving_breaks import take_forced_break
from .limits import Limits
from .lunch import offer_lunch
from .pieces import Pieces
from .pruning import limit_piece_count
from .traffic import set_driving_time


def drive_to(pieces: Pieces, limits: Limits, position: int) -> None:
    timetable = limits.timetable
    call = timetable.calls[position]
    set_driving_time(pieces, call.drive, most=limits.max_branches)
    pieces.record("drive", pieces.to_drive)
    if rate := timetable.rates.per_driving_hour - timetable.rates.per_waiting_hour:
        pieces.cost += rate / 60 * pieces.to_drive
    if timetable.driving_limit:
        _drive_to_the_last_forced_break(pieces, limits, position)
        pieces.driven += pieces.to_drive
    pieces.stretch_start = pieces.now
    pieces.now += pieces.to_drive
    pieces.to_drive = 0
    pieces.record("arrive", pieces.now)
    pieces.now += call.parking
    offer_lunch(pieces, limits, position, parking=call.parking)


def _drive_to_the_last_forced_break(pieces: Pieces, limits: Limits, position: int) -> None:
    assert limits.timetable.driving_limit
    after_min = limits.timetable.driving_limit.after_min
    far = pieces.split_off_above(pieces.driven + pieces.to_drive, after_min)
    while len(far):
        stretch = after_min - far.driven
        far.stretch_start = far.now
        far.now += stretch
        far.to_drive -= stretch
        far.driven = after_min
        offer_lunch(far, limits, position, parking=0)
        take_forced_break(far, limits.timetable)
        far.require_at_most(far.now + far.to_drive, limits.latest_departure[position + 1])
        limit_piece_count(far, limits)
        near = far
        far = near.split_off_above(near.driven + near.to_drive, after_min)
        pieces.add(near)
        limit_piece_count(pieces, limits)
