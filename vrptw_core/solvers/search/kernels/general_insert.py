"""The cheapest insertion under every rule.

Each position gets a constant-time test and cost from the sums in general.py. Where those are only
bounds, the positions are then timed exactly, most promising first, until none can win.
"""

from ...jit import inline, kernel
from .chance import uniform
from .coupling import (
    added_shortfall,
    added_spread,
    depot_shortfall,
    measure_shortfall,
    measure_spread,
)
from .general import least_waiting, price, refresh, stay
from .layout import (
    DELIVERED,
    EPSILON,
    FOREVER,
    NONE,
    PEAK_FROM,
    PEAK_UP_TO,
    PICKED_UP,
    POSITIONS,
    Instance,
    State,
)
from .links import (
    can_open,
    leg,
    leg_into,
    link,
    open_route,
    save_route,
    set_kind,
    start_of,
)
from .positions import all_positions, near_positions
from .timing import time_route

# Exact timings for one insertion, after which the best feasible one so far is taken.
_MOST_TIMINGS = 8

Choice = tuple[float, int, bool, bool]  # added cost, the node before, reload before, reload after


@inline
def _fits(inst: Instance, s: State, visit: int, kind: int, before: int, following: int) -> bool:
    """Whether it can share a trip with its two neighbours there, either of which may be NONE."""
    mate = before if before != NONE else following
    trip = s.sums[mate].trip if mate != NONE else NONE
    for dimension in range(inst.amounts.shape[1]):
        earlier = later = 0.0
        if trip != NONE:
            earlier = s.loads[trip, dimension, DELIVERED]
            later = s.loads[trip, dimension, PICKED_UP]
        if before != NONE:
            earlier = s.loads[before, dimension, PEAK_UP_TO]
        if following != NONE:
            later = s.loads[following, dimension, PEAK_FROM]
        earlier += inst.amounts[visit, dimension, DELIVERED]
        later += inst.amounts[visit, dimension, PICKED_UP]
        if max(earlier, later) > inst.capacities[kind, dimension] + EPSILON:
            return False
    if trip == NONE:
        return True
    new, region = inst.visits[visit], s.sums[trip].region
    if new.region != NONE and region != NONE and new.region != region:
        return False
    for sibling in range(new.first_sibling, new.first_sibling + new.siblings):
        if s.nodes[sibling].route >= 0 and s.sums[sibling].trip == trip:
            return False
    return True


@inline
def _bound(inst: Instance, s: State, visit: int, after: int, via_in: bool, via_out: bool) -> float:
    """The route's relaxed cost with the visit after a node; FOREVER if that breaks a rule.

    `via_in` and `via_out` say that the vehicle goes by the depot just before, or just after.
    The cost includes the change in spread.
    """
    rules, new, node = inst.rules[0], inst.visits[visit], s.nodes[after]
    at, route = node.next, s.routes[node.route]
    following, vehicle = s.nodes[at], inst.kinds[route.kind]
    joins_before = after < rules.visits and not via_in
    joins_next = at < rules.visits and not via_out
    if not _fits(
        inst, s, visit, route.kind, after if joins_before else NONE, at if joins_next else NONE
    ):
        return FOREVER

    now, busy = node.depart, s.sums[after].busy
    origin, km, driving = node.place, 0.0, 0.0
    if via_in:
        km, driving = leg_into(inst, origin, vehicle.depot)
        now, busy = now + driving + vehicle.turnaround, busy + driving + vehicle.turnaround
        origin = vehicle.depot
    if joins_before:
        if new.release > s.sums[after].trip_by + EPSILON:
            return FOREVER
        now = max(now, new.release + busy - s.sums[s.sums[after].trip].trip_busy)
    else:
        now = max(now, new.release, s.sums[at].trip_release if joins_next else 0.0)
    leg_km, minutes = leg_into(inst, origin, new.place)
    km, driving, busy = km + leg_km, driving + minutes, busy + minutes
    opens, closes, service = stay(inst, s, visit, vehicle)
    now = max(now + minutes, opens)
    if now > closes + EPSILON:
        return FOREVER
    start_by = min(s.sums[after].start_by, closes - busy)
    now, busy, origin = now + service, busy + service, new.place
    if via_out:
        leg_km, minutes = leg(inst, origin, vehicle.depot)
        km, driving, busy = km + leg_km, driving + minutes, busy + minutes + vehicle.turnaround
        now = max(now + minutes + vehicle.turnaround, s.sums[at].trip_release)
        origin = vehicle.depot
    if vehicle.returns or at < rules.visits:
        leg_km, minutes = leg(inst, origin, following.place)
        km, driving, busy, now = km + leg_km, driving + minutes, busy + minutes, now + minutes
    if now > following.latest + EPSILON:
        return FOREVER

    remaining = route.busy - (s.sums[at].busy - following.service)
    start_by = min(start_by, following.latest - busy)
    busy += remaining
    working = max(busy, max(now + remaining, s.sums[at].end_floor) - start_by)
    km += route.km - node.km
    if working > vehicle.max_working + EPSILON or km > vehicle.max_km + EPSILON:
        return FOREVER
    trips = route.trips + via_in + via_out - following.reload
    waiting = least_waiting(inst, vehicle, working - busy)
    driving += route.driving - node.minutes
    s.keys[len(s.keys) - 1] = price(vehicle, route.size + 1, trips, km, driving, 0.0, 0.0)
    cost = price(vehicle, route.size + 1, trips, km, driving, working, waiting)
    if s.status[0].balance_weight:
        share = working if rules.balance_time else route.carried + new.size
        is_bound = rules.balance_time and rules.simulated
        cost += s.status[0].balance_weight * added_spread(inst, s, node.route, share, is_bound)
    return cost


@inline
def _timed_cost(inst: Instance, s: State, visit: int, spot: int) -> float:
    """What a listed spot really adds. The visit is linked in for a moment, with no journal."""
    rules, chosen = inst.rules[0], s.spots[spot]
    before, new = s.nodes[chosen.after], s.nodes[visit]
    at, index = before.next, before.route
    route, had_reload = s.routes[index], s.nodes[at].reload
    before.next, new.next = visit, at
    new.reload, s.nodes[at].reload = chosen.reload_before, chosen.reload_after
    feasible, working, timed_cost = time_route(inst, s, index, len(s.unloads) - 1)
    before.next, s.nodes[at].reload = at, had_reload
    if not feasible:
        return FOREVER
    vehicle = inst.kinds[route.kind]
    added = chosen.untimed + timed_cost - route.cost
    if s.status[0].balance_weight:
        share = working if rules.balance_time else route.carried + inst.visits[visit].size
        added += s.status[0].balance_weight * added_spread(inst, s, index, share, False)
    if rules.has_intake:
        added += rules.intake_weight * added_shortfall(inst, s, index, vehicle.depot)
    return float(added)


@inline
def _list_spots(inst: Instance, s: State, visit: int, count: int, limit: float) -> int:
    """Turns the listed positions into the spots that might add less than `limit`."""
    rules, status, access = inst.rules[0], s.status[0], inst.visits[visit].access
    opens, closes, _ = stay(inst, s, visit, inst.kinds[0])
    closes = FOREVER if rules.finish_inside else closes  # it then depends on the vehicle
    spots = 0
    for position in range(count):
        after = s.lists[POSITIONS, position]
        node = s.nodes[after]
        at, route = node.next, s.routes[node.route]
        following, vehicle = s.nodes[at], inst.kinds[route.kind]
        if node.depart > closes + EPSILON or following.latest < opens - EPSILON:
            continue
        is_first, is_last = after >= rules.visits, at >= rules.visits
        if not inst.allowed[access, route.kind] or (not is_last and inst.visits[at].frozen):
            continue
        # Only a small problem can afford to suppose that the hidden cost might vanish.
        old = route.cost - (0.0 if rules.thorough else route.hidden)
        if rules.has_intake:
            old += rules.intake_weight * depot_shortfall(inst, s, vehicle.depot)
        at_depot = following.reload or is_first != is_last
        for way in range(3 if at_depot else 1):  # end of a trip, start of the next, a trip alone
            if way == 1 and not following.reload:
                continue
            is_favoured = status.favourite == NONE or status.favourite == vehicle.group
            if way == 2 and (route.trips >= vehicle.max_trips or not is_favoured):
                continue
            via_in = way == 1 or (way == 2 and not is_first)
            via_out = following.reload if way == 0 else way == 2 and not is_last
            cost = _bound(inst, s, visit, after, via_in, via_out)
            if cost < FOREVER and cost - old < limit and uniform(s.status) >= status.blink_rate:
                spot = s.spots[spots]
                spot.cost, spot.untimed, spot.after = cost - old, s.keys[len(s.keys) - 1], after
                spot.reload_before, spot.reload_after = via_in, via_out
                spots += 1
                if not rules.simulated:
                    limit = spot.cost
    return spots


@kernel
def _cheapest(inst: Instance, s: State, visit: int, count: int, limit: float) -> Choice:
    rules = inst.rules[0]
    spots = _list_spots(inst, s, visit, count, limit)
    best = (limit, NONE, False, False)
    for timings in range(spots):
        lowest = 0
        for other in range(1, spots):
            if s.spots[other].cost < s.spots[lowest].cost:
                lowest = other
        spot = s.spots[lowest]
        has_had_enough = timings >= _MOST_TIMINGS and best[1] != NONE and not rules.thorough
        if spot.cost >= best[0] - EPSILON or has_had_enough:
            break
        added = _timed_cost(inst, s, visit, lowest) if rules.simulated else spot.cost
        if added < best[0]:
            best = (added, spot.after, spot.reload_before, spot.reload_after)
        spot.cost = FOREVER
    return best


@inline
def _could_open(inst: Instance, s: State, visit: int, kind: int, limit: float) -> bool:
    vehicle, place = inst.kinds[kind], inst.visits[visit].place
    if not can_open(inst, s, visit, kind) or not _fits(inst, s, visit, kind, NONE, NONE):
        return False
    km, minutes = leg_into(inst, vehicle.depot, place)
    if vehicle.returns:
        back_km, back_minutes = leg(inst, place, vehicle.depot)
        km, minutes = km + back_km, minutes + back_minutes
    least = price(vehicle, 1, 1, km, minutes, minutes, 0.0)
    if inst.rules[0].has_intake:
        least -= inst.rules[0].intake_weight * depot_shortfall(inst, s, vehicle.depot)
    return bool(least < limit)


@kernel
def insert(inst: Instance, s: State, visit: int, limit: float, everywhere: bool) -> bool:
    """Serves a loose visit where it adds least, if that is less than `limit`."""
    if s.status[0].balance_weight:
        measure_spread(inst, s)
    if inst.rules[0].has_intake:
        measure_shortfall(inst, s)
    count = all_positions(inst, s, 0.0) if everywhere else near_positions(inst, s, visit, 0.0)
    best = _cheapest(inst, s, visit, count, limit)
    if best[1] == NONE and not everywhere and limit >= FOREVER:
        best = _cheapest(inst, s, visit, all_positions(inst, s, 0.0), limit)
    opened = NONE
    first = int(uniform(s.status) * len(inst.kinds))  # so that no kind always wins the ties
    for step in range(len(inst.kinds)):
        kind = (first + step) % len(inst.kinds)
        if _could_open(inst, s, visit, kind, best[0]):
            route = open_route(inst, s, kind)
            refresh(inst, s, route)
            s.lists[POSITIONS, 0] = start_of(inst, route)
            alone = _cheapest(inst, s, visit, 1, best[0])
            set_kind(inst, s, route, NONE)
            if alone[1] != NONE:
                best, opened = alone, kind
    _, after, reload_before, reload_after = best
    if after == NONE:
        return False
    if opened != NONE:
        after = start_of(inst, open_route(inst, s, opened))
    save_route(s, s.nodes[after].route)
    link(s, visit, after, reload_before, reload_after)
    s.status[0].broken |= not refresh(inst, s, s.nodes[after].route)
    return True
