"""A leg's driving time as a piecewise linear function of the route's departure time."""

import numpy as np

from ...model.clock import DAY
from ..drives import Drive
from .pieces import Indices, Lines, Pieces
from .timetable import TOLERANCE


def set_driving_time(pieces: Pieces, drive: Drive, *, most: int) -> None:
    """Sets `to_drive`. Pieces are cut at the breakpoints of the leg's driving time."""
    breakpoints = sorted({round(point, 7) % DAY for point in drive.breakpoints()})
    if not breakpoints:
        pieces.to_drive = drive.longest
        return
    edges = np.array([*breakpoints, DAY])
    day, time_of_day = np.divmod(pieces.ends(pieces.now) + TOLERANCE, DAY)
    periods = day.astype(np.intp) * len(breakpoints) + edges.searchsorted(time_of_day, "right") - 1
    first, last = periods.min(axis=0), periods.max(axis=0)
    period = first
    if np.count_nonzero(last - first):
        period = _cut_into_periods(pieces, edges, pieces.branch(first, last, most=most))
    day, part = np.divmod(period, len(breakpoints))
    # The first day has no delay left over from the night before. All later days are the same.
    kinds = part + len(breakpoints) * (day > 0)
    lines = np.zeros(2 * len(breakpoints), complex)
    for kind in np.bincount(kinds).nonzero()[0].tolist():
        is_later, at = divmod(kind, len(breakpoints))
        lines[kind] = _line(drive, DAY * is_later, float(edges[at]), float(edges[at + 1]))
    line = lines[kinds]
    pieces.to_drive = line.real + line.imag * (pieces.now - day * DAY)


def _cut_into_periods(pieces: Pieces, edges: Lines, period: Indices) -> Indices:
    count = len(edges) - 1
    pieces.option = period
    day, part = np.divmod(period, count)
    pieces.require_at_most(day * DAY + edges[part], pieces.now)
    day, part = np.divmod(pieces.option.astype(np.intp), count)
    # A delay can jump at midnight, so that moment belongs only to the new day.
    pieces.require_at_most(pieces.now, day * DAY + np.minimum(edges[part + 1], DAY - 2 * TOLERANCE))
    return pieces.option.astype(np.intp)


def _line(drive: Drive, midnight: float, begins: float, ends: float) -> complex:
    """The driving time between two breakpoints, as a linear function of the time of day."""
    step = (ends - begins) / 3
    early, late = begins + step, ends - step
    minutes = drive.arrival(midnight + early) - (midnight + early)
    slope = round((drive.arrival(midnight + late) - (midnight + late) - minutes) / step, 13)
    return complex(minutes - slope * early, slope)
