"""Quick lower bounds on what a task adds to a route, which rule out most positions.

They take a detour never to be a shortcut, so tiny problems do without them.
"""

from ...jit import inline
from .layout import EPSILON, FOREVER, NONE, Instance, State
from .links import is_task, leg, leg_into, start_of
from .rules.depot_calls import continues_trip
from .segments import larger, smaller


@inline
def least_added(inst: Instance, s: State, after: int, task: int) -> float:
    """After a node; FOREVER if it would be late there. It may use up idle time of the route."""
    node, new = s.nodes[after], s.nodes[task]
    following, route = s.nodes[node.next], s.routes[node.route]
    vehicle = inst.kinds[route.kind]
    is_direct = not following.reload and (vehicle.is_loaded or is_task(inst, after))
    if not is_task(inst, node.next):
        is_direct &= vehicle.end != NONE and not vehicle.has_own_end
    if not is_direct:
        return 0.0
    km_in, minutes_in = leg_into(inst, vehicle.profile, node.place, new.place)
    km_out, minutes_out = leg(inst, vehicle.profile, new.place, following.place)
    minutes_in *= vehicle.slowness
    minutes_out *= vehicle.slowness
    start = larger(node.depart + minutes_in, new.opens)
    closes = new.closes + inst.settings[0].grace
    latest = smaller(closes, following.latest - minutes_out - new.service)
    driving = minutes_in + minutes_out - node.minutes
    cost = vehicle.per_stop + vehicle.per_km * (km_in + km_out - node.km)
    cost += vehicle.per_driving_min * driving
    cost += vehicle.per_working_min * larger(driving + new.service - route.idle, 0.0)
    return float(cost if start <= latest + EPSILON else FOREVER)


@inline
def bound_deliveries(inst: Instance, s: State, index: int, task: int) -> None:
    """Notes at each of a route's tasks the least that a delivery adds later on that trip."""
    route, new = s.routes[index], s.nodes[task]
    if route.bounded == s.status[0].tick:
        return
    route.bounded = s.status[0].tick
    closes, least = new.closes + inst.settings[0].grace + EPSILON, FOREVER
    at = s.nodes[start_of(inst, index) + 1].prev
    while is_task(inst, at):
        node = s.nodes[at]
        if not continues_trip(inst, s, node.next):
            least = FOREVER
        if node.depart <= closes and s.nodes[node.next].latest >= new.opens - EPSILON:
            least = smaller(least, least_added(inst, s, at, task))
        s.trips[at].delivery_cost = least
        at = node.prev
