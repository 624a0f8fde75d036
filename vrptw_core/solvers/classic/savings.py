"""The savings heuristic (Clarke and Wright, 1964), with time windows."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..interface import SolveOptions
from ..simple import EPSILON, SimpleProblem, Tour

# This covers every pair up to about 1,000 customers. Above that, each customer keeps its best
# pairs.
_MAX_PAIRS = 1_200_000
_CHUNK = 20_000


@dataclass(frozen=True, slots=True)
class _Chain:
    tour: Tour
    load: list[float]
    leaves_last: float
    latest_first: float


class _Chains:
    def __init__(self, case: SimpleProblem, max_wait: float) -> None:
        self.case, self.max_wait, self.capacity = case, max_wait, case.capacity.tolist()
        alone = [node for node in range(1, case.size) if case.is_feasible([node])]
        self.starting = {node: self._chain([node]) for node in alone}
        self.ending = dict(self.starting)

    def _chain(self, tour: Tour) -> _Chain:
        case = self.case
        leaves = case.earliest_starts([0, *tour])[-1] + case.service.item(tour[-1])
        load = case.demand[tour].sum(axis=0).tolist()
        return _Chain(tour, load, leaves, case.latest_starts([*tour, 0])[0])

    def join(self, last: int, first: int) -> _Chain | None:
        """Joins the route that ends in `last` to the one that starts with `first`, if it can."""
        head, tail = self.ending.get(last), self.starting.get(first)
        if head is None or tail is None or head is tail:
            return None
        arrival = head.leaves_last + self.case.minutes.item(last, first)
        loads = zip(head.load, tail.load, self.capacity, strict=True)
        if (
            arrival > tail.latest_first + EPSILON
            or self.case.opens.item(first) - arrival > self.max_wait
            or any(one + other > most + EPSILON for one, other, most in loads)
        ):
            return None
        del self.ending[last], self.starting[first]
        joined = self._chain(head.tour + tail.tour)
        self.starting[joined.tour[0]] = self.ending[joined.tour[-1]] = joined
        return joined


def savings(case: SimpleProblem, run: SolveOptions) -> list[Tour]:
    chains = _Chains(case, float(run.parameters["max_wait"]))
    pairs = _by_falling_saving(case, float(run.parameters["lambda"]), run)
    if run.parameters["mode"] == "parallel":
        for last, first in _until_over(pairs, run):
            chains.join(last, first)
        return [chain.tour for chain in chains.starting.values()]
    return _one_at_a_time(chains, pairs, run)


def _by_falling_saving(case: SimpleProblem, weight: float, run: SolveOptions) -> NDArray[np.int32]:
    lasts, firsts, gains = [np.empty(0, np.int32)], [np.empty(0, np.int32)], [np.empty(0)]
    most = _MAX_PAIRS // case.size
    leaves = np.maximum(case.opens, case.opens[0] + case.minutes[0]) + case.service
    for last in range(1, case.size):
        if run.is_over:
            break
        fits = leaves[last] + case.minutes[last] <= case.closes + EPSILON
        fits &= np.isfinite(case.km[last] + case.km[0] + case.km[last, 0])
        fits[[0, last]] = False
        options = np.flatnonzero(fits).astype(np.int32)
        gain = case.km[last, 0] + case.km[0, options] - weight * case.km[last, options]
        kept = np.flatnonzero(gain >= -EPSILON)
        if len(kept) > most:
            kept = np.sort(kept[np.argpartition(-gain[kept], most)[:most]])
        lasts.append(np.full(len(kept), last, np.int32))
        firsts.append(options[kept])
        gains.append(gain[kept])
    order = np.argsort(np.concatenate(gains), kind="stable")[::-1]
    return np.column_stack([np.concatenate(lasts)[order], np.concatenate(firsts)[order]])


def _until_over(pairs: NDArray[np.int32], run: SolveOptions) -> Iterator[tuple[int, int]]:
    for begin in range(0, len(pairs), _CHUNK):
        if run.is_over:
            return
        yield from zip(*pairs[begin : begin + _CHUNK].T.tolist(), strict=True)


def _one_at_a_time(chains: _Chains, pairs: NDArray[np.int32], run: SolveOptions) -> list[Tour]:
    """Starts a route from the best saving left, and grows it at both ends until nothing fits."""
    size = chains.case.size
    ranks = []  # for each side of a pair and each node, the rows of `pairs` that contain it
    for side in pairs.T:
        bounds = np.bincount(side, minlength=size).cumsum()
        ranks.append(np.split(side.argsort(kind="stable"), bounds[:-1]))
    is_free, finished = np.ones(size, bool), []
    for pair in _until_over(pairs, run):
        chain = chains.join(*pair)
        while chain:
            tour, is_free[chain.tour] = chain.tour, False
            onward, backward = ranks[0][tour[-1]], ranks[1][tour[0]]
            both = np.r_[onward[is_free[pairs[onward, 1]]], backward[is_free[pairs[backward, 0]]]]
            joins = (chains.join(*option) for option in pairs[np.sort(both)].tolist())
            chain = next(filter(None, joins), None)
            if chain is None:
                finished.append(tour)
                del chains.starting[tour[0]], chains.ending[tour[-1]]
    return finished + [chain.tour for chain in chains.starting.values()]
