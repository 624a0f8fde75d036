"""Finds the routes of one kind of vehicle that cost less than a limit, at given prices."""

from dataclasses import dataclass

import numpy as np

from ..search.kernels.layout import EPSILON, Array
from .easing import is_timeless, ordered_by_load
from .grids import Grid, load_grid, time_grid
from .kernels.pricing import (
    INCOMPLETE,
    LABEL,
    RIVAL,
    WAITING,
    Floor,
    Labelling,
    Network,
    label_backward,
)
from .relaxation import NO_WAY

_LABELS, _RIVALS = 3_000_000, 5000


@dataclass(frozen=True, kw_only=True)
class Effort:
    """How closely labels are compared. All but `FULL` may miss routes, and so prove nothing."""

    bands: int
    """Of load."""
    nearest: int
    """How many of the remembered visits count."""
    legs: int | None = None
    """How many of the cheapest legs out of each visit are tried, if not all."""


FULL = Effort(bands=256, nearest=5)


@dataclass(frozen=True, kw_only=True)
class Labels:
    """The ends of routes. The next labelling overwrites them."""

    ends: Array
    whole: Array
    """The positions of those that are also whole routes within the limit, cheapest first."""
    costs: Array
    """Of those routes."""

    def visits(self, position: int) -> tuple[int, ...]:
        visits, visit, rest = [], self.ends["visit"], self.ends["rest"]
        while position:
            visits.append(int(visit[position]))
            position = rest[position]
        return tuple(visits)


class Labeller:
    def __init__(self, visits: int) -> None:
        self.labels, self.heap = np.empty(_LABELS, LABEL), np.empty(_LABELS, LABEL)
        self.rivals = np.empty((visits, _RIVALS), RIVAL)

    def label(self, net: Network, effort: Effort, halt: Array, limit: float = 0) -> Labels | None:
        """None if it ran out of room, or was halted."""
        by_time, by_load = (
            _floor(grid(net) if effort == FULL else None, net, halt)
            for grid in (time_grid, load_grid)
        )
        least = np.maximum(by_time.cost[:, -1], by_load.cost[:, -1]).clip(-NO_WAY / 4, NO_WAY)
        promise = np.ascontiguousarray(net.cost[:-1].T + least)
        before = promise.argsort(axis=1)
        bands_per_unit = _bands_per_unit(net, effort)
        shape = (len(net.near), int((net.capacity + EPSILON) * bands_per_unit) + 2)
        if is_timeless(net):
            net = ordered_by_load(net)
        work = Labelling(
            limit=float(limit),
            is_rough=effort != FULL,
            to_beat=np.full((2**effort.nearest, *shape), np.inf),
            cheapest_waiting=np.full(shape, np.array((np.inf, 0, 0), WAITING)),
            bands_per_unit=bands_per_unit,
            by_time=by_time,
            by_load=by_load,
            before=before,
            promise=np.take_along_axis(promise, before, axis=1),
            heap=self.heap,
            rivals=self.rivals,
            rival_counts=np.zeros(len(self.rivals), np.int32),
            labels=self.labels,
        )
        count = label_backward(net, work, halt)
        if count == INCOMPLETE:
            return None
        ends = self.labels[:count]
        costs = ends["cost"] + net.cost[-1, ends["visit"]]
        is_in_time = ends["latest"] >= net.opens[-1] + net.busy[-1, ends["visit"]] - EPSILON
        whole = np.flatnonzero(is_in_time & (costs < limit))
        whole = whole[costs[whole].argsort(kind="stable")]
        return Labels(ends=ends, whole=whole, costs=costs[whole])


def _floor(grid: Grid | None, net: Network, halt: Array) -> Floor:
    found = grid.floor(net.cost, halt) if grid else None
    return found or Floor(np.full((len(net.near), 1), -np.inf), 0.0, 0.0)


def _bands_per_unit(net: Network, effort: Effort) -> float:
    """One band is enough without load, or when labels are made in order of load."""
    if not net.load.any() or not net.capacity or is_timeless(net):
        return 0.0
    most = (effort.bands - 1e-3) / (net.capacity + EPSILON)
    if (net.load % 1 == 0).all() and net.load.max() < 1e15:
        return min(most, 1 / float(np.gcd.reduce(net.load.astype(int))))
    return most
