"""Quick lower bounds on the cost that a task adds to a route, which rule out most positions.

They assume the triangle inequality, so tiny problems do not use them.
"""

from ...jit import inline
from .layout import EPSILON, NONE, UNLIMITED, Instance, State
from .links import is_task, leg, leg_into, start_of
from .rules.depot_calls import continues_trip
from .segments import larger, smaller


@inline
def least_added(inst: Instance, s: State, after: int, task: int) -> float:
    """A lower bound on the cost of inserting a task after a node; UNLIMITED if it would be late.

    The task may use the route's idle time at no cost.
    """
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
    minutes_in *= vehicle.drive_factor
    minutes_out *= vehicle.drive_factor
    start = larger(node.depart + minutes_in, new.opens)
    closes = new.closes + inst.settings[0].max_late
    latest = smaller(closes, following.latest - minutes_out - new.service)
    driving = minutes_in + minutes_out - node.minutes
    cost = vehicle.per_stop + vehicle.per_km * (km_in + km_out - node.km)
    cost += vehicle.per_driving_min * driving
    cost += vehicle.per_working_min * larger(driving + new.service - route.idle, 0.0)
    return float(cost if start <= latest + EPSILON else UNLIMITED)


@inline
def bound_deliveries(inst: Instance, s: State, index: int, task: int) -> None:
    """Stores, at each task of a route, the minimum cost of a delivery later on that trip."""
    route, new = s.routes[index], s.nodes[task]
    if route.bounded == s.status[0].tick:
        return
    route.bounded = s.status[0].tick
    closes, least = new.closes + inst.settings[0].max_late + EPSILON, UNLIMITED
    at = s.nodes[start_of(inst, index) + 1].prev
    while is_task(inst, at):
        node = s.nodes[at]
        if not continues_trip(inst, s, node.next):
            least = UNLIMITED
        if node.depart <= closes and s.nodes[node.next].latest >= new.opens - EPSILON:
            least = smaller(least, least_added(inst, s, at, task))
        s.trips[at].delivery_cost = least
        at = node.prev
