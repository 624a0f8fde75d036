"""Moves that change which vehicles are used."""

from ....jit import kernel
from ..layout import EPSILON, NONE, Instance, State
from ..links import can_open, join, open_route, set_kind, start_of
from ..rng import below, uniform
from ..routes import refresh
from .gaps import attach, random_gap

_MAX_PIECES = 6


@kernel
def break_up(inst: Instance, s: State) -> None:
    """Splits a route among smaller vehicles, each filled from its end, until one holds the rest."""
    gap = random_gap(inst, s)
    if gap == NONE:
        return
    route = s.nodes[gap].route
    own, start = inst.kinds[s.routes[route].kind], start_of(inst, route)
    left = s.routes[route].carried
    for _ in range(_MAX_PIECES):
        kind = below(s.status, len(inst.kinds))
        vehicle = inst.kinds[kind]
        if vehicle.family != own.family or vehicle.capacity >= own.capacity:
            continue
        first = last = s.nodes[start + 1].prev
        if left <= vehicle.capacity + EPSILON or s.nodes[last].prev == start:
            break
        if not can_open(inst, s, last, kind):
            continue
        load = inst.tasks[last].size
        while load + inst.tasks[s.nodes[first].prev].size <= vehicle.capacity:
            first = s.nodes[first].prev
            load += inst.tasks[first].size
        join(s, s.nodes[first].prev, start + 1)
        fresh = open_route(inst, s, kind)
        attach(inst, s, start_of(inst, fresh), first, last)
        s.status[0].broken |= not refresh(inst, s, fresh)
        left -= load
    if left < s.routes[route].carried:
        s.status[0].broken |= not refresh(inst, s, route)


@kernel
def change_vehicle(inst: Instance, s: State) -> None:
    """Gives a route another vehicle or depot. If none is free, it swaps with another route."""
    gap, kind = random_gap(inst, s), below(s.status, len(inst.kinds))
    if gap == NONE or inst.kinds[kind].frozen:
        return
    status, route, group = s.status[0], s.nodes[gap].route, inst.kinds[kind].group
    old, other, partner = s.routes[route].kind, random_gap(inst, s), NONE
    if other != NONE and uniform(s.status) < inst.settings[0].swap_vehicles_rate:
        partner = s.nodes[other].route
        kind = s.routes[partner].kind
    elif s.free[group] <= 0 and group != inst.kinds[old].group:
        first = below(s.status, status.slots)
        for step in range(status.slots):
            theirs = s.routes[(first + step) % status.slots].kind
            if theirs != NONE and inst.kinds[theirs].group == group:
                partner = (first + step) % status.slots
                break
        if partner == NONE:
            return
    if kind == old:
        return
    status.resizes = False  # resizing would undo this change
    set_kind(inst, s, route, kind)
    if partner != NONE:
        set_kind(inst, s, partner, old)
        status.broken |= not refresh(inst, s, partner)
    status.broken |= not refresh(inst, s, route)
