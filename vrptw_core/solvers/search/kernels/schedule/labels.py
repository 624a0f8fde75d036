"""Partial schedules, each for a whole range of departure times.

Over a label's range, from `first` to `last`, every quantity is a straight line in the departure.
A line is kept as a complex number, so that lines add like numbers: the real part is its value for
a departure at 0, and the imaginary part is its slope. Where a line would bend, the range is cut,
and the other piece goes on a stack. So does every alternative, such as a break taken here.
"""

from ....jit import inline
from ..layout import EPSILON, Array, Row

DEPARTURE = 1j

# What a label does next.
DRIVE, STRETCH, ARRIVE, WINDOW, WAIT, SERVE, RELEASE, LEAVE = range(8)
LUNCH, LUNCH_AFTER_WAITING, EARLY_BREAK, DEAD = range(8, 12)


@inline
def at(line: complex, departure: float) -> float:
    return line.real + line.imag * departure


@inline
def least(label: Row, line: complex) -> float:
    return min(at(line, label.first), at(line, label.last))


@inline
def push(stack: Array, status: Row) -> Row:
    """Copies the label being followed, which is the first, to the top of the stack."""
    row = status.labels + 1
    if row == len(stack) - 1:
        status.cut_short = True  # the last row is never read
    else:
        status.labels = row
    stack[row] = stack[0]
    return stack[row]


@inline
def is_positive(stack: Array, status: Row, line: complex) -> bool:
    """Whether the line is above 0. If only for some departures, the label keeps the later piece.

    The earlier piece repeats the current step, which must therefore have changed nothing yet.
    """
    label = stack[0]
    first, last = at(line, label.first), at(line, label.last)
    if max(first, last) <= EPSILON:
        return False
    if min(first, last) >= -EPSILON:
        return True
    root = -line.real / line.imag
    push(stack, status).last = root
    label.first = root
    return last > 0


@inline
def keep_at_most_zero(label: Row, line: complex) -> bool:
    """Narrows the range to where the line is at most 0. If that is nowhere, it drops the label."""
    first, last = at(line, label.first), at(line, label.last)
    if min(first, last) > EPSILON:
        label.step = DEAD
        return False
    if last > EPSILON:
        label.last = max(-line.real / line.imag, label.first)
    elif first > EPSILON:
        label.first = min(-line.real / line.imag, label.last)
    return True
