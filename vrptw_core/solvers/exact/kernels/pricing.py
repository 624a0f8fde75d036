"""The cheapest ways to finish a route from each visit, at given prices.

These are ng-routes (Baldacci, Mingozzi and Roberti, 2011), labelled backward from the depot: a
label remembers only the near visits that it has made, so it may return to a far one. They include
every real route, which is all that a lower bound needs.
"""

from typing import NamedTuple

import numpy as np

from ...by_reference import by_reference
from ...jit import inline
from ...search.kernels.layout import EPSILON, NONE, Array, Row
from . import CACHE

LABEL = np.dtype(
    [(name, "f8") for name in ("cost", "latest", "load")]
    + [(name, "i4") for name in ("visit", "memory", "stops", "rest")]
)
KEPT_LABEL = np.dtype([("cost", "f8"), ("load", "f8"), ("memory", "i4"), ("stops", "i4")])
WAITING = np.dtype([("cost", "f8"), ("latest", "f8"), ("load", "f8")])
INCOMPLETE = -1


class Network(NamedTuple):
    """One kind of vehicle under relaxed rules. The last row and column are its depot."""

    cost: Array  # [from, to], minus the price of the destination
    busy: Array  # [from, to]: the service time plus the minimum driving time
    opens: Array
    closes: Array
    load: Array
    near: Array  # [visit, rank]: the visits that a label there remembers, itself first; then NONE
    rank: Array  # [visit, other]: the other's place among those, or NONE
    capacity: float
    stop_weight: int  # 0 if time alone prevents endless cycles
    max_stops: int


class CompletionBound(NamedTuple):
    """A lower bound on the cost of reaching a visit, by the amount of a resource used."""

    cost: Array  # [visit, step]
    origin: float
    steps_per_unit: float


class Labelling(NamedTuple):
    """The inputs of a labelling other than the network, its scratch space, and its outputs."""

    limit: float  # only routes that cost less are of interest
    is_rough: bool  # labels are compared only by `to_beat`: quick, but it proves nothing
    by_time: CompletionBound
    by_load: CompletionBound
    before: Array  # [visit, rank]: the visits that can come before it, most promising first
    min_cost_via: Array  # [visit, rank]: the minimum cost of reaching it via that visit
    heap: Array  # labels that have not been extended yet
    to_beat: Array  # [memory of the nearest, visit, band of load]: a label must cost less
    cheapest_waiting: Array  # [visit, band of load]: keeps most useless labels out of the heap
    bands_per_unit: float
    undominated: (
        Array  # [visit, rank]: the labels that `to_beat` cannot represent, in order of cost
    )
    undominated_counts: Array
    labels: Array


@inline
def _comes_first(one: Row, other: Row) -> bool:
    is_tied = one.latest == other.latest
    return bool((one.latest > other.latest) | (is_tied & (one.cost < other.cost)))


@inline
def _push(heap: Array, size: int, label: Row) -> None:
    while size and _comes_first(label, heap[(size - 1) // 2]):
        heap[size] = heap[(size - 1) // 2]
        size = (size - 1) // 2
    heap[size] = label


@inline
def _drop_top(heap: Array, size: int) -> None:
    """The top is the label that can start latest. `size` is what remains afterwards."""
    at = 0
    while 2 * at + 1 < size:
        child = 2 * at + 1
        if child + 1 < size and _comes_first(heap[child + 1], heap[child]):
            child += 1
        if not _comes_first(heap[child], heap[size]):
            break
        heap[at] = heap[child]
        at = child
    heap[at] = heap[size]


@inline
def _least_before(bound: CompletionBound, visit: int, available: float) -> float:
    step = (available + 4 * EPSILON - bound.origin) * bound.steps_per_unit
    return float(bound.cost[visit, np.int64(min(step, bound.cost.shape[1] - 1))])


@inline
def _is_no_worse(one: Row, other: Row) -> bool:
    is_lighter = (one.load <= other.load) & (one.stops <= other.stops)
    return bool(is_lighter & (one.memory & ~other.memory == 0))


@inline
def _is_beaten(work: Labelling, visit: int, memory: int, new: Row) -> bool:
    """Whether the table shows that the label is dominated, which decides most cases."""
    nearest, band = (memory >> 1) & (len(work.to_beat) - 1), new.load * work.bands_per_unit
    return bool(new.cost >= work.to_beat[nearest, visit, np.int64(band)] - 1e-10)


@inline
def _set_cost_to_beat(net: Network, work: Labelling, new: Row) -> bool:
    """Enters a label in the table.

    Returns whether the table now rules out all that it dominates.
    """
    barred, exact_band = (
        (new.memory & ~_out_of_reach(net, new)) >> 1,
        new.load * work.bands_per_unit,
    )
    if not work.is_rough and (net.stop_weight or barred >= len(work.to_beat)):
        return False
    first_band = np.int64(exact_band if work.is_rough else np.ceil(exact_band))
    barred &= len(work.to_beat) - 1
    nearest = barred
    while nearest < len(work.to_beat):
        for band in range(first_band, work.to_beat.shape[2]):
            if work.to_beat[nearest, new.visit, band] <= new.cost:
                break
            work.to_beat[nearest, new.visit, band] = new.cost
        nearest = (nearest + 1) | barred  # the next memory that includes this one
    return bool(work.is_rough or first_band == exact_band)


@inline
def _is_beaten_by_waiting(work: Labelling, visit: int, new: Row) -> bool:
    other = work.cheapest_waiting[visit, np.int64(new.load * work.bands_per_unit)]
    is_lighter = work.is_rough | (other.load <= new.load)
    return bool(is_lighter & (other.cost <= new.cost) & (other.latest >= new.latest))


@inline
def _note_waiting(net: Network, work: Labelling, new: Row) -> None:
    bars_some = net.stop_weight or new.memory != _out_of_reach(net, new)
    if bars_some and not (work.is_rough and len(work.to_beat) == 1):
        return
    for band in range(np.int64(new.load * work.bands_per_unit), work.to_beat.shape[2]):
        other = work.cheapest_waiting[new.visit, band]
        if other.cost <= new.cost:
            return
        other.cost, other.latest, other.load = new.cost, new.latest, new.load


@inline
def _is_dominated(work: Labelling, new: Row) -> bool:
    """Labels are processed in order of time, so every kept label can start at least as late."""
    visit = new.visit
    for rank in range(work.undominated_counts[visit]):
        kept_label = work.undominated[visit, rank]
        if kept_label.cost > new.cost + 1e-10:
            return False
        if _is_no_worse(kept_label, new):
            return True
    return False


@inline
def _add_undominated(work: Labelling, new: Row) -> None:
    """Keeps a label, and drops the kept labels that it dominates."""
    visit, count = new.visit, 0
    for rank in range(work.undominated_counts[visit]):
        old = work.undominated[visit, rank]
        if old.cost < new.cost or not _is_no_worse(new, old):
            work.undominated[visit, count] = old
            count += 1
    work.undominated_counts[visit] = count + 1
    while count and work.undominated[visit, count - 1].cost > new.cost:
        work.undominated[visit, count] = work.undominated[visit, count - 1]
        count -= 1
    kept_label = work.undominated[visit, count]
    kept_label.cost, kept_label.load, kept_label.memory, kept_label.stops = (
        new.cost,
        new.load,
        new.memory,
        new.stops,
    )


@inline
def _remembers(net: Network, label: Row, visit: int) -> bool:
    if label.visit == len(net.near):
        return False
    rank = net.rank[label.visit, visit]
    return bool(rank != NONE and label.memory >> rank & 1)


@inline
def _out_of_reach(net: Network, label: Row) -> int:
    """A bit mask: the label's own visit, and near visits that open too late to precede it."""
    memory = 1
    for rank in range(1, net.near.shape[1]):
        other = net.near[label.visit, rank]
        if other == NONE:
            break
        memory |= (net.opens[other] > label.latest + EPSILON) << rank
    return memory


@inline
def _extend(net: Network, work: Labelling, label: Row, visit: int, new: Row) -> bool:
    """Puts a visit before the label. Returns False if no route of interest ends that way."""
    new.cost = label.cost + net.cost[visit, label.visit]
    new.load, new.stops = label.load + net.load[visit], label.stops + net.stop_weight
    if new.load > net.capacity + EPSILON or new.stops > net.max_stops:
        return False
    if _is_beaten(work, visit, 0, new):
        return False
    if new.cost + _least_before(work.by_load, visit, net.capacity - label.load) >= work.limit:
        return False
    new.latest = min(net.closes[visit], label.latest - net.busy[visit, label.visit])
    if new.latest < net.opens[visit] - EPSILON or _remembers(net, label, visit):
        return False
    if _is_beaten_by_waiting(work, visit, new):
        return False
    if new.cost + _least_before(work.by_time, visit, new.latest) >= work.limit:
        return False
    new.visit = visit
    new.memory = _out_of_reach(net, new)
    for rank in range(1, net.near.shape[1]):
        other = net.near[visit, rank]
        if other == NONE:
            break
        new.memory |= _remembers(net, label, other) << rank
    return not (_is_beaten(work, visit, new.memory, new) or _is_dominated(work, new))


@CACHE.entry
def label_backward(network: Network, labelling: Labelling, halt: Array) -> int:
    """Returns the number of labels kept (the depot's first), or INCOMPLETE if full or halted."""
    net, work = by_reference(network), by_reference(labelling)
    depot, labels, heap = len(net.near), work.labels, work.heap
    for visit in range(depot):
        work.undominated_counts[visit] = 0
    end = heap[0]
    end.visit, end.cost, end.latest, end.load, end.stops = depot, 0.0, net.closes[depot], 0.0, 0
    waiting, kept = 1, 0
    while waiting:
        if halt[0] or kept + 2 > len(labels) or waiting + depot > len(heap):
            return INCOMPLETE
        labels[kept] = heap[0]
        waiting -= 1
        _drop_top(heap, waiting)
        label, new = labels[kept], labels[kept + 1]
        at = label.visit
        if at != depot:
            if _is_beaten(work, at, label.memory, label) or _is_dominated(work, label):
                continue
            if work.undominated_counts[at] == work.undominated.shape[1]:
                return INCOMPLETE
            if not _set_cost_to_beat(net, work, label):
                _add_undominated(work, label)
        new.rest = kept
        for rank in range(work.before.shape[1]):
            if label.cost + work.min_cost_via[at, rank] >= work.limit:
                break
            if _extend(net, work, label, work.before[at, rank], new):
                _note_waiting(net, work, new)
                _push(heap, waiting, new)
                waiting += 1
        kept += 1
    return kept
