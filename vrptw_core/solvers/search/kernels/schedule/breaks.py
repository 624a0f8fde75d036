"""Lunch, driving breaks, and the waits that a driving break may fill."""

import math

from ....jit import inline
from ..layout import EPSILON, UNLIMITED, Array, Row
from .labels import (
    ARRIVE,
    DEPARTURE,
    EARLY_BREAK,
    LUNCH,
    LUNCH_AFTER_WAITING,
    RELEASE,
    STRETCH,
    WAIT,
    at,
    is_positive,
    keep_at_most_zero,
    least,
    push,
)


@inline
def rest(label: Row, vehicle: Row) -> bool:
    """Resets the driving time.

    Returns False if that makes the early break before it unnecessary.
    """
    together = label.before_rest + label.since_rest
    if label.owes_driving and not keep_at_most_zero(
        label, vehicle.rest_after + 4 * EPSILON - together
    ):
        return False
    label.since_rest = 0.0
    label.owes_driving = False
    return True


@inline
def wants_lunch(label: Row, vehicle: Row) -> bool:
    return bool(vehicle.lunch_minutes > 0 and not label.had_lunch)


@inline
def _is_lunch_a_rest(vehicle: Row) -> bool:
    return bool(vehicle.rest_minutes > 0 and vehicle.lunch_minutes >= vehicle.rest_minutes)


@inline
def least_still_due(label: Row, vehicle: Row, driving: float, is_lunch_due: bool) -> float:
    """The minimum minutes of breaks, or of equally long waits, that the remaining driving needs."""
    lunch = vehicle.lunch_minutes if is_lunch_due and not label.had_lunch else 0.0
    if not vehicle.rest_minutes:
        return float(lunch)
    rests = math.floor(
        (least(label, label.since_rest) + driving - 4 * EPSILON) / vehicle.rest_after
    )
    rests -= lunch > 0 and _is_lunch_a_rest(vehicle)
    return float(lunch + max(rests, 0) * vehicle.rest_minutes)


@inline
def _stretch(label: Row, vehicle: Row) -> complex:
    """The driving up to the arrival, or up to a forced break."""
    return complex(vehicle.rest_after - label.since_rest if label.is_forced else label.to_drive)


@inline
def _advance(label: Row, call: Row, driving: complex) -> None:
    label.now += driving + (0.0 if label.is_forced else call.parking)
    label.to_drive -= driving
    label.since_rest += driving
    label.step = STRETCH if label.is_forced else ARRIVE


@inline
def drive_stretch(stack: Array, status: Row, vehicle: Row, call: Row) -> None:
    label = stack[0]
    label.is_forced = vehicle.rest_minutes > 0 and is_positive(
        stack, status, label.since_rest + label.to_drive - vehicle.rest_after
    )
    if wants_lunch(label, vehicle):
        if at(label.now, label.first) <= vehicle.lunch_latest + EPSILON:
            push(stack, status).step = LUNCH
        elif not keep_at_most_zero(label, vehicle.lunch_latest - DEPARTURE):
            return
    _advance(label, call, _stretch(label, vehicle))
    if label.is_forced and rest(label, vehicle):
        label.now += vehicle.rest_minutes


@inline
def _wait_for_lunch(label: Row, vehicle: Row, afterwards: int) -> None:
    label.had_lunch = True
    label.after_lunch = afterwards
    label.step, label.until, label.then = WAIT, vehicle.lunch_earliest, LUNCH_AFTER_WAITING


@inline
def offer_lunch_before_release(stack: Array, status: Row, vehicle: Row, call: Row) -> None:
    if wants_lunch(stack[0], vehicle) and vehicle.lunch_earliest < call.ready:
        with_lunch = push(stack, status)
        _wait_for_lunch(with_lunch, vehicle, RELEASE)
        keep_at_most_zero(with_lunch, with_lunch.now - call.ready)


@inline
def take_lunch(stack: Array, status: Row, vehicle: Row, call: Row) -> None:
    """Takes lunch during a stretch of driving, or after a wait at its end."""
    label = stack[0]
    if not keep_at_most_zero(label, label.now - vehicle.lunch_latest):
        return
    driving, afterwards = _stretch(label, vehicle), 0j
    end = label.now + driving + (0.0 if label.is_forced else call.parking)
    is_early = is_positive(stack, status, vehicle.lunch_earliest - end)
    beyond = label.now + driving - vehicle.lunch_latest
    if _is_lunch_a_rest(vehicle) and is_positive(stack, status, beyond):
        afterwards = beyond
    _advance(label, call, driving)
    label.had_lunch = True
    if is_early:
        _wait_for_lunch(label, vehicle, label.step)
        return
    label.now += vehicle.lunch_minutes
    label.since_rest -= afterwards
    if _is_lunch_a_rest(vehicle) and rest(label, vehicle):
        label.since_rest = afterwards


@inline
def lunch_after_waiting(label: Row, vehicle: Row) -> None:
    label.step = label.after_lunch
    if keep_at_most_zero(label, label.now - vehicle.lunch_latest):
        label.now += vehicle.lunch_minutes
        if _is_lunch_a_rest(vehicle):
            rest(label, vehicle)


@inline
def offer_early_break(stack: Array, status: Row, vehicle: Row, max_driving: float) -> None:
    """Adds the alternative of resting now, if the driving still to come could need it."""
    label = stack[0]
    driven = max(at(label.since_rest, label.first), at(label.since_rest, label.last))
    if driven > EPSILON and driven + max_driving > vehicle.rest_after:
        push(stack, status).step = EARLY_BREAK


@inline
def _wait_until(label: Row) -> None:
    label.waiting += label.until - label.now
    label.now = label.until
    label.last_wait = label.call


@inline
def wait(stack: Array, status: Row, vehicle: Row, max_driving: float) -> None:
    label = stack[0]
    if not is_positive(stack, status, label.until - label.now):
        label.step = label.then
        return
    is_rest = False
    if vehicle.rest_minutes:
        is_rest = not is_positive(stack, status, vehicle.rest_minutes - label.until + label.now)
        if not is_rest or vehicle.per_waiting_min:
            offer_early_break(stack, status, vehicle, max_driving)
    label.step = label.then
    _wait_until(label)
    if is_rest:
        rest(label, vehicle)


@inline
def take_early_break(stack: Array, status: Row, vehicle: Row) -> None:
    label = stack[0]
    is_short = label.until > -UNLIMITED and is_positive(
        stack, status, label.until - label.now - vehicle.rest_minutes
    )
    driven = label.since_rest
    label.step = label.then
    if rest(label, vehicle):
        label.before_rest = driven
        label.owes_driving = True
        label.now += vehicle.rest_minutes
        if is_short:
            _wait_until(label)


@inline
def may_end(stack: Array, status: Row, vehicle: Row) -> bool:
    """Whether the route may end here.

    A route without lunch must begin after the lunch window has closed, or end before it does.
    """
    label = stack[0]
    if not wants_lunch(label, vehicle) or label.first >= vehicle.lunch_latest - EPSILON:
        return True
    if label.last >= vehicle.lunch_latest - EPSILON:
        push(stack, status).first = min(vehicle.lunch_latest, label.last)
    return keep_at_most_zero(label, label.now - vehicle.lunch_latest)
