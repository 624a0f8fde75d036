"""Finds the exact best schedule in one sweep over the route, for all departures and choices."""

from math import inf, isinf

from ...model.clock import DAY
from .driving_breaks import add_wait, end_driving_period, forget_settled_driving
from .legs import drive_to
from .limits import Limits
from .lunch import offer_lunch_before_release, require_lunch
from .pieces import DEPARTURE, Pieces
from .pruning import best_end, drop_dominated, limit_piece_count
from .readback import read_schedule
from .rides import Rides
from .timetable import TOLERANCE, Schedule, Timetable
from .windows import start_service

# Each new hold restarts the sweep at its collection, up to this amount of work. Work is counted in
# pieces per call, and a call itself takes as long as a few hundred pieces.
_WORK_ON_HOLDS = 1_500_000
_WORK_PER_CALL = 200


def swept_schedule(timetable: Timetable) -> Schedule:
    last = _last_useful_departure(timetable)
    if found := _sweep(Limits(timetable), last):
        return found[0]
    # No schedule is feasible. The best one is no more overdue than the one that leaves first.
    at_once = _sweep(Limits(timetable, allowance=inf), timetable.earliest)
    assert at_once
    return (_sweep(Limits(timetable, allowance=at_once[1]), last) or at_once)[0]


def _last_useful_departure(timetable: Timetable) -> float:
    """Once everything is open, leaving later changes only the traffic, which repeats daily."""
    times = [timetable.earliest, timetable.lunch.latest if timetable.lunch else 0]
    times += [max(call.release, call.windows[-1][0]) for call in timetable.calls]
    return min(max(times) + DAY * timetable.has_timed_traffic, timetable.latest)


def _sweep(limits: Limits, last_departure: float) -> tuple[Schedule, float] | None:
    """The best schedule within the limits, and the minutes by which it is overdue."""
    timetable = limits.timetable
    if timetable.earliest > limits.latest_departure[0]:
        return None
    rides = Rides(timetable)
    last_departure = max(timetable.earliest, min(last_departure, limits.latest_departure[0]))
    pieces = Pieces.leaving(timetable.earliest, last_departure, rides_at_once=rides.max_at_once)
    if timetable.lunch:
        require_lunch(pieces, timetable.lunch)
    pieces = _make_calls(pieces, limits, rides)
    _finish_route(pieces, timetable)
    if not len(pieces):
        return None
    piece, departure = best_end(pieces, timetable)
    overdue = pieces.overdue[piece].real + pieces.overdue[piece].imag * departure
    return read_schedule(timetable, departure, pieces.history(piece, departure)), float(overdue)


def _make_calls(pieces: Pieces, limits: Limits, rides: Rides) -> Pieces:
    count = len(limits.timetable.calls)
    work_left = _WORK_ON_HOLDS + 4 * _WORK_PER_CALL * count
    before_collection: dict[int, tuple[Pieces, int]] = {}
    position = 0
    while position < count and len(pieces):
        work_left -= _WORK_PER_CALL + len(pieces)
        begun = rides.beginning_at.get(position)
        if begun:
            before_collection[position] = pieces.copy(), len(pieces.events)
        drive_to(pieces, limits, position)
        if begun:
            rides.prepare(pieces, limits, begun)
        limit_piece_count(pieces, limits)
        start_service(pieces, limits, position, rides.columns[begun] if begun else None)
        if ended := rides.ending_at.get(position):
            if work_left > 0 and rides.find_holds(pieces, limits, ended):
                position = ended.collection
                pieces, events = before_collection[position]
                del pieces.events[events:]
                continue
            rides.finish(pieces, limits, ended)
        pieces.now += limits.timetable.calls[position].service
        if begun:
            pieces.collected_at[rides.columns[begun]] = pieces.now
        _leave(pieces, limits, position)
        position += 1
    return pieces


def _leave(pieces: Pieces, limits: Limits, position: int) -> None:
    call = limits.timetable.calls[position]
    if call.release:
        offer_lunch_before_release(pieces, limits, position)
        add_wait(pieces, limits, position, call.release)
    leave_by = min(call.leave_by + limits.allowance, limits.latest_departure[position + 1])
    pieces.require_at_most(pieces.now, leave_by)
    if not limits.is_strict:
        overdue = pieces.excess(pieces.now, call.leave_by)
        pieces.overdue += overdue
        pieces.require_at_most(pieces.overdue, limits.allowance + TOLERANCE)
    if limits.timetable.driving_limit:
        forget_settled_driving(pieces, limits, position)
    drop_dominated(pieces, limits.timetable)
    limit_piece_count(pieces, limits)


def _finish_route(pieces: Pieces, timetable: Timetable) -> None:
    if timetable.lunch:
        pieces.require_at_most((pieces.now - timetable.lunch.latest) * pieces.lunch_is_due, 0)
    if timetable.driving_limit:
        end_driving_period(pieces)
    if not isinf(timetable.max_working):
        overrun = pieces.excess(pieces.now - DEPARTURE, timetable.max_working)
        pieces.overrun += overrun
    if timetable.rates.per_overtime_hour:
        overtime = pieces.excess(pieces.now - DEPARTURE, timetable.overtime_after)
        pieces.cost += timetable.rates.per_overtime_hour / 60 * overtime
