"""The visits that a relaxed route remembers, and so does not make again.

Memory starts small and grows where routes circle (Roberti and Mingozzi, 2014).
"""

from collections.abc import Iterator

import numpy as np

from ..search.kernels.layout import NONE, Array

_MOST, _LONGEST_CIRCLE = 24, 6


class Memory:
    """`near` and `rank` are those of a Network, and change in place."""

    def __init__(self, nearest: Array) -> None:
        visits, count = nearest.shape
        self.near = np.full((visits, _MOST), NONE, np.int32)
        self.near[:, :count] = nearest
        self.rank = np.full((visits, visits), NONE, np.int8)
        np.put_along_axis(self.rank, nearest, np.arange(count, dtype=np.int8), axis=1)

    def allows(self, route: tuple[int, ...]) -> bool:
        return all((self.rank[between, visit] == NONE).any() for visit, between in _circles(route))

    def forbid(self, route: tuple[int, ...]) -> bool:
        """Remembers enough to prevent its short circles. False if it cannot."""
        has_grown = False
        for visit, between in _circles(route):
            forgetful = [other for other in set(between) if self.rank[other, visit] == NONE]
            if len(between) < _LONGEST_CIRCLE and (self.near[forgetful, -1] == NONE).all():
                for other in forgetful:
                    rank = (self.near[other] != NONE).sum()
                    self.near[other, rank], self.rank[other, visit] = visit, rank
                    has_grown = True
        return has_grown


def _circles(route: tuple[int, ...]) -> Iterator[tuple[int, list[int]]]:
    """Each visit that is made again, and those made in between."""
    last_seen: dict[int, int] = {}
    for position, visit in enumerate(route):
        if visit in last_seen:
            yield visit, list(route[last_seen[visit] + 1 : position])
        last_seen[visit] = position
