"""Enumerates every route of one kind of vehicle that could be part of a better plan.

A depth-first search extends routes under relaxed rules. Each candidate then gets its true cost from
the search's general kernels. Of routes that are interchangeable in a plan, the cheapest is kept.
"""

from typing import NamedTuple

import numpy as np

from ...by_reference import by_reference
from ...jit import inline, kernel
from ...search.kernels.general import refresh
from ...search.kernels.layout import (
    BARRED,
    DELIVERED,
    EPSILON,
    NONE,
    PICKED_UP,
    UNASSIGNED,
    Array,
    Instance,
    Row,
    State,
)
from ...search.kernels.links import leg, start_of
from ...search.kernels.rules import windows
from . import CACHE
from .pricing import INCOMPLETE, Network

FRAME = np.dtype(
    [(name, "f8") for name in ("leaves", "busy", "km", "reduced", "load")]
    + [(name, "i8") for name in ("key", "node", "next_move", "step", "trips", "region")]
)
COLUMN = np.dtype([("key", "i8"), ("cost", "f8"), ("working", "f8")])
SEEN = np.dtype([("key", "i8"), ("leaves", "f8"), ("reduced", "f8")])

_MIX = 0x2545F4914F6CDD1D


class Enumeration(NamedTuple):
    """The inputs of an enumeration, its scratch space, and its outputs."""

    options: Array  # [option, visit | pattern]
    keys: Array  # [option]: random bits, whose XOR identifies a set of options
    order: Array  # [from, rank]: the options, most promising first
    finishes: Array  # pricing's labels, by visit and then by cost; none if there are no prices
    first_finish: Array  # [visit]: where its labels begin
    gap: float  # the largest reduced cost of interest
    frames: Array
    loads: Array  # [depth, dimension, peak | picked up], on the current trip
    seen: Array  # a lossy table of partial routes; empty where they cannot be compared
    slots: Array  # a hash table of columns
    columns: Array
    steps: Array  # [column, position]: 2 × option + reload, plus 1 so that 0 ends the route
    unloads: Array  # [column, day]


@inline
def _mixed(key: int, value: float) -> int:
    key = (key ^ np.int64(value * 1e6 + 0.5)) * _MIX  # type: ignore[assignment]
    return key ^ (key >> 29)


@inline
def _extend(
    inst: Instance, s: State, net: Network, work: Enumeration, depth: int, option: int, reload: bool
) -> bool:
    """Fills the next frame. Returns False if no route with this beginning can be feasible."""
    old, new = work.frames[depth], work.frames[depth + 1]
    kind, node = s.routes[0].kind, work.options[option, 0]
    vehicle, visit = inst.kinds[kind], inst.tasks[node]
    last = old.node if depth else inst.settings[0].tasks
    if s.nodes[node].route != UNASSIGNED or inst.allowed[visit.access, kind] == BARRED:
        return False
    new.trips, new.region = old.trips + reload, NONE if reload else old.region
    if visit.region != NONE:
        if new.region != NONE and new.region != visit.region:
            return False
        new.region = visit.region
    for sibling in range(visit.first_sibling, visit.first_sibling + visit.siblings):
        if (
            s.nodes[sibling].route != UNASSIGNED
            and s.nodes[sibling].pattern != work.options[option, 1]
        ):
            return False
    for dimension in range(inst.amounts.shape[1]):
        peak = 0.0 if reload else work.loads[depth, dimension, 0]
        picked_up = 0.0 if reload else work.loads[depth, dimension, 1]
        picked_up += inst.amounts[node, dimension, PICKED_UP]
        peak = max(peak + inst.amounts[node, dimension, DELIVERED], picked_up)
        if peak > inst.capacities[kind, dimension] + EPSILON:
            return False
        work.loads[depth + 1, dimension, 0], work.loads[depth + 1, dimension, 1] = peak, picked_up
    place, km, minutes = s.nodes[old.node].place, 0.0, 0.0
    if reload:
        km, minutes = leg(inst, vehicle.profile, place, vehicle.depot)
        place, minutes = vehicle.depot, minutes + vehicle.turnaround
    leg_km, leg_minutes = leg(inst, vehicle.profile, place, visit.place)
    windows.set_pattern(inst, s, node, work.options[option, 1])
    stop = windows.service(inst, s, vehicle, node)
    opens, closes, service = stop.earliest, stop.latest, stop.duration
    start = max(old.leaves + minutes + leg_minutes, opens)
    new.leaves, new.busy = start + service, old.busy + minutes + leg_minutes + service
    new.km, new.key = old.km + km + leg_km, old.key ^ work.keys[option]
    new.node, new.next_move, new.step = node, 0, 2 * option + reload + 1
    new.reduced, new.load = old.reduced + net.cost[last, node], old.load + net.load[node]
    return bool(
        start <= closes + EPSILON
        and new.leaves <= vehicle.finish_by + EPSILON
        and new.busy <= vehicle.max_working + EPSILON
        and new.km <= vehicle.max_km + EPSILON
        and new.trips <= vehicle.max_trips
        and not _is_dominated(work, new)
        and _can_finish(s, net, work, new, start, old.load)
    )


@inline
def _is_dominated(work: Enumeration, frame: Row) -> bool:
    """Whether this visit was reached before, after the same visits, no later and no costlier."""
    if len(work.seen) == 0:
        return False
    key = _mixed(frame.key, frame.node)
    seen = work.seen[key & (len(work.seen) - 1)]
    if seen.key == key and seen.leaves <= frame.leaves and seen.reduced <= frame.reduced + 1e-10:
        return True
    if seen.key != key or frame.reduced < seen.reduced:
        seen.key, seen.leaves, seen.reduced = key, frame.leaves, frame.reduced
    return False


@inline
def _can_finish(
    s: State, net: Network, work: Enumeration, frame: Row, start: float, load: float
) -> bool:
    if len(work.finishes) == 0:
        return True
    made, node = 0, frame.node
    for rank in range(1, net.near.shape[1]):
        if net.near[node, rank] != NONE:
            made |= (s.nodes[net.near[node, rank]].route != UNASSIGNED) << rank
    for position in range(work.first_finish[node], work.first_finish[node + 1]):
        label = work.finishes[position]
        if frame.reduced + label.cost > work.gap:
            return False
        is_in_time = label.latest >= start - EPSILON
        if is_in_time and label.memory & made == 0 and load + label.load <= net.capacity + EPSILON:
            return True
    return False


@kernel
def _keep(inst: Instance, s: State, work: Enumeration, depth: int, count: int) -> int:
    """Records the current route, unless an equivalent one costs less. Returns the new count."""
    settings, route, key = inst.settings[0], s.routes[0], work.frames[depth].key
    for day in range(work.unloads.shape[1]):
        key = _mixed(key, s.unloads[0, day])
    if settings.balance_weight and settings.balance_time:
        key = _mixed(key, route.working)
    slot = key & (len(work.slots) - 1)
    while work.slots[slot] and work.columns[work.slots[slot] - 1].key != key:
        slot = (slot + 1) & (len(work.slots) - 1)
    if not work.slots[slot]:
        if count == len(work.columns):
            return INCOMPLETE
        count += 1
        work.slots[slot] = count
    elif work.columns[work.slots[slot] - 1].cost <= route.cost:
        return count
    index = work.slots[slot] - 1
    column = work.columns[index]
    column.key, column.cost, column.working = key, route.cost, route.working
    for position in range(depth):
        work.steps[index, position] = work.frames[position + 1].step
    for day in range(work.unloads.shape[1]):
        work.unloads[index, day] = s.unloads[0, day]
    return count


@CACHE.entry
def enumerate_routes(
    instance: Instance, state: State, net: Network, work: Enumeration, halt: Array
) -> int:
    """Returns the number of routes.

    Route slot 0 must have its kind, and all visits be unassigned.
    """
    inst, s = by_reference(instance), by_reference(state)
    visits, start, vehicle = inst.settings[0].tasks, start_of(inst, 0), inst.kinds[s.routes[0].kind]
    first = work.frames[0]
    first.node, first.leaves, first.trips, first.region = start, vehicle.free_from, 1, NONE
    options, depth, count = len(work.options), 0, 0
    while depth >= 0:
        frame = work.frames[depth]
        moves = 2 * options if depth and frame.trips < vehicle.max_trips else options
        if frame.next_move == moves or depth == vehicle.max_stops or depth == visits:
            s.nodes[frame.node].route = UNASSIGNED
            depth -= 1
            continue
        reload = frame.next_move >= options
        option = work.order[frame.node if depth else visits, frame.next_move - options * reload]
        frame.next_move += 1
        if not _extend(inst, s, net, work, depth, option, reload):
            continue
        depth += 1
        index = work.frames[depth].node
        node = s.nodes[index]
        node.route, node.prev, node.next, node.reload = 0, frame.node, start + 1, reload
        s.nodes[frame.node].next = s.nodes[start + 1].prev = index
        if work.frames[depth].reduced + net.cost[index, visits] <= work.gap and refresh(inst, s, 0):
            count = _keep(inst, s, work, depth, count)
        if halt[0] or count == INCOMPLETE:
            return INCOMPLETE
    return count
