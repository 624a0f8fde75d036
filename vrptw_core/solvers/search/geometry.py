"""Finds which places are near each other, using only the travel matrices."""

from collections.abc import Sequence
from functools import reduce

import numpy as np

from .kernels.layout import Array

_BLOCK = 64
_ADJACENT = 100
_SMALLEST_CELL = 16


def finite(values: Array) -> Array:
    """The values, with every missing leg replaced by one far longer than the others."""
    is_missing = np.isinf(values)
    if not is_missing.any():
        return values
    return np.where(is_missing, 10 * values[~is_missing].max(initial=0) + 1, values)


def local_order(km: Array, places: Array) -> Array:
    """The places, sorted by repeated bisection so that near places are also near in memory."""
    if len(places) <= _SMALLEST_CELL:
        return places
    one_end = places[finite(km[places[0], places]).argmax()]
    from_one_end = finite(km[one_end, places])
    other_end = places[from_one_end.argmax()]
    across = from_one_end**2 - finite(km[other_end, places]) ** 2
    halves = np.array_split(places[across.argsort(kind="stable")], 2)
    return np.concatenate([local_order(km, half) for half in halves])


def reordered(matrices: Sequence[Array], order: Array) -> Array:
    """The matrices in one array, each with these rows and columns."""
    results = np.empty((len(matrices), len(order), len(order)))
    for matrix, result in zip(matrices, results, strict=True):
        for row, source in enumerate(order):
            np.take(matrix[source], order, out=result[row], mode="clip")
        np.fill_diagonal(result, 0)
    return results


def shortest(matrices: Array, origins: Array | int, destinations: Array) -> Array:
    """The legs between these places, each on the road profile for which it is shortest."""
    return np.asarray(matrices[:, origins, destinations].min(axis=0))


def is_symmetric(matrix: Array) -> bool:
    blocks = [slice(first, first + _BLOCK) for first in range(0, len(matrix), _BLOCK)]
    return all(
        np.array_equal(matrix[rows, columns], matrix[columns, rows].T)
        for at, rows in enumerate(blocks)
        for columns in blocks[at:]
    )


def constant_pace(km: Array, minutes: Array) -> float:
    """The minutes per km, if they are the same on every leg; otherwise 0."""
    if minutes is km:
        return 1.0
    farthest = km[0].argmax()
    if km[0, farthest] == 0 or np.isinf(km.max() + minutes.max()):
        return 0.0
    pace = float(minutes[0, farthest] / km[0, farthest])
    rows = zip(km, minutes, strict=True)
    is_constant = all(np.abs(row * pace - times).max() < 1e-10 for row, times in rows)
    return pace if is_constant else 0.0


def nearest(km: Array, places: Array) -> Array:
    """For each visit: itself, then the others by their distance on any road profile."""
    count = min(_ADJACENT, len(places))
    result = np.empty((len(places), count), np.int32)
    for first in range(0, len(places), _BLOCK):
        origins = places[first : first + _BLOCK]
        block = reduce(np.minimum, (matrix[origins].take(places, axis=1) for matrix in km))
        rows = np.arange(len(block))
        block[rows, first + rows] = -1
        chosen = np.argpartition(block, count - 1, axis=1)[:, :count]
        chosen.sort(axis=1)  # argpartition leaves ties in an order that depends on the processor
        ranks = np.take_along_axis(block, chosen, axis=1).argsort(axis=1, kind="stable")
        result[first : first + _BLOCK] = np.take_along_axis(chosen, ranks, axis=1)
    return result


def best_neighbours(
    adjacent: Array, minutes: Array, overall_windows: Array, service: Array
) -> Array:
    """Each visit's adjacent visits, ordered by how well the two follow each other in time.

    `minutes` is the drive to each of them. The measure is that of Vidal et al. (2013): the drive,
    plus a little for forced waiting and more for forced lateness, in the better direction.
    """
    others = adjacent[:, 1:]
    opens, closes = overall_windows[:, :1], overall_windows[:, 1:]
    mine = (opens, closes, service[:, None])
    theirs = (opens[others, 0], closes[others, 0], service[others])
    drive = finite(minutes[:, 1:])

    def time_penalty(first: tuple[Array, ...], second: tuple[Array, ...]) -> Array:
        waiting = np.maximum(second[0] - first[1] - first[2] - drive, 0)
        lateness = np.maximum(first[0] + first[2] + drive - second[1], 0)
        return np.asarray(0.2 * waiting + lateness)

    distance = drive + np.minimum(time_penalty(mine, theirs), time_penalty(theirs, mine))
    return np.take_along_axis(others, distance.argsort(axis=1, kind="stable"), axis=1)
