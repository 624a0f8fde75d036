"""The cheapest ways to finish a route from each visit, at given prices.

These are ng-routes (Baldacci, Mingozzi and Roberti, 2011), labelled backward from the depot: a
label remembers only the near visits that it has made, so it may return to a far one. That includes
every real route, which is all that a lower bound needs.
"""

from typing import NamedTuple

import numpy as np

from ...jit import inline, kernel
from ...search.kernels.layout import EPSILON, NONE, Array, Row
from . import CACHE

LABEL = np.dtype(
    [(name, "f8") for name in ("cost", "latest", "load")]
    + [(name, "i4") for name in ("visit", "memory", "stops", "rest")]
)


class Network(NamedTuple):
    """One kind of vehicle under relaxed rules. The last row and column are its depot."""

    cost: Array  # [from, to], less the price of the visit gone to
    busy: Array  # [from, to]: the service, then the least drive
    opens: Array
    closes: Array
    load: Array
    near: Array  # [visit, rank]: the visits that a label there remembers, itself first
    rank: Array  # [visit, other]: the other's place among those, or NONE
    capacity: float
    stop_weight: int  # 0 if time alone keeps a route from circling for ever
    max_stops: int


@inline
def _push(labels: Array, heap: Array, size: int, label: int) -> None:
    while size and labels[heap[(size - 1) // 2]].latest < labels[label].latest:
        heap[size] = heap[(size - 1) // 2]
        size = (size - 1) // 2
    heap[size] = label


@inline
def _pop(labels: Array, heap: Array, size: int) -> int:
    """The label that can start latest. `size` is what remains afterwards."""
    top, moved, at = heap[0], heap[size], 0
    while 2 * at + 1 < size:
        child = 2 * at + 1
        if child + 1 < size and labels[heap[child + 1]].latest > labels[heap[child]].latest:
            child += 1
        if labels[heap[child]].latest <= labels[moved].latest:
            break
        heap[at], at = heap[child], child
    heap[at] = moved
    return int(top)


@kernel
def _is_dominated(kept: Array, count: int, new: Row, is_rough: bool) -> bool:
    """Kept labels can start no earlier than the new one, and are in order of cost."""
    for position in range(count):
        old = kept[position]
        if old.cost > new.cost + 1e-10:
            return False
        if is_rough or (
            old.load <= new.load and old.stops <= new.stops and old.memory & ~new.memory == 0
        ):
            return True
    return False


@CACHE.entry
def label_backward(
    net: Network,
    labels: Array,
    heap: Array,
    kept: Array,
    counts: Array,
    is_rough: bool,
    halt: Array,
) -> bool:
    """Fills `kept[visit]` in order of cost. False if it ran out of room or was halted.

    `is_rough` compares labels by cost and time alone, which finds good routes but proves nothing.
    """
    depot = len(counts)
    for visit in range(depot):
        counts[visit] = 0
    end = labels[0]
    end.visit, end.cost, end.latest, end.load, end.stops = depot, 0.0, net.closes[depot], 0.0, 0
    heap[0], size, made = 0, 1, 1
    while size:
        size -= 1
        index = _pop(labels, heap, size)
        label = labels[index]
        at = label.visit
        if at != depot:
            if _is_dominated(kept[at], counts[at], label, is_rough):
                continue
            if counts[at] == kept.shape[1]:
                return False
            slot = counts[at]
            while slot and kept[at, slot - 1].cost > label.cost:
                kept[at, slot] = kept[at, slot - 1]
                slot -= 1
            kept[at, slot] = label
            counts[at] += 1
        if halt[0] or made + depot > len(labels):
            return False
        for visit in range(depot):
            if (
                at != depot
                and net.rank[at, visit] != NONE
                and label.memory >> net.rank[at, visit] & 1
            ):
                continue
            new = labels[made]
            new.latest = min(net.closes[visit], label.latest - net.busy[visit, at])
            new.load, new.stops = label.load + net.load[visit], label.stops + net.stop_weight
            if (
                new.latest < net.opens[visit] - EPSILON
                or new.load > net.capacity + EPSILON
                or new.stops > net.max_stops
            ):
                continue
            new.visit, new.rest, new.memory = visit, index, 1
            new.cost = label.cost + net.cost[visit, at]
            for rank in range(1, net.near.shape[1]):
                other = net.near[visit, rank]
                there = NONE if at == depot else net.rank[at, other]
                is_made = there != NONE and label.memory >> there & 1
                if is_made or net.opens[other] > new.latest + EPSILON:  # cannot come before it
                    new.memory |= 1 << rank
            if not _is_dominated(kept[visit], counts[visit], new, is_rough):
                _push(labels, heap, size, made)
                size, made = size + 1, made + 1
    return True
