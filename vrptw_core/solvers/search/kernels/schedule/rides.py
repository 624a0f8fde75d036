"""Ride limits, and the waits before a collection that satisfy them.

A ride that is too long because of a wait on its way is fixed by holding the collection until a set
time. Each set of such holds is a row of `holds`, and gets its own search for a schedule.
"""

from ....jit import inline, kernel
from ..layout import EPSILON, NONE, Array, Row
from .labels import keep_at_most_zero, least


@inline
def are_possible(calls: Array) -> bool:
    """Whether every ride is within its limit if there is no waiting."""
    for index in range(len(calls)):
        call = calls[index]
        if call.origin != NONE:
            between = calls[call.origin + 1].least_left - calls[index + 1].least_left
            if between - call.service > call.max_ride + EPSILON:
                return False
    return True


@kernel
def _propose(calls: Array, holds: Array, status: Row, origin: int, hold: float) -> None:
    """Adds the current set of holds, with this one raised, unless that set is already known."""
    for row in range(status.holds):
        is_known = True
        for index in range(len(calls)):
            wanted = hold if index == origin else calls[index].hold
            is_known &= abs(holds[row, index] - wanted) <= EPSILON
        if is_known:
            return
    if status.holds == len(holds):
        status.cut_short = True
        return
    for index in range(len(calls)):
        holds[status.holds, index] = hold if index == origin else calls[index].hold
    status.holds += 1


@inline
def keep_limit(label: Row, calls: Array, holds: Array, status: Row) -> bool:
    """Checks the limit at the start of a delivery. A hold must be no longer than the ride needs."""
    call = calls[label.call]
    origin = calls[call.origin]
    excess = label.now - origin.departure - call.max_ride
    if label.last_wait > call.origin and least(label, -excess) < -EPSILON:
        _propose(calls, holds, status, call.origin, label.now.real - call.max_ride - origin.service)
    if origin.is_held and not keep_at_most_zero(label, -excess):
        return False
    return keep_at_most_zero(label, excess)
