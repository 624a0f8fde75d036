"""Linking and unlinking nodes, with a journal so that an iteration can be undone."""

from ...jit import inline, kernel
from .layout import FOREVER, LOOSE, NODE_LOG, NONE, POOL, POOLED, ROUTE_LOG, Instance, State


@inline
def start_of(inst: Instance, route: int) -> int:
    """A route's start node. Its end node is the next number."""
    return int(inst.rules[0].visits + 2 * route)


@inline
def leg(inst: Instance, origin: int, destination: int) -> tuple[float, float]:
    """Km and minutes between two places."""
    km, pace = inst.km[origin, destination], inst.rules[0].pace
    return km, km * pace if pace else inst.minutes[origin, destination]


@inline
def leg_into(inst: Instance, origin: int, destination: int) -> tuple[float, float]:
    """The same as `leg`, read from the destination's row if possible: it is already in cache."""
    if inst.rules[0].symmetric:
        return leg(inst, destination, origin)
    return leg(inst, origin, destination)


@inline
def save_node(s: State, node: int) -> None:
    status = s.status[0]
    if s.nodes[node].saved != status.iteration:
        s.node_journal[status.saved_nodes] = s.nodes[node]
        s.lists[NODE_LOG, status.saved_nodes] = node
        status.saved_nodes += 1
        s.nodes[node].saved = status.iteration


@inline
def save_route(s: State, route: int) -> None:
    status = s.status[0]
    if s.routes[route].saved != status.iteration:
        s.route_journal[status.saved_routes] = s.routes[route]
        s.lists[ROUTE_LOG, status.saved_routes] = route
        status.saved_routes += 1
        s.routes[route].saved = status.iteration


@inline
def begin_iteration(s: State) -> None:
    status = s.status[0]
    status.iteration += 1
    status.saved_nodes = status.saved_routes = status.pooled = status.gaps = 0
    status.saved_cost, status.favourite = status.cost, NONE


@inline
def join(s: State, first: int, second: int) -> None:
    save_node(s, first)
    save_node(s, second)
    s.nodes[first].next = second
    s.nodes[second].prev = first


@inline
def link(s: State, visit: int, after: int, reload_before: bool, reload_after: bool) -> None:
    """Puts a loose visit in a route. The route's sums are left to the caller."""
    following = s.nodes[after].next
    join(s, after, visit)
    join(s, visit, following)
    s.nodes[visit].route = s.nodes[after].route
    s.nodes[visit].reload = reload_before
    s.nodes[following].reload = reload_after


@inline
def unlink(s: State, visit: int) -> None:
    """Moves a visit from its route to the pool. The route's sums are left to the caller."""
    node = s.nodes[visit]
    add_to_pool(s, visit)
    save_route(s, node.route)
    save_node(s, visit)
    join(s, node.prev, node.next)
    s.nodes[node.next].reload |= node.reload
    node.route = LOOSE


@inline
def add_to_pool(s: State, visit: int) -> None:
    status = s.status[0]
    if s.marks[POOLED, visit] >> 1 != status.iteration:
        s.marks[POOLED, visit] = 2 * status.iteration + (s.nodes[visit].route >= 0)
        s.lists[POOL, status.pooled] = visit
        status.pooled += 1


@inline
def was_served(s: State, visit: int) -> bool:
    """Whether the accepted plan serves this pooled visit."""
    return bool(s.marks[POOLED, visit] & 1)


@inline
def set_cost(s: State, route: int, cost: float) -> None:
    s.status[0].cost += cost - s.routes[route].cost
    s.routes[route].cost = cost


@inline
def count_vehicle(inst: Instance, s: State, kind: int, change: int) -> None:
    if kind != NONE:
        s.free[inst.kinds[kind].group] -= change
        s.status[0].used += change


@kernel
def set_kind(inst: Instance, s: State, route: int, kind: int) -> None:
    """Gives a route another vehicle or home; NONE frees the slot."""
    save_route(s, route)
    count_vehicle(inst, s, s.routes[route].kind, -1)
    count_vehicle(inst, s, kind, 1)
    s.routes[route].kind = kind
    if kind == NONE:
        s.routes[route].room = -1.0
        s.routes[route].size = 0
        set_cost(s, route, 0.0)
        return
    start, vehicle = start_of(inst, route), inst.kinds[kind]
    for index in range(start, start + 2):
        save_node(s, index)
        node = s.nodes[index]
        node.route, node.place = route, vehicle.depot
        node.opens, node.closes = vehicle.leave_from, vehicle.finish_by
        node.depart, node.latest = vehicle.leave_from, vehicle.finish_by
    s.nodes[start + 1].depart = FOREVER


@kernel
def open_route(inst: Instance, s: State, kind: int) -> int:
    """An empty route in the first free slot."""
    route = 0
    while s.routes[route].kind != NONE:
        route += 1
    s.status[0].slots = max(s.status[0].slots, route + 1)
    set_kind(inst, s, route, kind)
    start = start_of(inst, route)
    join(s, start, start + 1)
    s.nodes[start].km = s.nodes[start].minutes = 0.0
    s.routes[route].room = inst.kinds[kind].capacity
    return route


@inline
def can_open(inst: Instance, s: State, visit: int, kind: int) -> bool:
    vehicle, status = inst.kinds[kind], s.status[0]
    return bool(
        s.free[vehicle.group] > 0
        and status.used < status.max_routes
        and (status.favourite == NONE or status.favourite == vehicle.group)
        and inst.allowed[inst.visits[visit].access, kind]
    )
