"""A leg's driving time as a line in the route's departure."""

import numpy as np

from ...model.clock import DAY
from ..drives import Drive
from .pieces import Indices, Lines, Pieces
from .timetable import TOLERANCE


def time_the_leg(pieces: Pieces, drive: Drive, *, most: int) -> None:
    """Sets `to_drive`. Pieces are cut where the leg's start passes a bend in its driving time."""
    bends = sorted({round(bend, 7) % DAY for bend in drive.bends()})
    if not bends:
        pieces.to_drive = drive.longest
        return
    edges = np.array([*bends, DAY])
    day, time_of_day = np.divmod(pieces.ends(pieces.now) + TOLERANCE, DAY)
    periods = day.astype(np.intp) * len(bends) + edges.searchsorted(time_of_day, "right") - 1
    first, last = periods.min(axis=0), periods.max(axis=0)
    period = first
    if np.count_nonzero(last - first):
        period = _cut_into_periods(pieces, edges, pieces.branch(first, last, most=most))
    day, part = np.divmod(period, len(bends))
    # The first day has no queue from the night before; all later days are alike.
    kinds = part + len(bends) * (day > 0)
    lines = np.zeros(2 * len(bends), complex)
    for kind in np.bincount(kinds).nonzero()[0].tolist():
        is_later, at = divmod(kind, len(bends))
        lines[kind] = _line(drive, DAY * is_later, float(edges[at]), float(edges[at + 1]))
    line = lines[kinds]
    pieces.to_drive = line.real + line.imag * (pieces.now - day * DAY)


def _cut_into_periods(pieces: Pieces, edges: Lines, period: Indices) -> Indices:
    count = len(edges) - 1
    pieces.option = period
    day, part = np.divmod(period, count)
    pieces.require_at_most(day * DAY + edges[part], pieces.now)
    day, part = np.divmod(pieces.option.astype(np.intp), count)
    # A delay can jump at midnight, so that moment belongs to the new day alone.
    pieces.require_at_most(pieces.now, day * DAY + np.minimum(edges[part + 1], DAY - 2 * TOLERANCE))
    return pieces.option.astype(np.intp)


def _line(drive: Drive, midnight: float, begins: float, ends: float) -> complex:
    """The driving time between two bends, as a line in the time of day."""
    step = (ends - begins) / 3
    early, late = begins + step, ends - step
    minutes = drive.arrival(midnight + early) - (midnight + early)
    slope = round((drive.arrival(midnight + late) - (midnight + late) - minutes) / step, 13)
    return complex(minutes - slope * early, slope)
