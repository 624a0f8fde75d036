"""Routes under every rule: a full check, and the running sums that make insertions quick to test.

Times here are relaxed: several windows become their hull, lateness is free, there is no break, and
traffic is at its lightest. Where a problem has those, timing.py gives the exact times.
"""

from ...jit import inline, kernel
from .layout import (
    DELIVERED,
    EPSILON,
    FOREVER,
    NONE,
    PEAK_FROM,
    PEAK_UP_TO,
    PICKED_UP,
    SEEN,
    Instance,
    Row,
    State,
)
from .links import leg, set_cost, start_of
from .timing import time_route


@inline
def price(
    vehicle: Row, stops: int, trips: int, km: float, driving: float, working: float, wait: float
) -> float:
    return float(
        vehicle.fixed
        + vehicle.per_stop * stops
        + vehicle.per_trip * trips
        + vehicle.per_km * km
        + vehicle.per_driving_min * driving
        + vehicle.per_working_min * working
        + vehicle.per_waiting_min * wait
    )


@inline
def least_waiting(inst: Instance, vehicle: Row, idle: float) -> float:
    """The break may fill some of the idle time, and traffic all of it."""
    return 0.0 if inst.rules[0].has_traffic else float(max(idle - vehicle.break_minutes, 0.0))


@inline
def stay(inst: Instance, s: State, index: int, vehicle: Row) -> tuple[float, float, float]:
    """The first and last start of service at a visit, and its length, with this vehicle."""
    rules, visit = inst.rules[0], inst.visits[index]
    service = visit.service + visit.size * vehicle.minutes_per_unit
    first = visit.first_window + s.nodes[index].pattern
    closes = inst.windows[first, 1]
    for window in range(first + 1, first + visit.windows):
        closes = max(closes, inst.windows[window, 1])
    closes += rules.grace - (service if rules.finish_inside else 0.0)
    return inst.windows[first, 0], closes, service


@inline
def _check_trip(inst: Instance, s: State, route: int, first: int) -> bool:
    """Sums the loads, region and release time of the trip that starts at `first`."""
    kind, visits = s.routes[route].kind, inst.rules[0].visits
    trip = s.sums[first]
    trip.region, trip.trip_release = NONE, 0.0
    valid, at, size = True, first, 0
    s.status[0].tick += 1
    while at < visits and (at == first or not s.nodes[at].reload):
        visit = inst.visits[at]
        s.nodes[at].route, s.sums[at].trip = route, first
        trip.trip_release = max(trip.trip_release, visit.release)
        valid &= inst.allowed[visit.access, kind]
        if visit.region != NONE:
            valid &= trip.region == NONE or trip.region == visit.region
            trip.region = visit.region
        if visit.siblings > 1:
            valid &= s.marks[SEEN, visit.first_sibling] != s.status[0].tick
            s.marks[SEEN, visit.first_sibling] = s.status[0].tick
        at = s.nodes[at].next
        size += 1
    beyond = at
    for dimension in range(inst.amounts.shape[1]):
        # Loads are counted from the load at the depot, which is known only after the first pass.
        delivered = picked_up = peak = 0.0
        at = first
        for _ in range(size):
            delivered += inst.amounts[at, dimension, DELIVERED]
            picked_up += inst.amounts[at, dimension, PICKED_UP]
            peak = max(peak, picked_up - delivered)
            s.loads[at, dimension, PEAK_UP_TO] = peak
            at = s.nodes[at].next
        load = peak = picked_up
        at = beyond
        for _ in range(size):
            at = s.nodes[at].prev
            load += inst.amounts[at, dimension, DELIVERED] - inst.amounts[at, dimension, PICKED_UP]
            peak = max(peak, load)
            s.loads[at, dimension, PEAK_FROM] = peak
            s.loads[at, dimension, PEAK_UP_TO] += delivered
        s.loads[first, dimension, DELIVERED] = delivered
        s.loads[first, dimension, PICKED_UP] = picked_up
        valid &= peak <= inst.capacities[kind, dimension] + EPSILON
    return bool(valid)


@inline
def _forward(inst: Instance, s: State, index: int) -> bool:
    route, start = s.routes[index], start_of(inst, index)
    vehicle = inst.kinds[route.kind]
    route.size = route.trips = 0
    route.km = route.driving = route.carried = 0.0
    now, busy, start_by = vehicle.leave_from, 0.0, vehicle.leave_by
    trip_busy, trip_by = 0.0, FOREVER
    s.sums[start].busy, s.sums[start].start_by = 0.0, start_by
    valid, before = True, s.nodes[start]
    while True:
        at = before.next
        node, is_end = s.nodes[at], at == start + 1
        node.reload &= route.size > 0 and not is_end
        origin, km, minutes = before.place, 0.0, 0.0
        if node.reload:
            km, minutes = leg(inst, origin, vehicle.depot)
            now += minutes + vehicle.turnaround
            busy += minutes + vehicle.turnaround
            origin = vehicle.depot
        if not is_end and (node.reload or route.size == 0):
            valid &= _check_trip(inst, s, index, at)
            route.trips += 1
            now = max(now, s.sums[at].trip_release)
            s.sums[at].trip_busy = trip_busy = busy
            trip_by = FOREVER
        if vehicle.returns or not is_end:
            last_km, last_minutes = leg(inst, origin, node.place)
            km, minutes = km + last_km, minutes + last_minutes
            now, busy = now + last_minutes, busy + last_minutes
        before.km, before.minutes = km, minutes
        route.km += km
        route.driving += minutes
        if not is_end:
            node.opens, node.closes, node.service = stay(inst, s, at, vehicle)
        now = max(now, node.opens)
        valid &= now <= node.closes + EPSILON
        start_by = min(start_by, node.closes - busy)
        if is_end:
            route.busy, route.working = busy, max(busy, now - start_by)
            return bool(valid)
        trip_by = min(trip_by, node.closes - busy + trip_busy)
        now, busy = now + node.service, busy + node.service
        node.depart = now
        s.sums[at].busy, s.sums[at].start_by, s.sums[at].trip_by = busy, start_by, trip_by
        route.size += 1
        route.carried += inst.visits[at].size
        before = node


@inline
def _backward(inst: Instance, s: State, index: int) -> None:
    route, at = s.routes[index], start_of(inst, index) + 1
    s.sums[at].busy, s.sums[at].end_floor = route.busy, 0.0
    latest, end_floor = s.nodes[at].closes, 0.0
    for _ in range(route.size):
        node, sums = s.nodes[at], s.sums[at]
        if node.reload:
            end_floor = max(end_floor, sums.trip_release + route.busy - sums.trip_busy)
        reached = sums.busy - node.service
        at = node.prev
        node, sums = s.nodes[at], s.sums[at]
        begun = sums.busy - node.service
        node.latest = latest = min(node.closes, latest - (reached - begun))
        sums.end_floor = end_floor = max(end_floor, node.opens + route.busy - begun)


@kernel
def refresh(inst: Instance, s: State, index: int) -> bool:
    """Works a route out from its links alone. False if it breaks a rule."""
    rules, route = inst.rules[0], s.routes[index]
    vehicle = inst.kinds[route.kind]
    if not _forward(inst, s, index):
        return False
    if (
        route.working > vehicle.max_working + EPSILON
        or route.km > vehicle.max_km + EPSILON
        or route.size > vehicle.max_stops
        or route.trips > vehicle.max_trips
    ):
        return False
    _backward(inst, s, index)
    is_full = vehicle.closed or route.size == vehicle.max_stops
    route.room, route.hidden = -1.0 if is_full else FOREVER, 0.0
    if route.size == 0:
        route.trips = 1  # the trip that its first visit will join
        for day in range(s.unloads.shape[1]):
            s.unloads[index, day] = 0.0
        return True
    stops, trips, km, driving = route.size, route.trips, route.km, route.driving
    waiting = least_waiting(inst, vehicle, route.working - route.busy)
    cost = price(vehicle, stops, trips, km, driving, route.working, waiting)
    if rules.simulated:
        feasible, route.working, timed_cost = time_route(inst, s, index, index)
        if not feasible:
            return False
        route.hidden = price(vehicle, stops, trips, km, driving, 0.0, 0.0) + timed_cost - cost
    set_cost(s, index, cost + route.hidden)
    return True
