"""Moves that change where trips begin, and which vehicles make them."""

from ....jit import inline, kernel
from ..layout import NONE, Instance, State
from ..links import (
    can_open,
    join,
    open_route,
    save_node,
    start_of,
)
from ..rng import below, uniform
from ..routes import refresh
from ..rules import depot_calls, pairs
from .gaps import random_gap


@kernel
def toggle_reload(inst: Instance, s: State) -> None:
    """Splits a trip at a gap, or joins the two trips that meet there."""
    gap = random_gap(inst, s)
    if gap != NONE and pairs.can_cut_after(inst, s, gap):
        following = s.nodes[gap].next
        save_node(s, following)
        s.nodes[following].reload = not s.nodes[following].reload
        s.status[0].broken |= not refresh(inst, s, s.nodes[gap].route)


@inline
def _trip_around(inst: Instance, s: State, visit: int) -> tuple[int, int]:
    first = last = s.trips[visit].first
    while depot_calls.continues_trip(inst, s, s.nodes[last].next):
        last = s.nodes[last].next
    return first, last


@kernel
def transfer_trip(inst: Instance, s: State) -> None:
    """Moves a whole trip to a free vehicle of any kind, or between two trips of another route."""
    status, gap = s.status[0], random_gap(inst, s)
    visit = gap if gap < inst.settings[0].tasks else s.nodes[gap].next
    if gap == NONE or visit >= inst.settings[0].tasks:
        return
    source, kind = s.nodes[visit].route, below(s.status, len(inst.kinds))
    target = below(s.status, status.slots)
    if uniform(s.status) < 0.5 and can_open(inst, s, visit, kind):
        target = open_route(inst, s, kind)
    elif (
        target == source
        or s.routes[target].kind == NONE
        or s.routes[target].trips >= inst.kinds[s.routes[target].kind].max_trips
    ):
        return
    if inst.kinds[s.routes[target].kind].frozen or inst.kinds[s.routes[target].kind].closed:
        status.broken = True  # it may have been opened just now
        return
    first, last = _trip_around(inst, s, visit)
    moment = s.nodes[first].depart + uniform(s.status) * (
        s.nodes[first].latest - s.nodes[first].depart
    )
    after = start_of(inst, target)
    for _ in range(s.routes[target].size):
        following = s.nodes[s.nodes[after].next]
        if (following.reload or after >= inst.settings[0].tasks) and following.depart > moment:
            break
        after = s.nodes[after].next
    before = s.nodes[after].next
    join(s, s.nodes[first].prev, s.nodes[last].next)
    join(s, after, first)
    join(s, last, before)
    s.nodes[first].reload = s.nodes[before].reload = True
    status.broken |= not (refresh(inst, s, source) and refresh(inst, s, target))
