"""Column generation over relaxed routes: a lower bound, and a price for each visit."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ..interface import Run
from ..search.kernels.layout import EPSILON, NEW_ROUTE, NONE, Array
from ..watch import halting
from .kernels.pricing import LABEL, Network, label_backward
from .programmes import Programme, solve_linear
from .relaxation import NO_WAY, Relaxation

_LABELS, _LABELS_A_VISIT = 4_000_000, 20_000
_COLUMNS_A_ROUND = 40
_MOST_COLUMNS = 2500
# Prices are drawn this far toward the best so far, which damps their swings (Wentges, 1997).
_SMOOTHING = 0.6

Column = tuple[int, tuple[int, ...]]
"""A kind of vehicle and its visits."""


@dataclass(frozen=True, kw_only=True)
class Prices:
    """A plan costs at least `bound` plus the reduced cost, in `networks`, of any route in it."""

    bound: float
    networks: list[Network]


class Labeller:
    def __init__(self, visits: int) -> None:
        self.labels, self.heap = np.empty(_LABELS, LABEL), np.empty(_LABELS, np.int32)
        self.kept = np.empty((visits, _LABELS_A_VISIT), LABEL)
        self.counts = np.zeros(visits, np.int32)

    def label(self, net: Network, halt: Array, *, is_rough: bool = False) -> bool:
        return label_backward(net, self.labels, self.heap, self.kept, self.counts, is_rough, halt)

    def cheapest_routes(self, net: Network) -> Iterator[tuple[float, tuple[int, ...]]]:
        """After `label`: the routes of least reduced cost, a few for each first visit."""
        found = []
        for visit, count in enumerate(self.counts.tolist()):
            labels = self.kept[visit, :count]
            arrival = net.opens[-1] + net.busy[-1, visit]
            for label in labels[labels["latest"] >= arrival - EPSILON][:4]:
                found.append((float(net.cost[-1, visit] + label["cost"]), label))
        for reduced, label in sorted(found, key=lambda pair: pair[0])[:_COLUMNS_A_ROUND]:
            visits = [int(label["visit"])]
            while label["rest"]:
                label = self.labels[label["rest"]]
                visits.append(int(label["visit"]))
            yield reduced, tuple(visits)


class _Master:
    """Rows: each visit once, each group's vehicles, and the fewest routes that hold the load."""

    def __init__(self, relaxed: Relaxation) -> None:
        self.relaxed = relaxed
        self.sizes, self.groups = relaxed.encoding.fleet.sizes, relaxed.kinds["group"]
        needed = relaxed.is_possible.astype(float)
        self.low = np.r_[needed, np.full(len(self.sizes), -np.inf), relaxed.fewest_trips]
        self.high = np.r_[needed, self.sizes, np.inf]
        self.columns: dict[Column, tuple[float, Array]] = {}

    def add(self, kind: int, visits: tuple[int, ...]) -> bool:
        if (kind, visits) in self.columns:
            return False
        size = self.relaxed.size
        cost = self.relaxed.networks[kind].cost[(size, *visits), (*visits, size)].sum()
        rows = [*visits, size + self.groups[kind], len(self.low) - 1]
        self.columns[kind, visits] = cost, np.bincount(rows, minlength=len(self.low))
        return True

    def duals(self, run: Run) -> tuple[float, Array] | None:
        costs, columns = (np.array(part) for part in zip(*self.columns.values(), strict=True))
        answer = solve_linear(
            Programme(
                costs=costs, matrix=sparse.csc_array(columns.T), low=self.low, high=self.high
            ),
            run,
        )
        if answer is None:
            return None
        if len(costs) > _MOST_COLUMNS:
            keys = list(self.columns)
            for index in (costs - columns @ answer.duals).argsort()[_MOST_COLUMNS // 2 :]:
                del self.columns[keys[index]]
        duals = answer.duals.copy()
        duals[self.relaxed.size : -1] = np.minimum(duals[self.relaxed.size : -1], 0)
        duals[-1] = max(duals[-1], 0)
        return answer.bound, duals

    def priced(self, duals: Array) -> list[Network]:
        size, networks = self.relaxed.size, []
        for net, group in zip(self.relaxed.networks, self.groups, strict=True):
            cost = net.cost - np.r_[duals[:size], 0]
            cost[-1] -= duals[size + group] + duals[-1]
            networks.append(net._replace(cost=np.where(net.cost < NO_WAY, cost, NO_WAY)))
        return networks

    def bound(self, duals: Array, least_reduced: float) -> float:
        """Lagrange's: true for any prices, since a plan has only so many routes."""
        most_routes = min(int(self.sizes.sum()), self.relaxed.size)
        limits = np.where(np.isfinite(self.low), self.low, self.high)
        return float(duals @ limits + most_routes * min(least_reduced, 0))


def generate(relaxed: Relaxation, tours: Array, ceiling: float, run: Run) -> Prices | None:
    """`tours` makes every possible visit, and costs `ceiling`. None if time was too short."""
    master, labeller = _Master(relaxed), Labeller(relaxed.size)
    served = tours[tours["kind"] != NONE]
    for route in np.split(served, np.flatnonzero(served["begins"] == NEW_ROUTE)[1:]):
        master.add(int(route["kind"][0]), tuple(route["task"].tolist()))
    best: Prices | None = None
    centre: Array | None = None
    with halting(run) as halt:
        while not halt[0] and (solved := master.duals(run)):
            value, duals = solved
            centre = duals if centre is None else _SMOOTHING * centre + (1 - _SMOOTHING) * duals
            for prices, is_rough in ((centre, True), (duals, True), (duals, False)):
                networks, least, added = master.priced(prices), 0.0, 0
                for kind, net in enumerate(networks):
                    if not labeller.label(net, halt, is_rough=is_rough):
                        return best
                    for reduced, visits in labeller.cheapest_routes(net):
                        least = min(least, reduced)
                        added += reduced < -1e-9 * (1 + abs(value)) and master.add(kind, visits)
                if added:
                    break
            if not is_rough:
                bound = master.bound(duals, least)
                if not added or best is None or bound > best.bound:
                    best = Prices(bound=bound, networks=networks)
                if not added or bound >= ceiling - 1e-7 * abs(ceiling):
                    break
    return best
