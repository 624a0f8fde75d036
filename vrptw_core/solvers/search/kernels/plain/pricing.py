"""What a route costs, with its overload and its lateness at the route's prices."""

from typing import NamedTuple

from ....jit import inline, kernel
from ..layout import EPSILON, UNLIMITED, Instance, Row, State
from ..links import set_cost
from ..segments import larger
from .route_parts import RoutePart, head_of, tail_of
from .spans import Span, merge, merge_over_lunch


class RouteTimes(NamedTuple):
    """The times of a whole route."""

    span: Span
    lunch: float  # the minutes of it that are lunch


@inline
def no_times() -> RouteTimes:
    """For a problem in which time does not matter."""
    return RouteTimes(Span(0.0, 0.0, 0.0, 0.0), 0.0)


@inline
def overrun(vehicle: Row, span: Span) -> float:
    """The minutes by which a route misses time windows and exceeds the limit on working time."""
    return larger(span.time_warp + larger(span.duration - vehicle.max_working, 0.0) - EPSILON, 0.0)


@inline
def overload(vehicle: Row, load: float) -> float:
    return larger(load - vehicle.capacity - EPSILON, 0.0)


@inline
def wages(settings: Row, vehicle: Row, working: float) -> float:
    overtime = vehicle.per_overtime_min * larger(working - vehicle.overtime_after, 0.0)
    return float((vehicle.per_working_min + settings.tie_per_min) * working + overtime)


@inline
def time_cost(settings: Row, vehicle: Row, price: float, span: Span) -> float:
    return wages(settings, vehicle, span.duration) + price * overrun(vehicle, span)


@inline
def vehicle_cost(vehicle: Row, route: Row) -> float:
    """A route's cost without working time and penalties."""
    cost = vehicle.fixed + vehicle.per_trip + vehicle.per_stop * route.size
    return float(cost + vehicle.per_km * route.km + vehicle.per_driving_min * route.driving)


@inline
def _cheaper(
    settings: Row, vehicle: Row, price: float, one: RouteTimes, other: RouteTimes
) -> RouteTimes:
    is_cheaper = time_cost(settings, vehicle, price, other.span) < time_cost(
        settings, vehicle, price, one.span
    )
    return other if is_cheaper else one


@inline
def joined(
    settings: Row, vehicle: Row, price: float, head: RoutePart, drive: float, tail: RoutePart
) -> RouteTimes:
    """The times of a route made of a head and a tail, with lunch in the best place.

    A route needs no lunch if it ends before the lunch window closes, or begins after that.
    """
    without_lunch, lunch = (
        merge(head.without_lunch, drive, tail.without_lunch),
        vehicle.lunch_minutes,
    )
    if not lunch:
        return RouteTimes(without_lunch, 0.0)
    best = RouteTimes(
        merge(without_lunch, 0.0, Span(0.0, -UNLIMITED, vehicle.lunch_latest, 0.0)), 0.0
    )
    if best.span.time_warp <= without_lunch.time_warp + EPSILON:
        return best
    late = merge(Span(0.0, vehicle.lunch_latest, UNLIMITED, 0.0), 0.0, without_lunch)
    if late.time_warp <= without_lunch.time_warp + EPSILON:
        return RouteTimes(late, 0.0)
    best = _cheaper(settings, vehicle, price, best, RouteTimes(late, 0.0))
    before = RouteTimes(merge(head.with_lunch, drive, tail.without_lunch), lunch)
    best = _cheaper(settings, vehicle, price, best, before)
    here = RouteTimes(
        merge_over_lunch(head.without_lunch, drive, tail.without_lunch, vehicle), lunch
    )
    best = _cheaper(settings, vehicle, price, best, here)
    after = RouteTimes(merge(head.without_lunch, drive, tail.with_lunch), lunch)
    return _cheaper(settings, vehicle, price, best, after)


@kernel
def times_at(inst: Instance, s: State, after: int) -> RouteTimes:
    """The times of a node's route, from its head and the next node's tail."""
    node = s.nodes[after]
    route = s.routes[node.route]
    vehicle, drive = inst.kinds[route.kind], node.minutes + node.parking
    if not inst.settings[0].time_matters:
        return no_times()
    head, tail = head_of(s, route, vehicle, after), tail_of(s, route, vehicle, node.next)
    return joined(inst.settings[0], vehicle, route.time_price, head, drive, tail)


@inline
def set_times(inst: Instance, route: Row, whole: RouteTimes) -> None:
    route.working = whole.span.duration
    route.idle = larger(route.working - whole.lunch - route.driving - route.stop_minutes, 0.0)
    route.overrun = overrun(inst.kinds[route.kind], whole.span)


@inline
def price(inst: Instance, s: State, index: int) -> bool:
    """Sets a route's cost from its totals. False if it breaks a rule that is not relaxed now."""
    route = s.routes[index]
    vehicle = inst.kinds[route.kind]
    route.room = vehicle.capacity - route.carried
    route.timed = wages(inst.settings[0], vehicle, route.working) + route.time_price * route.overrun
    cost = vehicle_cost(vehicle, route) + route.surcharge + route.timed
    cost += route.load_price * overload(vehicle, route.carried)
    if cost >= UNLIMITED:
        return False
    set_cost(s, index, cost)
    return True
