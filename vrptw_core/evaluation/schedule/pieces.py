"""All possible schedules of the first part of a route, as a table of linear pieces.

A piece is a range of departure times over which every quantity is linear in the departure time.
Each such line is stored as one complex number, `value at departure 0 + slope * 1j`. Lines can then
be added and scaled like ordinary numbers, and an ordinary number is a constant line.
"""

import itertools
from typing import Any, Literal, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .timetable import TOLERANCE

Lines = NDArray[Any]
"""One line, or one plain number, for each piece."""
Indices = NDArray[np.intp]
EventKind = Literal["drive", "arrive", "lunch", "driving break", "window", "serve"]

DEPARTURE = 1j
ZERO_SLOPE = 1e-9
"""A line with less slope than this does not depend on the departure."""
_JUST_ABOVE = 2 * TOLERANCE
_EVENT_STRIDE = 2**26
_columns = itertools.count(2)  # the first two hold the range of departures


class _Line:
    """A column of the table."""

    def __init__(self) -> None:
        self.index = next(_columns)

    def __get__(self, pieces: "Pieces", owner: type) -> Lines:
        return pieces.table[self.index]

    def __set__(self, pieces: "Pieces", value: ArrayLike) -> None:
        pieces.table[self.index] = value


class _Number(_Line):
    """A column whose value is constant within a piece."""

    def __get__(self, pieces: "Pieces", owner: type) -> Lines:
        return pieces.table[self.index].real


class _Event(NamedTuple):
    kind: EventKind
    values: Lines
    before: Lines


class Pieces:
    """Methods change the table in place, so a column must be read again after each of them."""

    # The state that the rest of the route depends on, together with the rides.
    now = _Line()
    driven = _Line()
    """The driving time since the last rest."""
    must_drive = _Line()
    """An early break is valid only if more than this is driven before the next rest."""
    lunch_is_due = _Number()

    # The criteria by which schedules are compared.
    overdue = _Line()
    overrun = _Line()
    """The time by which ride limits and the max working time are exceeded."""
    margin_used = _Line()
    cost = _Line()
    late = _Line()
    breaks = _Number()
    lunch_start = _Line()

    # Working values of the current step.
    to_drive = _Line()
    stretch_start = _Line()
    option = _Number()
    """The index of the chosen window, or of the traffic period."""
    wait_until = _Number()
    waited_at = _Number()
    """The position of the last call at which, or on the way to which, the vehicle waited."""
    last_event = _Number()

    _FIRST_RIDE = next(_columns)

    def __init__(self, table: Lines, events: list[_Event]) -> None:
        self.table = table
        self.events = events

    @classmethod
    def leaving(cls, first: float, last: float, *, rides_at_once: int) -> Self:
        pieces = cls(np.zeros((cls._FIRST_RIDE + 2 * rides_at_once, 1), complex), [])
        pieces.span[:, 0] = first, last
        pieces.now = DEPARTURE
        pieces.must_drive = -1
        pieces.last_event = -1
        return pieces

    def __len__(self) -> int:
        return self.table.shape[1]

    @property
    def span(self) -> Lines:
        """The first and the last departure of each piece."""
        return self.table[:2].real

    @property
    def collected_at(self) -> Lines:
        """For each ride in progress, when it began."""
        return self.table[self._FIRST_RIDE :: 2]

    @property
    def held_until(self) -> Lines:
        """For each ride in progress, until when its collection was held; 0 if it was not."""
        return self.table[self._FIRST_RIDE + 1 :: 2].real

    def ends(self, lines: Lines) -> Lines:
        """The values at the first and at the last departure."""
        return lines.real + lines.imag * self.span

    def copy(self) -> Self:
        return type(self)(self.table.copy(), self.events)

    def select(self, mask: Lines) -> Self:
        return type(self)(self.table.compress(mask, axis=1), self.events)

    def keep(self, indices: Indices) -> None:
        self.table = self.table.take(indices, axis=1)

    def add(self, *others: Self) -> None:
        if tables := [other.table for other in others if len(other)]:
            self.table = np.concatenate([self.table, *tables], axis=1)

    def require_at_most(self, lines: Lines, limit: Lines | float) -> None:
        """Keeps only the departures at which the lines are within the limit."""
        gap = lines - limit
        self._trim(gap, self.ends(gap) > TOLERANCE)

    def require_above(self, lines: Lines, limit: Lines | float) -> None:
        gap = lines - limit
        self._trim(gap - _JUST_ABOVE, self.ends(gap) <= TOLERANCE)

    def split_off_above(self, lines: Lines, limit: Lines | float) -> Self:
        """Moves the departures at which the lines are above the limit to a table of their own."""
        gap = lines - limit
        is_above = self.ends(gap) > TOLERANCE
        above = self.copy()
        above._trim(gap - _JUST_ABOVE, ~is_above)
        self._trim(gap, is_above)
        return above

    def excess(self, lines: Lines, limit: Lines | float) -> Lines:
        """max(0, lines - limit). A piece is cut in two where it crosses the limit."""
        gap = lines - limit
        ends = self.ends(gap)
        is_above = ends > TOLERANCE
        is_positive = is_above[0] | is_above[1]
        crossing = (is_positive & (np.minimum(ends[0], ends[1]) < -TOLERANCE)).nonzero()[0]
        excess = np.where(is_positive, gap, 0)
        if not len(crossing):
            return excess
        root = -gap.real[crossing] / gap.imag[crossing]
        rises = is_above[1, crossing].astype(np.intp)
        below = self.table.take(crossing, axis=1)
        below[rises, np.arange(len(crossing))] = root
        self.table[1 - rises, crossing] = root
        self.table = np.concatenate([self.table, below], axis=1)
        return np.concatenate([excess, np.zeros(len(crossing))])

    def branch(self, first: Indices, last: Indices, *, most: int) -> Indices:
        """Repeats each piece for its options `first` to `last`, and returns the option of each.

        If that would make more than `most` pieces, the options in the middle are left out.
        """
        wanted = counts = np.maximum(last - first + 1, 0)
        if wanted.sum() > most:
            counts = np.minimum(wanted, max(4, most // len(self)))
        source = np.arange(len(self)).repeat(counts)
        option = np.arange(len(source)) - (counts.cumsum() - counts)[source]
        if counts is not wanted:
            option += np.where(option >= counts[source] // 2, (wanted - counts)[source], 0)
        self.keep(source)
        return first[source] + option

    def record(self, kind: EventKind, values: Lines) -> None:
        """Records an event, so that the best schedule can be reconstructed at the end."""
        first = len(self.events) * _EVENT_STRIDE
        self.events.append(_Event(kind, values.copy(), self.last_event.copy()))
        self.last_event = np.arange(first, first + len(self))

    def history(self, piece: int, departure: float) -> list[tuple[EventKind, float]]:
        found = []
        link = int(self.last_event[piece])
        while link >= 0:
            number, row = divmod(link, _EVENT_STRIDE)
            event = self.events[number]
            line = complex(event.values[row])
            found.append((event.kind, line.real + line.imag * departure))
            link = int(event.before[row])
        return found[::-1]

    def _trim(self, gap: Lines, is_bad: Lines) -> None:
        """Moves each bad end to where `gap` is 0, and drops the pieces with two bad ends."""
        if not np.count_nonzero(is_bad):
            return
        moved = (is_bad[0] != is_bad[1]).nonzero()[0]
        if len(moved):
            span = self.span
            root = -gap.real[moved] / gap.imag[moved]
            root = np.minimum(np.maximum(root, span[0, moved]), span[1, moved])
            span[is_bad[1, moved].astype(np.intp), moved] = root
        is_lost = is_bad[0] & is_bad[1]
        if np.count_nonzero(is_lost):
            self.table = self.table.compress(~is_lost, axis=1)
