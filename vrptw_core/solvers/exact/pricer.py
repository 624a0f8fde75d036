"""Looks for the routes that given prices make profitable, with more or less effort."""

from dataclasses import dataclass

import numpy as np

from ..search.kernels.layout import Array
from .kernels.pricing import Network
from .labelling import FULL, Effort, Labeller
from .lagrange import Rows
from .memory import Memory
from .relaxation import NO_LEG, Trip

QUICK = Effort(bands=4, nearest=0, legs=12)
CAREFUL = Effort(bands=12, nearest=5, legs=20)
_COLUMNS = 25


@dataclass(frozen=True, kw_only=True)
class Pricing:
    bound: float
    """Valid only after full pricing. Otherwise it is an estimate, which may be too high."""
    columns: list[Trip]


class Pricer:
    def __init__(self, rows: Rows, networks: list[Network], plan: list[Trip]) -> None:
        self.rows, self.labeller = rows, Labeller(rows.visits)
        self.memory = Memory(rows.relaxed.instance.adjacent[:, : FULL.nearest + 1])
        self.networks = self.remembering(networks)
        self.useful_legs = rows.relaxed.legs_of(plan)
        """Always tried. Windows can make a costly leg useful, and without it the prices drift."""

    def remembering(self, networks: list[Network]) -> list[Network]:
        return [net._replace(near=self.memory.near, rank=self.memory.rank) for net in networks]

    def price(self, duals: Array, effort: Effort, halt: Array) -> Pricing | None:
        """Finds profitable routes. Returns None if it was halted, or ran out of memory."""
        parts, columns = [], []
        for kind, net in enumerate(self.rows.priced(self.networks, duals)):
            tried = self._with_few_legs(net, effort.legs) if effort.legs else net
            labels = self.labeller.label(tried, effort, halt)
            if labels is None:
                return None
            ends = labels.ends[labels.whole]
            parts.append((ends["visit"], labels.costs, ends["load"]))
            # One route for each first visit gives more variety than the cheapest of all.
            cheapest = np.sort(np.unique(ends["visit"], return_index=True)[1])[:_COLUMNS]
            columns += [(kind, labels.visits(at)) for at in labels.whole[cheapest]]
        if effort != QUICK:
            self.useful_legs |= self.rows.relaxed.legs_of(columns)
        firsts, reduced, loads = map(np.concatenate, zip(*parts, strict=True))
        return Pricing(bound=self.rows.bound(duals, firsts, reduced, loads), columns=columns)

    def _with_few_legs(self, net: Network, count: int) -> Network:
        between = net.cost[:-1, :-1]
        count = min(count, len(between) - 1)
        max_cost = np.partition(between, count, axis=1)[:, count, None]
        is_tried = np.pad(between <= max_cost, (0, 1), constant_values=True) | self.useful_legs
        return net._replace(cost=np.where(is_tried, net.cost, NO_LEG))
