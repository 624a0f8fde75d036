"""The cheapest insertion. A position is timed only if its detour and load are cheap enough."""

from typing import NamedTuple

from ....jit import inline, kernel
from ..layout import ALLOWED, BARRED, EPSILON, NONE, POSITIONS, UNLIMITED, Instance, Row, State
from ..links import can_open, leg, leg_into, open_route, start_of
from ..positions import all_positions, beside_neighbours, route_ends, ruined_ends
from ..rng import uniform
from ..rules import parking
from ..segments import larger, smaller
from . import route_parts, routes
from .pricing import RouteTimes, joined, no_times, overload, time_cost
from .rush_hours import congestion_at
from .sizes import best_size
from .spans import Span

# The share of insertions that try the positions next to the depot on every route, and not only on
# ruined routes.
_ALL_ENDS_RATE = 0.06


class Choice(NamedTuple):
    cost: float
    where: int  # a node to follow, or a kind of vehicle; NONE if nothing is cheap enough
    whole: RouteTimes


@inline
def _legs(inst: Instance, s: State, visit: int, after: int) -> tuple[float, float, float]:
    """The km that a visit adds after a node, and the minutes to it and from it."""
    node, place = s.nodes[after], s.nodes[visit].place
    km_in, minutes_in = leg_into(inst, node.profile, node.place, place)
    km_out, minutes_out = leg(inst, node.profile, place, s.nodes[node.next].place)
    return km_in + km_out - node.km, minutes_in * node.drive_factor, minutes_out * node.drive_factor


@inline
def _untimed(inst: Instance, s: State, route: Row, size: float, km: float, driving: float) -> float:
    vehicle = inst.kinds[route.kind]
    for_load = route.load_price * larger(smaller(size - route.room - EPSILON, size), 0.0)
    if s.status[0].resizes and for_load:
        if route.bounded != s.status[0].tick:
            route.bounded, route.bound = s.status[0].tick, best_size(inst, s, route, size)[0]
        for_load = route.bound
    detour = vehicle.per_km * km + vehicle.per_driving_min * driving
    return float(detour + vehicle.per_stop + for_load)


@inline
def _bound(inst: Instance, s: State, visit: int, count: int) -> int:
    """Stores a lower bound on the added cost of each listed position. Returns the best position.

    It has no branch that depends on the position, since the processor could not predict one.
    """
    new, size = s.nodes[visit], inst.tasks[visit].size
    lowest, first = 2 * UNLIMITED, 0
    for position in range(count):
        after = s.lists[POSITIONS, position]
        node = s.nodes[after]
        route = s.routes[node.route]
        km, minutes_in, minutes_out = _legs(inst, s, visit, after)
        driving = minutes_in + minutes_out - node.minutes
        least = _untimed(inst, s, route, size, km, driving)
        if inst.settings[0].time_matters:
            busier = larger(driving + new.service - route.idle, 0.0)
            least += inst.kinds[route.kind].per_working_min * busier
            late = route_parts.least_time_warp(s, route, node, minutes_in, new, minutes_out)
            least += route.time_price * larger(late - route.overrun - 2 * EPSILON, 0.0)
        least += 2 * UNLIMITED * (node.route == s.status[0].excluded_route)
        s.keys[position] = least
        first = position if least < lowest else first
        lowest = smaller(least, lowest)
    return first


@inline
def _timed(inst: Instance, s: State, visit: int, after: int) -> Choice:
    settings, node, task = inst.settings[0], s.nodes[after], inst.tasks[visit]
    route = s.routes[node.route]
    vehicle, permission = inst.kinds[route.kind], inst.allowed[task.access, route.kind]
    km, minutes_in, minutes_out = _legs(inst, s, visit, after)
    added = _untimed(inst, s, route, task.size, km, minutes_in + minutes_out - node.minutes)
    if permission != ALLOWED:
        added += 2 * UNLIMITED if permission == BARRED else settings.per_reassignment
    if not settings.time_matters:
        return Choice(added, 0 + after, no_times())
    minutes_in += parking.minutes(inst, vehicle, after, visit, False)
    minutes_out += parking.minutes(inst, vehicle, visit, node.next, False)
    head = route_parts.head_of(s, route, vehicle, after)
    head = route_parts.extend_head(head, minutes_in, s.nodes[visit], vehicle)
    tail = route_parts.tail_of(s, route, vehicle, node.next)
    whole = joined(settings, vehicle, route.time_price, head, minutes_out, tail)
    added += time_cost(settings, vehicle, route.time_price, whole.span) - route.timed
    return Choice(added, 0 + after, whole)


@kernel
def _cheapest(inst: Instance, s: State, visit: int, count: int, best: Choice) -> Choice:
    first = _bound(inst, s, visit, count)
    if count == 0 or s.keys[first] >= best.cost:
        return best
    s.keys[0], s.keys[first] = s.keys[first], s.keys[0]
    positions = s.lists[POSITIONS]
    positions[0], positions[first] = positions[first], positions[0]
    for position in range(count):
        if s.keys[position] < best.cost:
            choice = _timed(inst, s, visit, positions[position])
            if choice.cost < best.cost and uniform(s.status) >= s.status[0].blink_rate:
                best = choice
    return best


@inline
def _drive_factor_alone(inst: Instance, vehicle: Row, new: Row) -> float:
    if not inst.settings[0].has_traffic:
        return float(vehicle.drive_factor)
    return vehicle.drive_factor * congestion_at(
        inst.traffic[0], larger(new.opens, vehicle.free_from)
    )


@inline
def _cheapest_vehicle(inst: Instance, s: State, visit: int, best: Choice) -> Choice:
    settings, status, new, task = inst.settings[0], s.status[0], s.nodes[visit], inst.tasks[visit]
    for kind in range(len(inst.kinds)):
        vehicle = inst.kinds[kind]
        if vehicle.fixed >= best.cost or not can_open(inst, s, visit, kind):
            continue
        km_in, minutes_in = leg_into(inst, vehicle.profile, vehicle.depot, new.place)
        km_out, minutes_out = leg(inst, vehicle.profile, new.place, vehicle.depot)
        cost = vehicle.fixed + vehicle.per_trip + vehicle.per_stop
        cost += vehicle.per_km * (km_in + km_out)
        if cost >= best.cost or overload(vehicle, task.size):
            continue
        drive_factor = _drive_factor_alone(inst, vehicle, new)
        minutes_in, minutes_out = minutes_in * drive_factor, minutes_out * drive_factor
        cost += vehicle.per_driving_min * (minutes_in + minutes_out)
        cost += settings.per_reassignment * (inst.allowed[task.access, kind] != ALLOWED)
        whole = no_times()
        if settings.time_matters:
            minutes_in += task.parking * (task.point != vehicle.start_point)
            depot = route_parts.start_or_end(Span(0.0, vehicle.free_from, vehicle.finish_by, 0.0))
            head = route_parts.extend_head(depot, minutes_in, new, vehicle)
            whole = joined(settings, vehicle, status.time_price, head, minutes_out, depot)
            cost += time_cost(settings, vehicle, status.time_price, whole.span)
        if cost < best.cost:
            best = Choice(cost, kind, whole)
    return best


@kernel
def _open(inst: Instance, s: State, visit: int, kind: int) -> int:
    """Opens an empty route, and returns its start node."""
    index = open_route(inst, s, kind)
    start = start_of(inst, index)
    s.nodes[start].drive_factor = _drive_factor_alone(inst, inst.kinds[kind], s.nodes[visit])
    routes.measure(inst, s, index)
    return start


@inline
def _least_room(s: State, size: float, limit: float) -> float:
    """The free capacity that a route needs for the overload to cost less than `limit`."""
    affordable = limit / s.status[0].load_price
    return -UNLIMITED if s.status[0].resizes or affordable >= size else size - affordable


@inline
def insert(inst: Instance, s: State, visit: int, limit: float, everywhere: bool) -> bool:
    """Inserts an unassigned visit where it adds least, if that is less than `limit`."""
    size, best = inst.tasks[visit].size, Choice(limit, NONE, no_times())
    if not everywhere:
        count = beside_neighbours(inst, s, visit, _least_room(s, size, limit))
        best = _cheapest(inst, s, visit, ruined_ends(inst, s, count), best)
        if s.status[0].is_greedy or uniform(s.status) < _ALL_ENDS_RATE:
            count = route_ends(inst, s, 0, _least_room(s, size, best.cost))
            best = _cheapest(inst, s, visit, count, best)
    if everywhere or (best.where == NONE and limit >= UNLIMITED):
        s.status[0].tick += 1
        count = all_positions(inst, s, _least_room(s, size, limit))
        best = _cheapest(inst, s, visit, count, best)
    alone = _cheapest_vehicle(inst, s, visit, Choice(best.cost, NONE, best.whole))
    if alone.where != NONE:
        best = Choice(alone.cost, _open(inst, s, visit, alone.where), alone.whole)
    if best.where != NONE:
        s.status[0].broken |= not routes.place(inst, s, visit, best.where, best.whole)
    return best.where != NONE
