"""Finds the routes of one kind of vehicle that cost less than a limit, at given prices."""

from dataclasses import dataclass

import numpy as np

from ..search.kernels.layout import EPSILON, Array
from .grids import Grid, load_grid, time_grid
from .kernels.pricing import (
    INCOMPLETE,
    KEPT_LABEL,
    LABEL,
    WAITING,
    CompletionBound,
    Labelling,
    Network,
    label_backward,
)
from .relaxation import NO_LEG
from .simplification import has_no_deadlines, ordered_by_load

_LABELS, _KEPT_LABELS = 3_000_000, 5000


@dataclass(frozen=True, kw_only=True)
class Effort:
    """How closely labels are compared. All but `FULL` may miss routes, and so prove nothing."""

    bands: int
    """The number of bands into which load is divided."""
    nearest: int
    """How many of the remembered visits are compared."""
    legs: int | None = None
    """How many of the cheapest legs out of each visit are tried, if not all."""


FULL = Effort(bands=256, nearest=5)


@dataclass(frozen=True, kw_only=True)
class Labels:
    """The final parts of routes. The next labelling overwrites them."""

    ends: Array
    whole: Array
    """The positions of the labels that are also whole routes within the limit, cheapest first."""
    costs: Array
    """The costs of those routes."""

    def visits(self, position: int) -> tuple[int, ...]:
        visits, visit, rest = [], self.ends["visit"], self.ends["rest"]
        while position:
            visits.append(int(visit[position]))
            position = rest[position]
        return tuple(visits)


class Labeller:
    def __init__(self, visits: int) -> None:
        self.labels, self.heap = np.empty(_LABELS, LABEL), np.empty(_LABELS, LABEL)
        self.undominated = np.empty((visits, _KEPT_LABELS), KEPT_LABEL)

    def label(self, net: Network, effort: Effort, halt: Array, limit: float = 0) -> Labels | None:
        """Runs the labelling. Returns None if it ran out of memory, or was halted."""
        by_time, by_load = (
            _completion_bound(grid(net) if effort == FULL else None, net, halt)
            for grid in (time_grid, load_grid)
        )
        least = np.maximum(by_time.cost[:, -1], by_load.cost[:, -1]).clip(-NO_LEG / 4, NO_LEG)
        min_cost_via = np.ascontiguousarray(net.cost[:-1].T + least)
        before = min_cost_via.argsort(axis=1)
        bands_per_unit = _bands_per_unit(net, effort)
        shape = (len(net.near), int((net.capacity + EPSILON) * bands_per_unit) + 2)
        if has_no_deadlines(net):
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
            min_cost_via=np.take_along_axis(min_cost_via, before, axis=1),
            heap=self.heap,
            undominated=self.undominated,
            undominated_counts=np.zeros(len(self.undominated), np.int32),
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


def _completion_bound(grid: Grid | None, net: Network, halt: Array) -> CompletionBound:
    found = grid.completion_bound(net.cost, halt) if grid else None
    return found or CompletionBound(np.full((len(net.near), 1), -np.inf), 0.0, 0.0)


def _bands_per_unit(net: Network, effort: Effort) -> float:
    """One band is enough without load, or when labels are made in order of load."""
    if not net.load.any() or not net.capacity or has_no_deadlines(net):
        return 0.0
    most = (effort.bands - 1e-3) / (net.capacity + EPSILON)
    if (net.load % 1 == 0).all() and net.load.max() < 1e15:
        return min(most, 1 / float(np.gcd.reduce(net.load.astype(int))))
    return most
