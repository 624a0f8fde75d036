"""What a route costs, with its overload and its lateness at the route's prices."""

from typing import NamedTuple

from ....jit import inline, kernel
from ..layout import EPSILON, FOREVER, Instance, Row, State
from ..links import set_cost
from ..segments import larger
from .ends import End, head_of, tail_of
from .spans import Span, merge, merge_over_lunch


class Whole(NamedTuple):
    """The times of a whole route."""

    span: Span
    lunch: float  # the minutes of it that are lunch


@inline
def no_times() -> Whole:
    """For a problem in which time does not matter."""
    return Whole(Span(0.0, 0.0, 0.0, 0.0), 0.0)


@inline
def overrun(vehicle: Row, span: Span) -> float:
    """Minutes beyond windows and beyond the limit on working time."""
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
    """All but working time and penalties."""
    cost = vehicle.fixed + vehicle.per_trip + vehicle.per_stop * route.size
    return float(cost + vehicle.per_km * route.km + vehicle.per_driving_min * route.driving)


@inline
def _cheaper(settings: Row, vehicle: Row, price: float, one: Whole, other: Whole) -> Whole:
    is_cheaper = time_cost(settings, vehicle, price, other.span) < time_cost(
        settings, vehicle, price, one.span
    )
    return other if is_cheaper else one


@inline
def joined(settings: Row, vehicle: Row, price: float, head: End, drive: float, tail: End) -> Whole:
    """A route needs no lunch if it ends before the lunch window closes, or begins after that."""
    bare, lunch = merge(head.bare, drive, tail.bare), vehicle.lunch_minutes
    if not lunch:
        return Whole(bare, 0.0)
    best = Whole(merge(bare, 0.0, Span(0.0, -FOREVER, vehicle.lunch_latest, 0.0)), 0.0)
    if best.span.time_warp <= bare.time_warp + EPSILON:
        return best
    late = merge(Span(0.0, vehicle.lunch_latest, FOREVER, 0.0), 0.0, bare)
    if late.time_warp <= bare.time_warp + EPSILON:
        return Whole(late, 0.0)
    best = _cheaper(settings, vehicle, price, best, Whole(late, 0.0))
    before = Whole(merge(head.with_lunch, drive, tail.bare), lunch)
    best = _cheaper(settings, vehicle, price, best, before)
    here = Whole(merge_over_lunch(head.bare, drive, tail.bare, vehicle), lunch)
    best = _cheaper(settings, vehicle, price, best, here)
    after = Whole(merge(head.bare, drive, tail.with_lunch), lunch)
    return _cheaper(settings, vehicle, price, best, after)


@kernel
def whole_at(inst: Instance, s: State, after: int) -> Whole:
    """The route of a node, joined from the two ends that meet behind that node."""
    node = s.nodes[after]
    route = s.routes[node.route]
    vehicle, drive = inst.kinds[route.kind], node.minutes + node.parking
    if not inst.settings[0].clocked:
        return no_times()
    head, tail = head_of(s, route, vehicle, after), tail_of(s, route, vehicle, node.next)
    return joined(inst.settings[0], vehicle, route.time_price, head, drive, tail)


@inline
def set_times(inst: Instance, route: Row, whole: Whole) -> None:
    route.working = whole.span.duration
    route.idle = larger(route.working - whole.lunch - route.driving - route.standing, 0.0)
    route.overrun = overrun(inst.kinds[route.kind], whole.span)


@inline
def price(inst: Instance, s: State, index: int) -> bool:
    """Sets a route's cost from its totals. False if it breaks a rule that has no price now."""
    route = s.routes[index]
    vehicle = inst.kinds[route.kind]
    route.room = vehicle.capacity - route.carried
    route.timed = wages(inst.settings[0], vehicle, route.working) + route.time_price * route.overrun
    cost = vehicle_cost(vehicle, route) + route.surcharge + route.timed
    cost += route.load_price * overload(vehicle, route.carried)
    if cost >= FOREVER:
        return False
    set_cost(s, index, cost)
    return True
