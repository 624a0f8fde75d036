"""Moves that give the end of a route to another vehicle."""

from ....jit import inline, kernel
from ..layout import EPSILON, NONE, UNLIMITED, Instance, State
from ..links import (
    can_open,
    is_task,
    join,
    leg,
    open_route,
    save_route,
    start_of,
)
from ..plain import routes as plain
from ..plain.tail_swap import tail_swap_cost
from ..routes import refresh
from ..rules import pairs
from .gaps import attach, random_gap


@inline
def _joining_cost(inst: Instance, s: State, head: int, cut: int) -> float:
    """The added cost of following `head` with the nodes after `cut`; UNLIMITED if they are late."""
    node, tail = s.nodes[head], s.nodes[s.nodes[cut].next]
    vehicle = inst.kinds[s.routes[node.route].kind]
    km, minutes = leg(
        inst, vehicle.profile, node.place, node.place if tail.place == NONE else tail.place
    )
    minutes *= vehicle.drive_factor
    if node.depart + minutes > tail.latest + EPSILON:
        return UNLIMITED
    per_min = vehicle.per_driving_min + vehicle.per_working_min
    return float(vehicle.per_km * (km - node.km) + per_min * (minutes - node.minutes))


@inline
def _refresh_at(inst: Instance, s: State, node: int) -> bool:
    """Recomputes the route of a node, near which the next changes are expected."""
    route = s.nodes[node].route
    if inst.settings[0].plain and is_task(inst, node):
        save_route(s, route)
        return plain.refresh(inst, s, route, node)
    return refresh(inst, s, route)


@kernel
def _swap_tails(inst: Instance, s: State, one: int, other: int) -> None:
    route, other_route = s.nodes[one].route, s.nodes[other].route
    first, last = s.nodes[one].next, s.nodes[start_of(inst, route) + 1].prev
    attach(inst, s, one, s.nodes[other].next, s.nodes[start_of(inst, other_route) + 1].prev)
    attach(inst, s, other, first, last)
    s.status[0].broken |= not (_refresh_at(inst, s, one) and _refresh_at(inst, s, other))


@inline
def try_tail_swap(inst: Instance, s: State, tolerance: float) -> None:
    """Two routes exchange the stops after their gaps (2-opt*), if that adds little cost."""
    one, other = random_gap(inst, s), random_gap(inst, s)
    if one == NONE or other == NONE or s.nodes[one].route == s.nodes[other].route:
        return
    if not (pairs.can_cut_after(inst, s, one) and pairs.can_cut_after(inst, s, other)):
        return
    if inst.settings[0].plain:
        added = tail_swap_cost(inst, s, one, other, tolerance)
    else:
        added = _joining_cost(inst, s, one, other) + _joining_cost(inst, s, other, one)
    if added < tolerance:
        _swap_tails(inst, s, one, other)


@kernel
def split_route(inst: Instance, s: State) -> None:
    """Moves the stops after a gap to another vehicle of the same kind."""
    gap = random_gap(inst, s)
    if gap == NONE or max(gap, s.nodes[gap].next) >= inst.settings[0].tasks:
        return
    route = s.nodes[gap].route
    if can_open(inst, s, gap, s.routes[route].kind) and pairs.can_cut_after(inst, s, gap):
        fresh = open_route(inst, s, s.routes[route].kind)
        first, last = s.nodes[gap].next, s.nodes[start_of(inst, route) + 1].prev
        attach(inst, s, start_of(inst, fresh), first, last)
        join(s, gap, start_of(inst, route) + 1)
        s.status[0].broken |= not (refresh(inst, s, route) and refresh(inst, s, fresh))
