"""The steps of a label through one call: the drive, the choice of a window, and the service."""

from ....jit import inline
from ..layout import EPSILON, NONE, UNLIMITED, Array, Row
from . import breaks, rides
from .calls import deadline
from .labels import (
    ARRIVE,
    DEAD,
    DRIVE,
    RELEASE,
    SERVE,
    STRETCH,
    WAIT,
    WINDOW,
    at,
    is_positive,
    keep_at_most_zero,
    push,
)
from .traffic import arrival

# Far enough past a change in traffic to be clear of it, whatever the rounding.
_NUDGE = 1e-7


@inline
def _driving_in_traffic(stack: Array, status: Row, traffic: Row, call: Row) -> complex:
    """The driving time. The label keeps the departures for which that is one straight line."""
    label = stack[0]
    now, last = at(label.now, label.first), at(label.now, label.last)
    if last <= now + 2 * _NUDGE:
        return complex(arrival(traffic, call, now).time - now)
    piece = arrival(traffic, call, now + _NUDGE)
    if piece.until < last - _NUDGE:
        change = (piece.until - label.now.real) / label.now.imag
        push(stack, status).first = change
        label.last = change
    return complex(piece.time + piece.slope * (label.now - now - _NUDGE) - label.now)


@inline
def drive(stack: Array, status: Row, traffic: Row, vehicle: Row, call: Row) -> None:
    label, driving = stack[0], complex(call.drive)
    if traffic.model:
        driving = _driving_in_traffic(stack, status, traffic, call)
    label.driving += driving
    if vehicle.rest_minutes or breaks.wants_lunch(label, vehicle):
        label.to_drive = driving
        label.step = STRETCH
    else:
        label.now += driving + call.parking
        label.step = ARRIVE


@inline
def arrive(stack: Array, status: Row, vehicle: Row, call: Row, max_driving: float) -> None:
    label = stack[0]
    call.arrival = label.now
    label.window = 0
    label.step = WINDOW
    if vehicle.rest_minutes and call.max_ride < UNLIMITED and call.origin == NONE:
        label.until, label.then = -UNLIMITED, WINDOW
        breaks.offer_early_break(stack, status, vehicle, max_driving)


@inline
def _window(settings: Row, windows: Array, call: Row, number: int) -> tuple[float, float, float]:
    """A window's opening, the last start that keeps the margin, and the last that is not late."""
    opens, closes = call.opens, call.closes
    if call.windows:
        opens, closes = (
            windows[call.first_window + number, 0],
            windows[call.first_window + number, 1],
        )
    last = deadline(settings, call, closes)
    margin = 0.0 if call.task == NONE else settings.margin
    return opens, min(last, max(opens, last - margin)), last


@inline
def choose_window(stack: Array, status: Row, settings: Row, windows: Array, call: Row) -> None:
    label = stack[0]
    opens, target, last = _window(settings, windows, call, label.window)
    opens = max(opens, call.hold)
    if label.window + 1 < call.windows:
        if max(opens, at(label.now, label.first)) > last + settings.max_late + EPSILON:
            label.window += 1
            return
        if opens > target + EPSILON or is_positive(stack, status, label.now - target):
            push(stack, status).window += 1
    label.step, label.until, label.then = WAIT, opens, SERVE


@inline
def serve(
    stack: Array,
    status: Row,
    settings: Row,
    vehicle: Row,
    windows: Array,
    calls: Array,
    holds: Array,
) -> None:
    label = stack[0]
    call = calls[label.call]
    opens, target, last = _window(settings, windows, call, label.window)
    max_late = 0.0 if call.task == NONE else settings.max_late
    if not keep_at_most_zero(label, label.now - last - max_late):
        return
    is_late = max_late > 0 and is_positive(stack, status, label.now - last)
    has_margin = settings.margin > 0 and call.task != NONE
    uses_margin = has_margin and is_positive(stack, status, label.now - target)
    if call.origin != NONE and not rides.keep_limit(label, calls, holds, status):
        return
    if is_late:
        label.late += label.now - last
    if uses_margin:
        label.margin += label.now - target
    call.is_held = call.hold > opens + EPSILON and label.now == call.hold
    label.now += call.service
    call.departure = label.now
    if call.ready:
        label.step = RELEASE
        breaks.offer_lunch_before_release(stack, status, vehicle, call)
    else:
        label.call += 1
        label.step = DRIVE


@inline
def leave_depot(label: Row, call: Row) -> None:
    label.call += 1
    label.step = DRIVE if keep_at_most_zero(label, label.now - call.closes) else DEAD
