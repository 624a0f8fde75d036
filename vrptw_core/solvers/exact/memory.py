"""The visits that a relaxed route remembers, and therefore does not repeat.

The memory starts small, and grows where routes have cycles (Roberti and Mingozzi, 2014).
"""

from collections.abc import Iterator

import numpy as np

from ..search.kernels.layout import NONE, Array

_MAX_REMEMBERED, _LONGEST_CYCLE = 24, 6


class Memory:
    """`near` and `rank` are those of a Network, and change in place."""

    def __init__(self, nearest: Array) -> None:
        visits, count = nearest.shape
        self.near = np.full((visits, _MAX_REMEMBERED), NONE, np.int32)
        self.near[:, :count] = nearest
        self.rank = np.full((visits, visits), NONE, np.int8)
        np.put_along_axis(self.rank, nearest, np.arange(count, dtype=np.int8), axis=1)

    def allows(self, route: tuple[int, ...]) -> bool:
        return all((self.rank[between, visit] == NONE).any() for visit, between in _cycles(route))

    def forbid(self, route: tuple[int, ...]) -> bool:
        """Extends the memory to prevent the route's short cycles. Returns False if it cannot."""
        has_grown = False
        for visit, between in _cycles(route):
            not_remembering = [other for other in set(between) if self.rank[other, visit] == NONE]
            if len(between) < _LONGEST_CYCLE and (self.near[not_remembering, -1] == NONE).all():
                for other in not_remembering:
                    rank = (self.near[other] != NONE).sum()
                    self.near[other, rank], self.rank[other, visit] = visit, rank
                    has_grown = True
        return has_grown


def _cycles(route: tuple[int, ...]) -> Iterator[tuple[int, list[int]]]:
    """Each repeated visit, with the visits made between its two occurrences."""
    last_seen: dict[int, int] = {}
    for position, visit in enumerate(route):
        if visit in last_seen:
            yield visit, list(route[last_seen[visit] + 1 : position])
        last_seen[visit] = position
