"""The integer program that chooses among enumerated routes, with every rule that links routes.

Its columns are the routes, followed by: an unserved visit, a chosen pattern, the shortfall of
intake at a depot on a day, and the highest and the lowest share of the work.
"""

import numpy as np
from scipy import sparse

from ..search.kernels.layout import Array
from .lp import LinearProgram
from .pool import Pool
from .relaxation import Relaxation


class Master:
    def __init__(self, relaxed: Relaxation, pool: Pool) -> None:
        self.relaxed, self.pool, self.routes = relaxed, pool, len(pool.costs)
        route, position = np.nonzero(pool.steps)
        option, ones = (pool.steps[route, position] - 1) // 2, np.ones(len(route))
        self.by_option = sparse.csr_array((ones, (option, route)), (len(pool.options), self.routes))
        self.by_visit = _grouping(pool.options[:, 0], relaxed.size) @ self.by_option
        self.needs = np.argwhere(relaxed.instance.minimums > 0)
        sizes = np.cumsum([0, relaxed.size, len(pool.options), len(self.needs), 2])
        self.left_out, self.chosen, self.lacking, self.shares = map(np.arange, sizes, sizes[1:])
        self.others = int(sizes[-1])
        self.blocks: list[tuple[sparse.csr_array, Array, Array]] = []
        self._cover_visits()
        self._keep_patterns()
        self._require_intake()
        if relaxed.settings["balance_weight"]:
            self._measure_spread()

    def add(
        self,
        routes: sparse.csr_array | Array | None = None,
        others: Array | None = None,
        *,
        low: float | Array = -np.inf,
        high: float | Array = np.inf,
    ) -> None:
        count = (routes if routes is not None else others).shape[0]  # type: ignore[union-attr]
        left = sparse.csr_array((count, self.routes) if routes is None else routes)
        right = sparse.csr_array((count, self.others) if others is None else others)
        rows = sparse.hstack([left, right], format="csr")
        self.blocks.append((rows, np.broadcast_to(low, count), np.broadcast_to(high, count)))

    def unit(self, columns: Array) -> Array:
        """A row for each of these other columns, with a 1 in it."""
        return np.eye(self.others)[columns]

    def program(self, costs: Array) -> LinearProgram:
        rows, low, high = zip(*self.blocks, strict=True)
        matrix = sparse.vstack(rows, format="csc")
        return LinearProgram(
            costs=costs, matrix=matrix, low=np.concatenate(low), high=np.concatenate(high)
        )

    @property
    def costs(self) -> Array:
        others = np.zeros(self.others)
        others[self.shares] = self.relaxed.settings["balance_weight"] * np.array([1, -1])
        return np.r_[self.pool.costs, others]

    @property
    def is_binary(self) -> Array:
        return np.r_[np.ones(self.routes, bool), np.isin(np.arange(self.others), self.chosen)]

    def service_measures(self) -> Array:
        """Rows over the other columns: the intake shortfall, then unserved visits by priority."""
        levels = _grouping(self.relaxed.visits["level"], self.relaxed.encoding.tasks.levels)
        return np.vstack([self.unit(self.lacking).sum(axis=0), levels @ self.unit(self.left_out)])

    def _cover_visits(self) -> None:
        self.add(self.by_visit, self.unit(self.left_out), low=1, high=1)
        sizes = self.relaxed.encoding.fleet.sizes
        self.add(_grouping(self.relaxed.kinds["group"][self.pool.kinds], len(sizes)), high=sizes)

    def _keep_patterns(self) -> None:
        visit, pattern = self.pool.options.T
        visits = self.relaxed.visits[visit]
        has_choice = np.flatnonzero(visits["patterns"] > 1)
        # The options of an order's first visit represent its patterns.
        leader = np.searchsorted(visit, visits["first_sibling"]) + pattern
        self.add(self.by_option[has_choice], -self.unit(self.chosen[leader[has_choice]]), high=0)
        for first in np.unique(visits["first_sibling"][has_choice]):
            self.add(others=self.unit(self.chosen[visit == first]).sum(0, keepdims=True), high=1)

    def _require_intake(self) -> None:
        homes = self.relaxed.kinds["depot"][self.pool.kinds]
        for lacking, (depot, day) in zip(self.unit(self.lacking), self.needs, strict=True):
            unloads = self.pool.unloads[:, day] * (homes == depot)
            self.add(
                unloads[None],
                lacking[None],
                low=self.relaxed.instance.minimums[depot, day],
            )

    def _measure_spread(self) -> None:
        carried = self.by_visit.T @ self.relaxed.visits["size"]
        shares = self.pool.working if self.relaxed.settings["balance_time"] else carried
        of_visit = self.by_visit @ sparse.diags_array(shares, shape=(self.routes, self.routes))
        highest, lowest = self.unit(self.shares)
        slack = shares.max(initial=0) * self.unit(self.left_out)
        self.add(of_visit, np.tile(-highest, (self.relaxed.size, 1)), high=0)
        self.add(of_visit, slack - lowest, low=0)
        self.add(others=(highest - lowest)[None], low=0)


def _grouping(groups: Array, count: int) -> sparse.csr_array:
    members = np.arange(len(groups))
    return sparse.csr_array((np.ones(len(groups)), (groups, members)), (count, len(groups)))
