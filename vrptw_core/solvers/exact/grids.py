"""Relaxed routes that respect only time windows, or only capacity, counted in whole steps."""

from dataclasses import dataclass

import numpy as np

from ..search.kernels.layout import EPSILON, UNLIMITED, Array
from .kernels.grid import CELL, Steps, sweep
from .kernels.pricing import CompletionBound, Network
from .relaxation import NO_LEG

_STEPS, _MAX_STEPS = 200, 1200


@dataclass(frozen=True, kw_only=True)
class Grid:
    steps: Steps
    origin: float
    steps_per_unit: float

    def completion_bound(self, cost: Array, halt: Array) -> CompletionBound | None:
        cells = np.empty((self.steps.last.max(initial=0) + 1, len(cost) - 1), CELL)
        if not sweep(cost, self.steps, cells, halt):
            return None
        return CompletionBound(cells["cost"].T.copy(), self.origin, self.steps_per_unit)


def time_grid(net: Network) -> Grid | None:
    """A grid over time, or None if the day is too long for steps as short as the shortest leg."""
    origin = float(net.opens.min())
    span = float(net.closes[:-1].max()) - origin
    step = min(span / _STEPS, net.busy[:-1, :-1].min() * (1 - 1e-9))
    if span > UNLIMITED / 2 or span >= step * _MAX_STEPS or span <= 0:
        return None
    of_leg = np.minimum(net.busy / step, 2 * _MAX_STEPS)
    of_leg[-1] += (net.opens[-1] - origin) / step
    first, last = (net.opens - origin) / step, (net.closes + 2 * EPSILON - origin) / step
    return Grid(steps=_whole(of_leg, first, last), origin=origin, steps_per_unit=1 / step)


def load_grid(net: Network) -> Grid | None:
    """A grid over load, or None if load is no limit or too many visits weigh almost nothing."""
    if not net.load.any() or net.capacity <= 0:
        return None
    step = net.capacity / _STEPS
    if (net.load % 1 == 0).all():
        step = np.ceil(step)  # whole loads lose less by rounding to whole steps
    weights = np.floor(net.load / step)
    # A visit lighter than one step still takes one, so the vehicle gets that many extra steps.
    spare = min(int((weights == 0).sum()), net.max_stops)
    if spare > _STEPS:
        return None
    of_leg = np.where(net.cost < NO_LEG, np.r_[weights.clip(1, 2 * _MAX_STEPS), 0], 2 * _MAX_STEPS)
    last = np.full(len(net.cost), (net.capacity + 2 * EPSILON) / step + spare)
    return Grid(
        steps=_whole(of_leg, np.zeros(len(last)), last),
        origin=-float(spare * step),
        steps_per_unit=float(1 / step),
    )


def _whole(of_leg: Array, first: Array, last: Array) -> Steps:
    return Steps(*(np.floor(part).astype(np.int32) for part in (of_leg, first[:-1], last[:-1])))
