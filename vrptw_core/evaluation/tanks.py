"""Which compartment holds which load dimension."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from ..model import Compartment
from .schedule import TOLERANCE

Sizes = tuple[float, ...]
Assignment = tuple[int | None, ...]
"""For each tank, its dimension."""


def fill_tanks(sizes: Sizes, peaks: Sizes, names: Sequence[str]) -> tuple[Compartment, ...]:
    """A loading plan for each dimension's peak load.

    If none fits, one that holds most of it.
    """
    assignment = _assignment(sizes, peaks) or _largest_first(sizes, peaks)
    left = list(peaks)
    tanks = [Compartment(size=size, dimension=None, amount=0) for size in sizes]
    for tank in _by_size(sizes):
        dimension = assignment[tank]
        if dimension is not None and left[dimension] > TOLERANCE:
            amount = min(sizes[tank], left[dimension])
            left[dimension] -= amount
            tanks[tank] = Compartment(size=sizes[tank], dimension=names[dimension], amount=amount)
    return tuple(tanks)


def _by_size(sizes: Sizes) -> list[int]:
    return sorted(range(len(sizes)), key=lambda tank: -sizes[tank])


@lru_cache(maxsize=4096)
def _assignment(sizes: Sizes, peaks: Sizes) -> Assignment | None:
    """Finds an assignment with the least volume in use, if any. A set of tanks is a bit mask."""
    volume = np.zeros(1)
    for size in sizes:
        volume = np.concatenate([volume, volume + size])
    sets = np.arange(len(volume))
    loaded = [dimension for dimension, peak in enumerate(peaks) if peak > TOLERANCE]
    # holds[k] marks the sets that can hold the first k loaded dimensions.
    holds = [sets == 0]
    for dimension in loaded:
        least = np.where(holds[-1], volume, np.inf)
        for tank in range(len(sizes)):  # the least volume that they need within each set
            halves = least.reshape(-1, 2, 1 << tank)
            np.minimum(halves[:, 1], halves[:, 0], out=halves[:, 1])
        holds.append(volume - least >= peaks[dimension] - TOLERANCE)
        if not holds[-1].any():
            return None

    assignment: list[int | None] = [None] * len(sizes)
    within = len(volume) - 1
    for dimension, can_hold in zip(loaded[::-1], holds[::-1], strict=False):
        within = int(np.where(can_hold & (sets & within == sets), volume, np.inf).argmin())
        for tank in range(len(sizes)):
            if within >> tank & 1:
                assignment[tank] = dimension  # unless an earlier dimension takes it
    return tuple(assignment)


def _largest_first(sizes: Sizes, peaks: Sizes) -> Assignment:
    left = list(peaks)
    assignment: list[int | None] = [None] * len(sizes)
    for tank in _by_size(sizes):
        assignment[tank] = dimension = left.index(max(left))
        left[dimension] -= sizes[tank]
    return tuple(assignment)
