"""Which window a call uses, and how late it starts."""

import numpy as np

from .driving_breaks import add_wait
from .limits import Limits
from .pieces import Lines, Pieces
from .timetable import TOLERANCE, Call


def start_service(pieces: Pieces, limits: Limits, position: int, ride: int | None) -> None:
    """Moves `now` to the start of service. `ride` is the column of a ride that begins here."""
    call = limits.timetable.calls[position]
    windows = _Windows(call, limits.allowance)
    pieces.option = 0
    if len(call.windows) > 1:
        _choose_window(pieces, windows, ride, most=limits.max_branches)
        pieces.record("window", pieces.option)
    if ride is None:
        begins = windows.opens[_chosen(pieces)]
    else:
        _drop_useless_holds(pieces, windows, ride)
        begins = np.maximum(windows.opens[_chosen(pieces)], pieces.held_until[ride])
    add_wait(pieces, limits, position, begins)
    pieces.require_at_most(pieces.now, windows.last_start[_chosen(pieces)])
    if call.max_late:
        late = pieces.excess(pieces.now, windows.deadline[_chosen(pieces)])
        pieces.late += late
        pieces.cost += limits.timetable.cost_per_late_min * late
    if call.margin:
        used = pieces.excess(pieces.now, windows.target[_chosen(pieces)])
        pieces.margin_used += used
    if not limits.is_strict:
        overdue = pieces.excess(pieces.now, windows.deadline[_chosen(pieces)] + call.max_late)
        pieces.overdue += overdue
    pieces.record("serve", pieces.now)


class _Windows:
    """A call's windows as arrays."""

    def __init__(self, call: Call, allowance: float) -> None:
        self.opens = np.array([window[0] for window in call.windows], float)
        self.deadline = np.array([call.deadline(window) for window in call.windows], float)
        self.target = np.array([call.target(window) for window in call.windows], float)
        self.last_start = self.deadline + call.max_late
        if allowance:
            self.last_start[self.deadline.argmax()] += allowance

    def passed_after(self) -> Lines:
        """For each window, the time after which a vehicle is too late for all earlier windows."""
        on_time_until = np.where(self.opens <= self.target + TOLERANCE, self.target, -1)
        return np.maximum.accumulate(np.concatenate([[-1], on_time_until[:-1]]))


def _chosen(pieces: Pieces) -> Lines:
    return pieces.option.astype(np.intp)


def _ready(pieces: Pieces, ride: int | None) -> Lines:
    if ride is None:
        return pieces.now
    return np.where(pieces.held_until[ride] > 0, pieces.held_until[ride], pieces.now)


def _choose_window(pieces: Pieces, windows: _Windows, ride: int | None, *, most: int) -> None:
    passed_after = windows.passed_after()
    ready = pieces.ends(_ready(pieces, ride))
    first = np.maximum.accumulate(windows.last_start).searchsorted(ready.min(axis=0) - TOLERANCE)
    last = passed_after.searchsorted(ready.max(axis=0) - TOLERANCE) - 1
    chosen = pieces.branch(first, last, most=most)
    pieces.option = chosen
    pieces.require_above(_ready(pieces, ride), passed_after[chosen])


def _drop_useless_holds(pieces: Pieces, windows: _Windows, ride: int) -> None:
    """A hold that ends before its window opens has no effect except skipping earlier windows."""
    held_until = pieces.held_until[ride]
    chosen = _chosen(pieces)
    is_over = (held_until > 0) & (held_until <= windows.opens[chosen] + TOLERANCE)
    held_until[is_over] = 0
    pieces.require_at_most(np.where(is_over, pieces.now - windows.passed_after()[chosen], 0), 0)
