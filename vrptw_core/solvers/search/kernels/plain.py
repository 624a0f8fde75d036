"""Routes under the plain rules: one trip, one capacity, deliveries, one hard window per visit.

A position is tested in constant time from each node's earliest departure and latest arrival, and a
change is passed along the route only as far as it has an effect.
"""

from ...jit import inline, kernel
from .layout import BARRED, EPSILON, FOREVER, NONE, POSITIONS, Instance, State
from .links import (
    can_open,
    leg,
    leg_into,
    link,
    open_route,
    remove,
    save_node,
    save_route,
    set_cost,
    start_of,
)
from .positions import all_positions, near_positions
from .rng import uniform


@inline
def _pass_on_times(inst: Instance, s: State, forward_from: int, back_from: int) -> None:
    if not inst.settings[0].timed:
        return
    visits = inst.settings[0].tasks
    index = forward_from
    while index < visits:
        node = s.nodes[index]
        before = s.nodes[node.prev]
        depart = max(before.depart + before.minutes, node.opens) + node.service
        if depart == node.depart:
            break
        save_node(s, index)
        node.depart = depart
        index = node.next
    index = back_from
    while index < visits:
        node = s.nodes[index]
        latest = min(node.closes, s.nodes[node.next].latest - node.minutes - node.service)
        if latest == node.latest:
            break
        save_node(s, index)
        node.latest = latest
        index = node.prev


@inline
def _measure_leg(inst: Instance, s: State, index: int) -> None:
    node = s.nodes[index]
    node.km, node.minutes = leg(inst, node.place, s.nodes[node.next].place)


@inline
def cut(inst: Instance, s: State, first: int, length: int) -> bool:
    """Removes a string. False if that makes the route late: a shortcut can be slower."""
    before = s.nodes[first].prev
    index = s.nodes[first].route
    route = s.routes[index]
    vehicle = inst.kinds[route.kind]
    km, minutes = s.nodes[before].km, s.nodes[before].minutes
    for _ in range(length):
        visit = s.nodes[before].next
        km += s.nodes[visit].km
        minutes += s.nodes[visit].minutes
        remove(inst, s, visit)
        route.room += inst.tasks[visit].size
    route.size -= length
    _measure_leg(inst, s, before)
    node = s.nodes[before]
    saving = vehicle.per_km * (km - node.km) + vehicle.per_driving_min * (minutes - node.minutes)
    set_cost(s, index, route.cost - saving - vehicle.per_stop * length)
    _pass_on_times(inst, s, node.next, before)
    return bool(node.depart + node.minutes <= s.nodes[node.next].latest + EPSILON)


@inline
def _cheapest(inst: Instance, s: State, visit: int, count: int, limit: float) -> tuple[float, int]:
    """The best listed position that adds less than `limit`."""
    new, access = s.nodes[visit], inst.tasks[visit].access
    closes, done = new.closes + EPSILON, new.opens + new.service - EPSILON
    kept = 0
    for position in range(count):  # most fail on time alone, which needs no matrix and no branch
        after = s.lists[POSITIONS, position]
        s.lists[POSITIONS, kept] = after
        node = s.nodes[after]
        kept += (node.depart <= closes) & (s.nodes[node.next].latest >= done)
    best = NONE
    for position in range(kept):
        after = s.lists[POSITIONS, position]
        node = s.nodes[after]
        following, kind = s.nodes[node.next], s.routes[node.route].kind
        km_in, minutes_in = leg_into(inst, node.place, new.place)
        km_out, minutes_out = leg(inst, new.place, following.place)
        vehicle = inst.kinds[kind]
        added = (
            vehicle.per_km * (km_in + km_out - node.km)
            + vehicle.per_driving_min * (minutes_in + minutes_out - node.minutes)
            + vehicle.per_stop
        )
        start = max(node.depart + minutes_in, new.opens)
        on_time = (start <= closes) & (
            start + new.service + minutes_out <= following.latest + EPSILON
        )
        if (added < limit) & on_time and inst.allowed[access, kind] != BARRED:  # noqa: SIM102
            if uniform(s.status) >= s.status[0].blink_rate:
                limit, best = added, after
    return limit, best


@inline
def _cheapest_vehicle(inst: Instance, s: State, visit: int, limit: float) -> tuple[float, int]:
    new, best = s.nodes[visit], NONE
    for kind in range(len(inst.kinds)):
        vehicle = inst.kinds[kind]
        if vehicle.fixed >= limit or not can_open(inst, s, visit, kind):
            continue
        km_in, minutes_in = leg_into(inst, vehicle.depot, new.place)
        km_out, minutes_out = leg(inst, new.place, vehicle.depot)
        cost = vehicle.fixed + vehicle.per_trip + vehicle.per_stop
        cost += vehicle.per_km * (km_in + km_out)
        cost += vehicle.per_driving_min * (minutes_in + minutes_out)
        start = max(vehicle.free_from + minutes_in, new.opens)
        if (
            cost < limit
            and inst.tasks[visit].size <= vehicle.capacity + EPSILON
            and start <= new.closes + EPSILON
            and start + new.service + minutes_out <= vehicle.finish_by + EPSILON
        ):
            limit, best = cost, kind
    return limit, best


@inline
def insert(inst: Instance, s: State, visit: int, limit: float, everywhere: bool) -> bool:
    """Serves a loose visit where it adds least, if that is less than `limit`."""
    size = inst.tasks[visit].size
    count = all_positions(inst, s, size) if everywhere else near_positions(inst, s, visit, size)
    added, after = _cheapest(inst, s, visit, count, limit)
    if after == NONE and not everywhere and limit >= FOREVER:
        added, after = _cheapest(inst, s, visit, all_positions(inst, s, size), limit)
    added, kind = _cheapest_vehicle(inst, s, visit, added)
    if kind != NONE:
        after = start_of(inst, open_route(inst, s, kind))
    if after == NONE:
        return False
    index = s.nodes[after].route
    save_route(s, index)
    link(s, visit, after, False, False)
    _measure_leg(inst, s, after)
    _measure_leg(inst, s, visit)
    route = s.routes[index]
    route.size += 1
    route.room -= size
    set_cost(s, index, route.cost + added)
    s.nodes[visit].depart, s.nodes[visit].latest = -1.0, 2 * FOREVER  # so that both count as new
    _pass_on_times(inst, s, visit, visit)
    return True


@kernel
def refresh(inst: Instance, s: State, index: int) -> bool:
    """Works a route out from its links alone. False if it breaks a rule."""
    route, start = s.routes[index], start_of(inst, index)
    vehicle = inst.kinds[route.kind]
    route.room, route.size = vehicle.capacity, 0
    cost = vehicle.fixed + vehicle.per_trip
    at, valid = start, True
    while True:
        save_node(s, at)
        _measure_leg(inst, s, at)
        node = s.nodes[at]
        cost += vehicle.per_km * node.km + vehicle.per_driving_min * node.minutes
        at = node.next
        following = s.nodes[at]
        begin = max(node.depart + node.minutes, following.opens)
        valid &= begin <= following.closes + EPSILON
        if at == start + 1:
            break
        save_node(s, at)
        following.route, following.depart = index, begin + following.service
        route.room -= inst.tasks[at].size
        route.size += 1
        valid &= inst.allowed[inst.tasks[at].access, route.kind] != BARRED
    for _ in range(route.size):
        at = s.nodes[at].prev
        node = s.nodes[at]
        node.latest = min(node.closes, s.nodes[node.next].latest - node.minutes - node.service)
    set_cost(s, index, cost + vehicle.per_stop * route.size)
    return bool(valid and route.room >= -EPSILON)
