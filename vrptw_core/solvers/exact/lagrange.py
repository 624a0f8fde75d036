"""The rows that tie routes together, and the lower bound that any prices for them give."""

from collections import Counter

import numpy as np

from ..search.kernels.layout import Array
from .flows import Flows
from .kernels.pricing import Network
from .relaxation import NO_WAY, Relaxation


class Rows:
    """Each visit once, the least tolls, each group's trips, and the fewest trips in all.

    The row of tolls is a sum of capacity cuts. It makes circling among near visits pay less.
    """

    def __init__(self, relaxed: Relaxation, flows: Flows, scale: float) -> None:
        self.relaxed, self.visits, self.groups = relaxed, relaxed.size, relaxed.kinds["group"]
        self.scale = scale
        """The mean cost of a visit. Tolls are counted in it, so that one box suits all prices."""
        self.tolls = flows.tolls / scale
        self.boxed = self.visits + 1
        trips = np.zeros(len(relaxed.encoding.fleet.sizes))
        np.maximum.at(trips, self.groups, relaxed.kinds["max_trips"])
        trips = np.minimum(trips * relaxed.encoding.fleet.sizes, self.visits)
        needed = relaxed.is_possible.astype(float)
        least_tolls = flows.least_tolls / scale
        self.low = np.r_[needed, least_tolls, np.full(len(trips), -np.inf), relaxed.fewest_trips]
        self.high = np.r_[needed, np.inf, trips, np.inf]
        self.limits = np.where(np.isinf(self.low), self.high, self.low)
        self.most_trips = int(trips.sum())
        self.flow_prices = np.r_[flows.visit_prices, scale, np.zeros(len(trips)), flows.trip_price]

    def radial_prices(self, ceiling: float) -> Array:
        """A guess: a visit pays for its shortest legs, and by its load for the way out and back."""
        net, prices = self.relaxed.merged, np.zeros(len(self.low))
        shortest = np.sort(np.minimum(net.cost, net.cost.T)[:-1], axis=1)[:, :3]
        local = np.where(shortest < NO_WAY, shortest, 0).mean(axis=1)
        weights = net.load + (0.3 * net.load.mean() or 1)
        radial = weights * (net.cost[-1, :-1] + net.cost[:-1, -1]).clip(1e-9 * ceiling, ceiling)
        rest = 0.9 * ceiling - local.sum()
        prices[: self.visits][self.relaxed.is_possible] = local + rest * radial / radial.sum()
        return prices

    def entries(self, kind: int, visits: tuple[int, ...]) -> dict[int, float]:
        tolls = float(self.tolls[(self.visits, *visits), (*visits, self.visits)].sum())
        group = self.visits + 1 + int(self.groups[kind])
        return {**Counter(visits), self.visits: tolls, group: 1, len(self.low) - 1: 1}

    def cost(self, kind: int, visits: tuple[int, ...]) -> float:
        legs = (self.visits, *visits), (*visits, self.visits)
        return float(self.relaxed.networks[kind].cost[legs].sum())

    def with_valid_signs(self, duals: Array) -> Array:
        return duals.clip(
            np.where(np.isinf(self.high), 0, -np.inf), np.where(np.isinf(self.low), 0, np.inf)
        )

    def priced(self, networks: list[Network], duals: Array) -> list[Network]:
        priced = []
        for net, group in zip(networks, self.groups, strict=True):
            cost = net.cost - np.r_[duals[: self.visits], 0] - duals[self.visits] * self.tolls
            cost[-1] -= duals[self.visits + 1 + group] + duals[-1]
            priced.append(net._replace(cost=np.where(net.cost < NO_WAY, cost, NO_WAY)))
        return priced

    def bound(self, duals: Array, firsts: Array, reduced: Array, loads: Array) -> float:
        """Given the first visit, reduced cost and load of each route whose cost is negative.

        A route may be left out if another with the same first visit is no dearer and no heavier.
        A plan's routes cannot gain more than these do: they are only so many, their first visits
        differ, and together they carry only so much. `rate` is the price put on that last limit.
        """
        steepest = (-reduced[loads > 0] / loads[loads > 0]).max(initial=0)
        losses = []
        for rate in steepest * np.linspace(0, 1, 6):
            least = np.zeros(self.visits)
            np.minimum.at(least, firsts, reduced + rate * loads)
            losses.append(rate * self.relaxed.load.sum() - np.sort(least)[: self.most_trips].sum())
        return float(duals @ self.limits - min(losses))
