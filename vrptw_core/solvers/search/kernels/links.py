"""Linking and unlinking nodes, with a journal so that an iteration can be undone."""

from ...jit import inline, kernel
from .layout import (
    BARRED,
    GAPS,
    NODE_LOG,
    NONE,
    POOL,
    POOLED,
    ROUTE_LOG,
    UNASSIGNED,
    UNLIMITED,
    Instance,
    State,
)


@inline
def is_task(inst: Instance, node: int) -> bool:
    return bool(node < inst.settings[0].tasks)


@inline
def start_of(inst: Instance, route: int) -> int:
    """A route's start node. Its end node is the next number."""
    return int(inst.settings[0].tasks + 2 * route)


@inline
def leg(inst: Instance, profile: int, origin: int, destination: int) -> tuple[float, float]:
    """Km and minutes between two places, on the roads of a profile."""
    km, pace = inst.km[profile, origin, destination], inst.settings[0].pace
    return km, km * pace if pace else inst.minutes[profile, origin, destination]


@inline
def leg_into(inst: Instance, profile: int, origin: int, destination: int) -> tuple[float, float]:
    """The same as `leg`, but reads the destination's row if possible, which is in the CPU cache."""
    if inst.settings[0].symmetric:
        return leg(inst, profile, destination, origin)
    return leg(inst, profile, origin, destination)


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
    status.excluded_route = NONE
    status.saved_nodes = status.saved_routes = status.pooled = status.gaps = 0
    status.saved_cost, status.only_group, status.resizes = status.cost, NONE, False


@inline
def join(s: State, first: int, second: int) -> None:
    save_node(s, first)
    save_node(s, second)
    s.nodes[first].next = second
    s.nodes[second].prev = first


@inline
def link(s: State, task: int, after: int, reload_before: bool, reload_after: bool) -> None:
    """Puts an unassigned task in a route. The caller must update the route's summaries."""
    following = s.nodes[after].next
    join(s, after, task)
    join(s, task, following)
    s.nodes[task].route = s.nodes[after].route
    s.nodes[task].reload = reload_before
    s.nodes[following].reload = reload_after


@inline
def unlink(s: State, task: int) -> None:
    node = s.nodes[task]
    save_node(s, task)
    join(s, node.prev, node.next)
    s.nodes[node.next].reload |= node.reload
    node.route = UNASSIGNED


@inline
def remove(inst: Instance, s: State, task: int) -> None:
    """Removes a task, and adds its visit to the pool.

    The caller handles the visit's other tasks.
    """
    add_to_pool(s, inst.tasks[task].lead)
    save_route(s, s.nodes[task].route)
    unlink(s, task)


@inline
def remove_visit(inst: Instance, s: State, visit: int) -> None:
    """Adds a visit to the pool, and removes all its tasks from their routes, except frozen ones."""
    add_to_pool(s, visit)
    for task in range(visit, visit + inst.tasks[visit].visit_tasks):
        if s.nodes[task].route >= 0 and not inst.tasks[task].frozen:
            add_gap(s, s.nodes[task].prev)
            remove(inst, s, task)


@inline
def add_gap(s: State, after: int) -> None:
    s.lists[GAPS, s.status[0].gaps] = after
    s.status[0].gaps += 1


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
    """Gives a route another vehicle or depot; NONE frees the slot."""
    save_route(s, route)
    count_vehicle(inst, s, s.routes[route].kind, -1)
    count_vehicle(inst, s, kind, 1)
    s.routes[route].kind = kind
    if kind == NONE:
        for day in range(s.unloads.shape[1]):
            s.unloads[route, day] = 0.0
        record = s.routes[route]
        record.room = -2 * UNLIMITED
        record.size = 0
        set_cost(s, route, 0.0)
        return
    start, vehicle = start_of(inst, route), inst.kinds[kind]
    for index in range(start, start + 2):
        save_node(s, index)
        node = s.nodes[index]
        node.route = route
        node.place = vehicle.start if index == start else vehicle.end
        node.opens, node.closes = vehicle.free_from, vehicle.finish_by
        node.depart, node.latest = vehicle.free_from, vehicle.finish_by
    s.nodes[start + 1].depart = UNLIMITED


@kernel
def open_route(inst: Instance, s: State, kind: int) -> int:
    """Opens an empty route in the first free slot, and returns its number."""
    route = 0
    while s.routes[route].kind != NONE:
        route += 1
    s.status[0].slots = max(s.status[0].slots, route + 1)
    set_kind(inst, s, route, kind)
    start = start_of(inst, route)
    join(s, start, start + 1)
    s.nodes[start].km = s.nodes[start].minutes = 0.0
    record = s.routes[route]
    record.room = inst.kinds[kind].capacity
    record.trips = record.own_work = 0
    record.load_price, record.time_price = s.status[0].load_price, s.status[0].time_price
    record.load_factor = record.time_factor = 0.0
    record.bound = record.surcharge = record.carried = 0.0
    return route


@inline
def can_open(inst: Instance, s: State, task: int, kind: int) -> bool:
    vehicle, status = inst.kinds[kind], s.status[0]
    return bool(
        s.free[vehicle.group] > 0
        and status.used < status.max_routes
        and (status.only_group == NONE or status.only_group == vehicle.group)
        and inst.allowed[inst.tasks[task].access, kind] != BARRED
    )
