"""Every route that could be part of a better plan, with its true cost."""

from dataclasses import dataclass, replace

import numpy as np

from ..interface import SolveOptions
from ..interrupt import stop_flag
from ..search.kernels.layout import (
    NEW_ROUTE,
    NEW_TRIP,
    NONE,
    SAME_TRIP,
    TOUR,
    UNASSIGNED,
    WHOLE,
    Array,
)
from ..search.worker import Worker
from .column_generation import Prices
from .kernels.enumeration import COLUMN, FRAME, SEEN, Enumeration, enumerate_routes
from .kernels.pricing import INCOMPLETE, LABEL, Network
from .labelling import FULL, Labeller
from .relaxation import Relaxation

_SEEN = 2**22
_MAX_STEPS = 40_000_000


@dataclass(frozen=True, kw_only=True)
class Pool:
    options: Array
    """[option, visit | pattern]."""
    kinds: Array
    costs: Array
    working: Array
    steps: Array
    """[route, position]: 2 × option + reload + 1, and 0 beyond the end."""
    unloads: Array

    def only(self, routes: Array) -> "Pool":
        each = {name: value[routes] for name, value in vars(self).items() if name != "options"}
        return replace(self, **each)

    def tours(self, visits: int) -> Array:
        """These routes as one plan, in the search's rows."""
        rows = {}
        for kind, steps in zip(self.kinds, self.steps, strict=True):
            for position, step in enumerate(steps[steps > 0] - 1):
                visit, pattern = self.options[step // 2]
                begins = NEW_ROUTE if position == 0 else NEW_TRIP if step % 2 else SAME_TRIP
                rows[visit] = (visit, kind, begins, pattern, WHOLE)
        unassigned = [
            (visit, NONE, NEW_ROUTE, 0, WHOLE) for visit in range(visits) if visit not in rows
        ]
        return np.array([*rows.values(), *unassigned], TOUR)


def enumerate_pool(
    relaxed: Relaxation, prices: Prices | None, upper_bound: float, run: SolveOptions
) -> Pool | None:
    """The routes, or None if there are too many for the time or the limit.

    Without prices, it enumerates every valid route.
    """
    patterns = relaxed.visits["patterns"].tolist()
    options = np.array([(v, p) for v, count in enumerate(patterns) for p in range(count)])
    room = min(int(run.parameters["max_routes"]), _MAX_STEPS // relaxed.size)
    gap = upper_bound - prices.bound + 1e-7 * (1 + abs(upper_bound)) if prices else np.inf
    labeller = Labeller(relaxed.size) if prices else None
    parts = []
    with stop_flag(run) as halt:
        for kind, net in enumerate(prices.networks if prices else relaxed.networks):
            work = _empty_enumeration(relaxed, net, options, room, gap)
            if labeller:
                if not (labels := labeller.label(net, FULL, halt, limit=gap)):
                    return None
                ends = labels.ends[np.lexsort((labels.ends["cost"], labels.ends["visit"]))]
                firsts = np.searchsorted(ends["visit"], np.arange(relaxed.size + 1))
                work = work._replace(finishes=ends, first_finish=firsts)
            worker = _with_an_empty_route(relaxed, kind)
            count = enumerate_routes(relaxed.instance, worker.state, net, work, halt)
            if count == INCOMPLETE or worker.status["cut_short"]:
                return None
            room -= count
            found = (work.columns, work.steps, work.unloads)
            parts.append((np.full(count, kind), *(array[:count].copy() for array in found)))
    kinds, columns, steps, unloads = map(np.concatenate, zip(*parts, strict=True))
    return Pool(
        options=options,
        kinds=kinds,
        costs=columns["cost"],
        working=columns["working"],
        steps=steps[:, : max(1, steps.any(axis=0).sum())],
        unloads=unloads,
    )


def _empty_enumeration(
    relaxed: Relaxation, net: Network, options: Array, room: int, gap: float
) -> Enumeration:
    size = relaxed.size
    return Enumeration(
        options=options,
        keys=np.random.default_rng(0).integers(2**63, size=len(options)),
        order=np.ascontiguousarray(net.cost[:, options[:, 0]].argsort(axis=1, kind="stable")),
        finishes=np.empty(0, LABEL),
        first_finish=np.empty(0, np.int64),
        gap=float(gap),
        frames=np.zeros(size + 2, FRAME),
        loads=np.zeros((size + 2, relaxed.instance.amounts.shape[1], 2)),
        seen=np.zeros(min(_SEEN, 4**size) if relaxed.is_comparable else 0, SEEN),
        slots=np.zeros(2 ** (room.bit_length() + 1), np.int32),
        columns=np.zeros(room, COLUMN),
        steps=np.zeros((room, size), np.int16),
        unloads=np.zeros((room, relaxed.instance.minimums.shape[1])),
    )


def _with_an_empty_route(relaxed: Relaxation, kind: int) -> Worker:
    worker, vehicle = Worker(relaxed.encoding, seed=0), relaxed.kinds[kind]
    worker.state.nodes["route"] = UNASSIGNED
    worker.state.routes["kind"][0] = kind
    ends = worker.state.nodes[relaxed.size : relaxed.size + 2]
    ends["place"] = vehicle["start"], vehicle["end"]
    return worker
