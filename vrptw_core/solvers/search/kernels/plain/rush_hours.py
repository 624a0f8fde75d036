"""Timing a route under a speed profile.

While a plan is being changed, each leg keeps the congestion that it last had, so that spans can
still be merged. Only a plan that is about to be accepted is timed exactly, which updates those
values.
"""

from typing import NamedTuple

from ....jit import inline, kernel
from ..layout import EPSILON, NONE, UNLIMITED, Instance, Row, State
from ..links import save_node, start_of
from ..segments import larger, smaller
from .pricing import RouteTimes, time_cost
from .spans import Span

# Departures closer than this many minutes are not both tried.
_MIN_DEPARTURE_STEP = 2.0


class Clock(NamedTuple):
    now: float
    time_warp: float
    driving: float


class Trial(NamedTuple):
    cost: float
    whole: RouteTimes
    lunch_after: int  # the node, or NONE


@inline
def congestion_at(traffic: Row, now: float) -> float:
    """The driving time of a short leg at this time, as a multiple of its minimum."""
    return float(traffic.top_speed / traffic.speeds[int(now / 60) % 24])


@inline
def _driving(traffic: Row, least_minutes: float, now: float) -> float:
    left, time, hour = least_minutes * traffic.top_speed, now, int(now / 60)
    while True:
        speed = traffic.speeds[hour % 24]
        hour += 1
        if (hour * 60 - time) * speed >= left:
            return float(time + left / speed - now)
        left -= (hour * 60 - time) * speed
        time = hour * 60.0


@inline
def _serve(clock: Clock, driving: float, arrival: float, node: Row) -> Clock:
    start = smaller(larger(arrival, node.opens), node.closes)
    time_warp = clock.time_warp + larger(arrival - node.closes, 0.0)
    return Clock(start + node.service, time_warp, clock.driving + driving)


@inline
def _after_lunch(vehicle: Row, clock: Clock, arrival: float) -> tuple[Clock, float]:
    """The same clock and arrival, with lunch on that leg."""
    late = larger(clock.now - vehicle.lunch_latest, 0.0)
    arrival = larger(arrival - late, vehicle.lunch_earliest) + vehicle.lunch_minutes
    return Clock(clock.now, clock.time_warp + late, clock.driving), arrival


@inline
def _trial(inst: Instance, route: Row, departure: float, clock: Clock, lunch_after: int) -> Trial:
    vehicle = inst.kinds[route.kind]
    span = Span(clock.now + clock.time_warp - departure, departure, departure, clock.time_warp)
    cost = time_cost(inst.settings[0], vehicle, route.time_price, span)
    whole = RouteTimes(span, 0.0 if lunch_after == NONE else vehicle.lunch_minutes)
    return Trial(cost + vehicle.per_driving_min * clock.driving, whole, lunch_after)


@kernel
def _leave_at(inst: Instance, s: State, index: int, departure: float) -> Trial:
    """Times a route from one departure.

    Leaving later never arrives earlier, so only the place for lunch with the earliest clock is
    kept.
    """
    route, traffic, start = s.routes[index], inst.traffic[0], start_of(inst, index)
    vehicle, at, lunch_after = inst.kinds[route.kind], start, NONE
    without_lunch, with_lunch = Clock(departure, 0.0, 0.0), Clock(departure, UNLIMITED, 0.0)
    is_due = vehicle.lunch_minutes > 0 and departure < vehicle.lunch_latest - EPSILON
    may_wait = True  # whether lunch can wait until a later leg
    while at != start + 1:
        node = s.nodes[at]
        following, least = (
            s.nodes[node.next],
            node.minutes / node.drive_factor * vehicle.drive_factor,
        )
        if lunch_after != NONE:
            driving = _driving(traffic, least, with_lunch.now)
            with_lunch = _serve(
                with_lunch, driving, with_lunch.now + driving + node.parking, following
            )
        if may_wait:
            driving = _driving(traffic, least, without_lunch.now)
            arrival = without_lunch.now + driving + node.parking
            before, without_lunch = (
                without_lunch,
                _serve(without_lunch, driving, arrival, following),
            )
            if is_due and without_lunch.now > vehicle.lunch_earliest:
                may_wait = before.now <= vehicle.lunch_latest
                before, arrival = _after_lunch(vehicle, before, arrival)
                lunch_here = _serve(before, driving, arrival, following)
                warp = lunch_here.time_warp - with_lunch.time_warp
                if warp < -EPSILON or (warp <= EPSILON and lunch_here.now < with_lunch.now):
                    with_lunch, lunch_after = lunch_here, at
        at = node.next
    if not is_due or without_lunch.now <= vehicle.lunch_latest:
        return _trial(inst, route, departure, without_lunch, NONE)
    best = _trial(inst, route, departure, with_lunch, lunch_after)
    if may_wait:
        late = without_lunch.now - vehicle.lunch_latest
        ends_before_lunch = Clock(
            vehicle.lunch_latest, without_lunch.time_warp + late, without_lunch.driving
        )
        no_lunch = _trial(inst, route, departure, ends_before_lunch, NONE)
        best = no_lunch if no_lunch.cost < best.cost else best
    return best


@inline
def _note_congestion(inst: Instance, s: State, index: int, trial: Trial) -> None:
    vehicle, traffic, start = (
        inst.kinds[s.routes[index].kind],
        inst.traffic[0],
        start_of(inst, index),
    )
    at, clock = start, Clock(trial.whole.span.earliest, 0.0, 0.0)
    while at != start + 1:
        save_node(s, at)
        node = s.nodes[at]
        least = node.minutes / node.drive_factor * vehicle.drive_factor
        driving = _driving(traffic, least, clock.now)
        congestion = driving / least if least > EPSILON else congestion_at(traffic, clock.now)
        node.drive_factor = vehicle.drive_factor * congestion
        arrival = clock.now + driving + node.parking
        if at == trial.lunch_after:
            clock, arrival = _after_lunch(vehicle, clock, arrival)
        at = node.next
        clock = _serve(clock, driving, arrival, s.nodes[at])


@kernel
def drive(inst: Instance, s: State, index: int, estimate: Span) -> RouteTimes:
    """Tries a few departures near the estimate. The evaluator's schedule can only be better."""
    first = inst.kinds[s.routes[index].kind].free_from
    earliest = max(estimate.earliest, first)
    latest = max(min(estimate.latest, earliest + 24 * 60), earliest)
    best = _leave_at(inst, s, index, earliest)
    if latest - earliest > _MIN_DEPARTURE_STEP:
        other = _leave_at(inst, s, index, latest)
        best = other if other.cost < best.cost else best
    for _ in range(2):  # the estimate may have left a little too late
        span = best.whole.span
        if span.time_warp <= estimate.time_warp + EPSILON or span.earliest <= first:
            break
        sooner = span.earliest - 1.5 * (span.time_warp - estimate.time_warp)
        other = _leave_at(inst, s, index, max(sooner, first))
        if other.cost >= best.cost:
            break
        best = other
    _note_congestion(inst, s, index, best)
    return best.whole
