"""The constraints that link routes, and the Lagrangian bound that any prices for them give."""

from collections import Counter

import numpy as np

from ..search.kernels.layout import Array
from .flows import Flows
from .kernels.pricing import Network
from .relaxation import NO_LEG, Relaxation


class Rows:
    """The constraints: each visit once, the capacity cuts, trips per group, and trips in total.

    The capacity cuts are summed into one row. It makes cycles among near visits less profitable.
    """

    def __init__(self, relaxed: Relaxation, flows: Flows, scale: float) -> None:
        self.relaxed, self.visits, self.groups = relaxed, relaxed.size, relaxed.kinds["group"]
        self.scale = scale
        """The mean cost per visit. Cut prices use this unit, so that one box suits all prices."""
        self.cut_duals = flows.cut_duals / scale
        self.boxed = self.visits + 1
        trips = np.zeros(len(relaxed.encoding.fleet.sizes))
        np.maximum.at(trips, self.groups, relaxed.kinds["max_trips"])
        trips = np.minimum(trips * relaxed.encoding.fleet.sizes, self.visits)
        needed = relaxed.is_possible.astype(float)
        min_cut_total = flows.min_cut_total / scale
        self.low = np.r_[needed, min_cut_total, np.full(len(trips), -np.inf), relaxed.fewest_trips]
        self.high = np.r_[needed, np.inf, trips, np.inf]
        self.limits = np.where(np.isinf(self.low), self.high, self.low)
        self.most_trips = int(trips.sum())
        self.flow_prices = np.r_[flows.visit_prices, scale, np.zeros(len(trips)), flows.trip_price]

    def radial_prices(self, upper_bound: float) -> Array:
        """Estimated prices: a visit's shortest legs, plus its share of the round trip by load."""
        net, prices = self.relaxed.merged, np.zeros(len(self.low))
        shortest = np.sort(np.minimum(net.cost, net.cost.T)[:-1], axis=1)[:, :3]
        local = np.where(shortest < NO_LEG, shortest, 0).mean(axis=1)
        weights = net.load + (0.3 * net.load.mean() or 1)
        radial = weights * (net.cost[-1, :-1] + net.cost[:-1, -1]).clip(
            1e-9 * upper_bound, upper_bound
        )
        rest = 0.9 * upper_bound - local.sum()
        prices[: self.visits][self.relaxed.is_possible] = local + rest * radial / radial.sum()
        return prices

    def entries(self, kind: int, visits: tuple[int, ...]) -> dict[int, float]:
        cut_duals = float(self.cut_duals[(self.visits, *visits), (*visits, self.visits)].sum())
        group = self.visits + 1 + int(self.groups[kind])
        return {**Counter(visits), self.visits: cut_duals, group: 1, len(self.low) - 1: 1}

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
            cost = net.cost - np.r_[duals[: self.visits], 0] - duals[self.visits] * self.cut_duals
            cost[-1] -= duals[self.visits + 1 + group] + duals[-1]
            priced.append(net._replace(cost=np.where(net.cost < NO_LEG, cost, NO_LEG)))
        return priced

    def bound(self, duals: Array, firsts: Array, reduced: Array, loads: Array) -> float:
        """The bound, given the first visit, reduced cost and load of each route of negative cost.

        A route may be left out if another with the same first visit has no more cost and no more
        load. A plan's routes cannot gain more than these do, because their number is limited, their
        first visits differ, and their total load is limited. `rate` is the price of that last
        limit.
        """
        steepest = (-reduced[loads > 0] / loads[loads > 0]).max(initial=0)
        losses = []
        for rate in steepest * np.linspace(0, 1, 6):
            least = np.zeros(self.visits)
            np.minimum.at(least, firsts, reduced + rate * loads)
            losses.append(rate * self.relaxed.load.sum() - np.sort(least)[: self.most_trips].sum())
        return float(duals @ self.limits - min(losses))
