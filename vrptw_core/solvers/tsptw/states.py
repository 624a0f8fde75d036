"""Many partial tours as columns of numbers, and the removal of dominated ones."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

# With working time, a state has three criteria, and is compared with at most this many others.
_MAX_COMPARISONS = 6


@dataclass(frozen=True, kw_only=True)
class States:
    visited: NDArray[np.uint64]
    last: NDArray[np.int16]
    parent: NDArray[np.int32]
    time: NDArray[np.float64]
    """The earliest start at the last stop."""
    cost: NDArray[np.float64]
    busy: NDArray[np.float64]
    leave_by: NDArray[np.float64]
    """The last departure from the depot that is on time everywhere so far."""
    rest: NDArray[np.float64]
    """A lower bound on the cost of serving all the other stops."""
    load: NDArray[np.float64]

    @classmethod
    def at_depot(
        cls, *, words: int, time: float, leave_by: float, rest: float, dimensions: int
    ) -> Self:
        return cls(
            visited=np.zeros((1, words), np.uint64),
            last=np.zeros(1, np.int16),
            parent=np.zeros(1, np.int32),
            time=np.array([time]),
            cost=np.zeros(1),
            busy=np.zeros(1),
            leave_by=np.array([leave_by]),
            rest=np.array([rest]),
            load=np.zeros((1, dimensions)),
        )

    @classmethod
    def joined(cls, parts: Sequence["States"]) -> Self:
        return cls(
            **{name: np.concatenate([vars(p)[name] for p in parts]) for name in vars(parts[0])}
        )

    @property
    def working(self) -> NDArray[np.float64]:
        return np.maximum(self.busy, self.time - self.leave_by)

    def only(self, rows: NDArray[Any]) -> "States":
        return States(**{name: column[rows] for name, column in vars(self).items()})


def bit_sets(size: int) -> NDArray[np.uint64]:
    """For each node, the set that holds it alone."""
    nodes = np.arange(size)
    bits = np.zeros((size, size // 64 + 1), np.uint64)
    bits[nodes, nodes // 64] = np.uint64(1) << (nodes % 64).astype(np.uint64)
    return bits


def undominated(states: States, *, per_minute: float, last_opening: float) -> States:
    """Among states with the same last stop, drops those dominated by one with the same stops."""
    cost = states.cost + per_minute * states.working
    order = np.lexsort((cost, states.time, *states.visited.T))
    visited, cost = states.visited[order], cost[order]
    group = np.r_[0, (visited[1:] != visited[:-1]).any(axis=1).cumsum()]
    if not per_minute:
        # Lowering the ranks group by group lets one running minimum handle all groups exactly.
        ranks = np.unique(cost, return_inverse=True)[1] - group * len(cost)
        return states.only(order[np.r_[True, ranks[1:] < np.minimum.accumulate(ranks)[:-1]]])
    # Being able to run later saves waiting, but only until every window is open.
    latest = np.minimum(np.maximum(states.time, states.leave_by + states.busy), last_opening)
    measures = np.column_stack([cost, -latest[order]])
    while True:
        is_dominated = np.zeros(len(order), bool)
        for step in range(1, _MAX_COMPARISONS + 1):
            is_as_good = (measures[:-step] <= measures[step:]).all(axis=1)
            is_dominated[step:] |= is_as_good & (group[:-step] == group[step:])
        order, group, measures = order[~is_dominated], group[~is_dominated], measures[~is_dominated]
        if is_dominated.mean() < 0.05:
            return states.only(order)
