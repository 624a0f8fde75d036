"""Which positions are worth trying for a visit."""

from ...jit import inline
from .layout import EPSILON, GAPS, NONE, POSITIONS, ROUTE_LOG, SEEN, Instance, State
from .links import start_of
from .rng import below

# The long legs to and from the depot pass visits that are far from both their ends, so these legs
# are tried too. Trying at most this many routes keeps an insertion quick in the largest problems.
_ROUTE_ENDS = 100


@inline
def _offer(s: State, count: int, after: int) -> int:
    """Lists a position once. It is written without a branch, which would be unpredictable."""
    tick = s.status[0].tick
    s.lists[POSITIONS, count] = after
    is_new = s.marks[SEEN, after] != tick
    s.marks[SEEN, after] = tick
    return int(count + is_new)


@inline
def beside_neighbours(inst: Instance, s: State, visit: int, room: float) -> int:
    """Starts a list of positions: those next to the visit's neighbours, and the new gaps."""
    status = s.status[0]
    status.tick += 1
    room -= EPSILON
    count = 0
    for rank in range(inst.settings[0].neighbours):
        other = inst.neighbours[visit, rank]
        route = s.nodes[other].route
        if route >= 0 and s.routes[route].room >= room:
            count = _offer(s, count, other)
            count = _offer(s, count, s.nodes[other].prev)
    for gap in range(status.gaps):
        after = s.lists[GAPS, gap]
        route = s.nodes[after].route
        if route >= 0 and s.routes[route].room >= room:
            count = _offer(s, count, after)
    return count


@inline
def route_ends(inst: Instance, s: State, count: int, room: float) -> int:
    """Adds the positions next to the depot to the first `count` of the list."""
    status, first = s.status[0], 0
    room -= EPSILON
    if status.slots > _ROUTE_ENDS:
        first = below(s.status, status.slots - _ROUTE_ENDS + 1)
    for route in range(first, min(status.slots, first + _ROUTE_ENDS)):
        if s.routes[route].room >= room:
            start = start_of(inst, route)
            count = _offer(s, count, start)
            count = _offer(s, count, s.nodes[start + 1].prev)
    return count


@inline
def ruined_ends(inst: Instance, s: State, count: int) -> int:
    """Like `route_ends`, but only for the routes that this iteration has changed."""
    for entry in range(s.status[0].saved_routes):
        route = s.lists[ROUTE_LOG, entry]
        if s.routes[route].kind != NONE:
            start = start_of(inst, route)
            count = _offer(s, count, start)
            count = _offer(s, count, s.nodes[start + 1].prev)
    return count


@inline
def near_positions(inst: Instance, s: State, visit: int, room: float) -> int:
    return route_ends(inst, s, beside_neighbours(inst, s, visit, room), room)


@inline
def all_positions(inst: Instance, s: State, room: float) -> int:
    count = 0
    for route in range(s.status[0].slots):
        if s.routes[route].room >= room - EPSILON:
            after = start_of(inst, route)
            for _ in range(s.routes[route].size + 1):
                s.lists[POSITIONS, count] = after
                count += 1
                after = s.nodes[after].next
    return count
