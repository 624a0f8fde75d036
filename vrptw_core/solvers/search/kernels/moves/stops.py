"""Moves that put stops in an order that greedy insertion would not."""

from ....jit import inline, kernel
from ..layout import NONE, POOL, UNASSIGNED, Instance, State
from ..links import (
    can_open,
    is_task,
    join,
    link,
    open_route,
    start_of,
)
from ..rng import below, uniform
from ..routes import refresh
from ..rules import depot_calls
from ..splitting import make_whole
from .gaps import random_gap


@inline
def _place_after(inst: Instance, s: State, visit: int, after: int, reload: bool) -> int:
    """Places a visit, with a delivery somewhere after its collection. Returns a placed task."""
    if inst.tasks[visit].splittable:
        make_whole(inst, s, visit)
    collection = inst.tasks[visit].collection
    if collection != NONE:
        link(s, collection, after, reload, s.nodes[s.nodes[after].next].reload)
        after, reload = collection, False
        while depot_calls.continues_trip(inst, s, s.nodes[after].next) and uniform(s.status) < 0.5:
            after = s.nodes[after].next
    link(s, visit, after, reload, s.nodes[s.nodes[after].next].reload)
    return int(collection) if collection != NONE and uniform(s.status) < 0.5 else visit


@kernel
def reverse(inst: Instance, s: State) -> None:
    """Reverses a route that has one trip, which may reduce its waiting time."""
    gap = random_gap(inst, s)
    if gap == NONE or s.routes[s.nodes[gap].route].trips > 1:
        return
    route = s.nodes[gap].route
    head = start_of(inst, route)
    end = head + 1
    at = s.nodes[end].prev
    while is_task(inst, at):
        before = s.nodes[at].prev
        join(s, head, at)
        head, at = at, before
    join(s, head, end)
    s.status[0].broken |= not refresh(inst, s, route)


@kernel
def insert_at_random(inst: Instance, s: State, most: int, in_new_route: bool) -> None:
    """Inserts up to `most` visits from the pool in a row, in a gap or on a random free vehicle.

    This starts routes that are worth their cost only once they are longer, and serves visits that
    can be reached only via each other.
    """
    status = s.status[0]
    if status.pooled == 0:
        return
    after = NONE if in_new_route else random_gap(inst, s)
    for _ in range(1 + below(s.status, most)):
        visit = s.lists[POOL, below(s.status, status.pooled)]
        collection = inst.tasks[visit].collection
        if s.nodes[visit].route != UNASSIGNED or (
            collection != NONE and inst.tasks[collection].frozen
        ):
            continue
        if after == NONE:
            kind = below(s.status, len(inst.kinds))
            if not can_open(inst, s, visit, kind):
                return
            after = start_of(inst, open_route(inst, s, kind))
        reload = inst.settings[0].multi_trip and uniform(s.status) < 0.3
        after = _place_after(inst, s, visit, after, reload)
    if after != NONE:
        status.broken |= not refresh(inst, s, s.nodes[after].route)
