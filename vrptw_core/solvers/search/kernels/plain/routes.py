"""Changes to a route, and the totals that follow them."""

from ....jit import inline, kernel
from ..layout import BARRED, NODE_LOG, NONE, REASSIGNED, ROUTE_LOG, Instance, Row, State
from ..links import leg, link, remove, save_node, save_route, start_of
from ..rules import parking
from . import route_parts, rush_hours
from .penalties import is_infeasible
from .pricing import RouteTimes, price, set_times, times_at
from .sizes import resize


@inline
def _count_leg(route: Row, node: Row, sign: float) -> None:
    route.km += sign * node.km
    route.driving += sign * node.minutes
    route.stop_minutes += sign * node.parking


@inline
def _count_visit(inst: Instance, route: Row, visit: int, sign: int) -> None:
    task = inst.tasks[visit]
    route.size += sign
    route.carried += sign * task.size
    route.stop_minutes += sign * task.service
    if inst.settings[0].per_reassignment and inst.allowed[task.access, route.kind] == REASSIGNED:
        route.surcharge += sign * inst.settings[0].per_reassignment


@inline
def _add_leg(inst: Instance, s: State, route: Row, index: int) -> None:
    """Measures the leg from a node."""
    node, vehicle = s.nodes[index], inst.kinds[route.kind]
    node.profile = vehicle.profile
    node.km, minutes = leg(inst, vehicle.profile, node.place, s.nodes[node.next].place)
    node.minutes = minutes * node.drive_factor
    node.parking = parking.minutes(inst, vehicle, index, node.next, False)
    _count_leg(route, node, 1.0)


@inline
def _note_removal(inst: Instance, s: State, route: Row, previous: int, visit: int) -> None:
    before, node, vehicle = s.nodes[previous], s.nodes[visit], inst.kinds[route.kind]
    km, minutes = leg(inst, vehicle.profile, before.place, s.nodes[node.next].place)
    driving = before.minutes + node.minutes - minutes * before.drive_factor
    node.detour = vehicle.per_km * (before.km + node.km - km) + vehicle.per_driving_min * driving
    node.former = node.route


@inline
def cut(inst: Instance, s: State, first: int, length: int) -> bool:
    """Removes a string. False if that breaks a rule, since a direct leg can be slower."""
    before, index = s.nodes[first].prev, s.nodes[first].route
    route = s.routes[index]
    save_route(s, index)
    _count_leg(route, s.nodes[before], -1.0)
    previous = before
    for _ in range(length):
        visit = s.nodes[before].next
        _note_removal(inst, s, route, previous, visit)
        previous = visit
        _count_leg(route, s.nodes[visit], -1.0)
        _count_visit(inst, route, visit, -1)
        remove(inst, s, visit)
    _add_leg(inst, s, route, before)
    route_parts.note_change(s, route, before, s.nodes[before].next)
    set_times(inst, route, times_at(inst, s, before))
    if s.status[0].resizes:
        resize(inst, s, route)
    return price(inst, s, index)


@inline
def place(inst: Instance, s: State, visit: int, after: int, whole: RouteTimes) -> bool:
    """Inserts an unassigned visit after a node. `whole` has the route's new times."""
    before, new = s.nodes[after], s.nodes[visit]
    index, following = before.route, before.next
    route = s.routes[index]
    save_route(s, index)
    link(s, visit, after, False, False)
    new.rank, new.drive_factor = (before.rank + s.nodes[following].rank) / 2, before.drive_factor
    _count_leg(route, before, -1.0)
    _count_visit(inst, route, visit, 1)
    _add_leg(inst, s, route, after)
    _add_leg(inst, s, route, visit)
    route_parts.note_change(s, route, after, following)
    set_times(inst, route, whole)
    if s.status[0].resizes and route.carried > inst.kinds[route.kind].capacity:
        resize(inst, s, route)
    # After about fifty insertions into one gap, ranks run out of precision.
    return price(inst, s, index) and before.rank < new.rank < s.nodes[following].rank


@kernel
def measure(inst: Instance, s: State, index: int) -> bool:
    """Computes a route's totals from its links.

    False if its vehicle may not serve all its stops.
    """
    route, start = s.routes[index], start_of(inst, index)
    route.size = 0
    route.km = route.driving = route.stop_minutes = route.carried = route.surcharge = 0.0
    at, is_allowed = start, True
    while at != start + 1:
        save_node(s, at)
        s.nodes[at].route = index
        if not inst.settings[0].has_traffic:
            s.nodes[at].drive_factor = inst.kinds[route.kind].drive_factor
        _add_leg(inst, s, route, at)
        if at != start:
            _count_visit(inst, route, at, 1)
            is_allowed &= inst.allowed[inst.tasks[at].access, route.kind] != BARRED
        at = s.nodes[at].next
    save_node(s, at)
    route_parts.invalidate(inst, s, index)
    return is_allowed


@kernel
def _retime(inst: Instance, s: State, index: int) -> bool:
    """Replaces the estimate of a route's times in rush hours by a real schedule."""
    route = s.routes[index]
    estimate = times_at(inst, s, s.nodes[start_of(inst, index) + 1].prev)
    whole = rush_hours.drive(inst, s, index, estimate.span)
    measure(inst, s, index)
    set_times(inst, route, whole)
    return price(inst, s, index)


@kernel
def refresh(inst: Instance, s: State, index: int, around: int) -> bool:
    """Recomputes a route from its links. Returns False if it breaks a rule.

    The next changes are expected near the node `around`.
    """
    if not measure(inst, s, index):
        return False
    if inst.settings[0].has_traffic and s.status[0].is_loading:
        for _ in range(2):  # each pass starts from the congestion of the pass before
            _retime(inst, s, index)
        return _retime(inst, s, index)
    set_times(inst, s.routes[index], times_at(inst, s, around))
    if s.status[0].resizes:
        resize(inst, s, s.routes[index])
    return price(inst, s, index)


@inline
def _is_changed(s: State) -> bool:
    status = s.status[0]
    for entry in range(status.saved_nodes):
        now, before = s.nodes[s.lists[NODE_LOG, entry]], s.node_journal[entry]
        if now.route != before.route or (now.route >= 0 and now.next != before.next):
            return True
    for entry in range(status.saved_routes):
        if s.routes[s.lists[ROUTE_LOG, entry]].kind != s.route_journal[entry].kind:
            return True
    return False


@kernel
def confirm(inst: Instance, s: State) -> bool:
    """Makes the trial plan's cost exact. False if it is the accepted plan, or breaks a rule."""
    if not _is_changed(s):
        return False
    for entry in range(s.status[0].saved_routes if inst.settings[0].has_traffic else 0):
        index = s.lists[ROUTE_LOG, entry]
        if s.routes[index].kind != NONE and not _retime(inst, s, index):
            return False
    return True


@kernel
def keep(inst: Instance, s: State) -> None:
    """Makes the routes in the journal part of the accepted plan."""
    status = s.status[0]
    for entry in range(status.saved_routes):
        index = s.lists[ROUTE_LOG, entry]
        status.infeasible_routes += is_infeasible(inst, s.routes[index]) - is_infeasible(
            inst, s.route_journal[entry]
        )
        if s.routes[index].kind != NONE:
            route_parts.keep(inst, s, index)
