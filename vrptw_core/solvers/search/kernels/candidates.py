"""Lists the insertions of a task, with its collection, that might add less than a limit.

Each is checked in constant time by merging segments. Where segments are only bounds, so is the
cost.
"""

from typing import NamedTuple

from ...jit import inline, kernel
from .detours import bound_deliveries, least_added
from .layout import (
    BARRED,
    EPSILON,
    HEAD,
    NONE,
    POSITIONS,
    STEP_IN,
    TAIL,
    UNLIMITED,
    Instance,
    Row,
    State,
)
from .links import is_task
from .rng import uniform
from .rules import (
    all_vehicles,
    balance,
    capacity,
    costs,
    depot_calls,
    intake,
    limits,
    pairs,
    regions,
    repeat_visits,
    windows,
)
from .segments import Segment, is_on_time, merge, read


class Gap(NamedTuple):
    """A position between two nodes, and which of them would share their trip with a new task."""

    after: int
    joins_before: bool
    joins_next: bool
    trip: int  # the first task of that trip; NONE for a trip of its own


@kernel
def _rebuilt_head(
    inst: Instance, s: State, vehicle: Row, after: int, release: float, loads: bool
) -> Segment:
    """The head of a task, if its trip had another release time or began by loading."""
    at = s.trips[after].first
    head = _trip_opening(inst, s, vehicle, s.nodes[at].prev, at, release, loads)
    head = merge(head, windows.service(inst, s, vehicle, at))
    while at != after:
        at = s.nodes[at].next
        head = merge(head, read(s.segments[at, STEP_IN]))
    return head


@inline
def _trip_opening(
    inst: Instance, s: State, vehicle: Row, before: int, first: int, release: float, loads: bool
) -> Segment:
    """The route up to the arrival at a trip's first task."""
    is_later_trip = is_task(inst, before)
    if is_later_trip:
        head = read(s.segments[before, HEAD])
    else:
        head = depot_calls.departure(vehicle, release, loads)
    via_depot = is_later_trip or loads
    return merge(head, depot_calls.travel(inst, s, vehicle, before, first, via_depot, release))


@inline
def _up_to(inst: Instance, s: State, vehicle: Row, gap: Gap, task: int) -> Segment:
    """The route up to the end of a new task."""
    release, loads = inst.tasks[task].release, depot_calls.must_load(inst, s, vehicle, task)
    is_changed = False
    if gap.trip != NONE:
        trip = s.trips[gap.trip]
        is_changed = release > trip.release or (loads and not trip.loads)
        release, loads = max(release, trip.release), loads or trip.loads
    if gap.joins_before:
        head = read(s.segments[gap.after, HEAD])
        if is_changed:
            head = _rebuilt_head(inst, s, vehicle, gap.after, release, loads)
        head = merge(head, depot_calls.direct_travel(inst, s, vehicle, gap.after, task))
    else:
        head = _trip_opening(inst, s, vehicle, gap.after, task, release, loads)
    return merge(head, windows.service(inst, s, vehicle, task))


@inline
def _followed_by(
    inst: Instance, s: State, vehicle: Row, head: Segment, last: int, task: int
) -> Segment:
    head = merge(head, depot_calls.direct_travel(inst, s, vehicle, last, task))
    return merge(head, windows.service(inst, s, vehicle, task))


@inline
def _to_the_end(
    inst: Instance, s: State, vehicle: Row, head: Segment, gap: Gap, task: int
) -> Segment:
    """The whole route, from the part that ends with a new task in a gap."""
    last, at, joins = task, s.nodes[gap.after].next, gap.joins_next
    unloads = depot_calls.must_unload(s, vehicle, task)
    if gap.trip != NONE and s.trips[gap.trip].unloads:
        unloads = True
    elif unloads:  # the tails do not include the depot call that this may add
        while joins:
            head = _followed_by(inst, s, vehicle, head, last, at)
            last, at = at, s.nodes[at].next
            joins = depot_calls.continues_trip(inst, s, at)
    tail, via_depot, release = depot_calls.finish(vehicle), unloads, 0.0
    if is_task(inst, at):
        tail, via_depot, release = read(s.segments[at, TAIL]), not joins, s.trips[at].release
    return merge(
        merge(head, depot_calls.travel(inst, s, vehicle, last, at, via_depot, release)), tail
    )


@inline
def _keep(s: State, cost: float, is_bound: bool) -> int:
    """The row for a new candidate, or NONE if it is not worth keeping.

    It replaces the previous candidate if costs are exact, or the worst one if the list is full.
    """
    status = s.status[0]
    if not is_bound:
        status.candidates = 0
    if status.candidates < len(s.candidates):
        status.candidates += 1
        return int(status.candidates - 1)
    worst = 0
    for other in range(status.candidates):
        if s.candidates[other].cost > s.candidates[worst].cost:
            worst = other
    return worst if cost < s.candidates[worst].cost else NONE


@inline
def _offer(
    inst: Instance, s: State, head: Segment, entry: Gap, gap: Gap, task: int, limit: float
) -> float:
    """Lists the task in `gap`, and its collection in `entry`, if feasible.

    Returns the new limit.
    """
    settings, status, index = inst.settings[0], s.status[0], s.nodes[gap.after].route
    route = s.routes[index]
    vehicle, is_pair = inst.kinds[route.kind], pairs.unassigned_collection(inst, s, task) != NONE
    whole = _to_the_end(inst, s, vehicle, head, gap, task)
    stops, trips = route.size + 1 + is_pair, route.trips + (gap.trip == NONE)
    if not (is_on_time(whole) and limits.are_kept(vehicle, whole, stops, trips)):
        return limit
    untimed = costs.untimed(vehicle, stops, trips, whole.km)
    untimed += route.surcharge + costs.surcharge(inst, s, route.kind, task)
    own_work = route.own_work + all_vehicles.is_own_work(inst, s, route.kind, task)
    untimed -= all_vehicles.bonus(vehicle, own_work)
    # Only a tiny problem has time to allow for the chance that the cost above the bound disappears.
    cost = untimed + costs.least_timed(settings, vehicle, whole)
    cost -= route.cost if settings.is_tiny else route.bound
    if status.balance_weight:
        size = windows.size_of(inst, s, task)
        spread = balance.added_spread(inst, s, index, whole.duration, size, settings.needs_schedule)
        cost += status.balance_weight * spread
    if settings.has_intake:
        cost -= settings.intake_weight * intake.depot_shortfall(inst, s, vehicle.depot)
    if cost >= limit or uniform(s.status) < status.blink_rate:
        return limit
    following = s.nodes[gap.after].next
    if is_pair and not capacity.admits(
        inst,
        s,
        route.kind,
        entry.after if entry.joins_before else NONE,
        task,
        following if gap.joins_next else NONE,
        s.nodes[entry.after].next if entry.joins_next else NONE,
    ):
        return limit
    row = _keep(s, cost, settings.needs_schedule)
    if row != NONE:
        candidate = s.candidates[row]
        candidate.cost = cost
        candidate.untimed = untimed
        candidate.after = gap.after
        candidate.collection_after = entry.after
        candidate.reload_before = is_task(inst, entry.after) and not entry.joins_before
        candidate.reload_after = is_task(inst, following) and not gap.joins_next
    return limit if settings.needs_schedule else cost


@inline
def _try_gap(inst: Instance, s: State, entry: Gap, task: int, least: float, limit: float) -> float:
    """Tries a task in a gap; or its collection there, and the task in every later gap of the trip.

    `least` is a lower bound on the cost that the first of them adds.
    """
    settings, route = inst.settings[0], s.routes[s.nodes[entry.after].route]
    vehicle, collection = inst.kinds[route.kind], pairs.unassigned_collection(inst, s, task)
    following = s.nodes[entry.after].next
    if collection == NONE:
        before = entry.after if entry.joins_before else NONE
        ahead = following if entry.joins_next else NONE
        if not capacity.admits(inst, s, route.kind, before, task, ahead, NONE):
            return limit
    last = task if collection == NONE else collection
    head, gap = _up_to(inst, s, vehicle, entry, last), entry
    busy_at_collection, new = head.busy, s.nodes[task]
    is_bounded = settings.monotone and collection != NONE and entry.joins_next
    if is_bounded and is_on_time(head):
        bound_deliveries(inst, s, s.nodes[entry.after].route, task)
    while is_on_time(head):
        at = s.nodes[gap.after].next
        is_promising = s.nodes[at].latest >= new.opens - EPSILON
        if is_promising and is_bounded and last == gap.after:
            is_promising = least + least_added(inst, s, gap.after, task) < limit
        if is_promising:
            served = (
                head if collection == NONE else _followed_by(inst, s, vehicle, head, last, task)
            )
            limit = _offer(inst, s, served, entry, gap, task, limit)
        if collection == NONE or not gap.joins_next:
            break
        if is_bounded and least + s.trips[at].delivery_cost >= limit:
            break
        if last == collection:
            head = _followed_by(inst, s, vehicle, head, last, at)
        else:
            head = merge(head, read(s.segments[at, STEP_IN]))
        if head.earliest + head.duration > new.closes + settings.max_late + EPSILON:
            break
        if head.busy - busy_at_collection > inst.tasks[task].max_ride + EPSILON:
            break
        last = at
        gap = Gap(at, True, depot_calls.continues_trip(inst, s, s.nodes[at].next), entry.trip)
    return limit


@inline
def _may_join(inst: Instance, s: State, first: int, task: int) -> bool:
    """Whether the task may join the trip that begins at `first`, which is NONE for a new trip."""
    if not pairs.admits(inst, s, first, task):
        return False
    return first == NONE or (
        regions.admits(s.trips[first], inst.tasks[task])
        and repeat_visits.admits(inst, s, first, task)
    )


@inline
def list_candidates(inst: Instance, s: State, task: int, count: int, limit: float) -> None:
    """Fills `s.candidates` from the first `count` of the listed positions."""
    settings, status, access = inst.settings[0], s.status[0], inst.tasks[task].access
    collection = pairs.unassigned_collection(inst, s, task)
    first = task if collection == NONE else collection
    opens, closes = s.nodes[first].opens, s.nodes[first].closes + settings.max_late
    status.candidates = 0
    status.tick += 1
    for position in range(count):
        after = s.lists[POSITIONS, position]
        node = s.nodes[after]
        at, route = node.next, s.routes[node.route]
        if node.depart > closes + EPSILON or s.nodes[at].latest < opens - EPSILON:
            continue
        least = least_added(inst, s, after, first) if settings.monotone else -UNLIMITED
        if least >= limit:
            continue
        has_before, has_next = is_task(inst, after), is_task(inst, at)
        vehicle = inst.kinds[route.kind]
        is_inside = has_before and has_next and not s.nodes[at].reload
        if inst.allowed[access, route.kind] == BARRED or (has_next and inst.tasks[at].frozen):
            continue
        may_start_trip = status.only_group == NONE or status.only_group == vehicle.group
        may_be_alone = route.size == 0 or (route.trips < vehicle.max_trips and may_start_trip)
        for choice in range(1 if is_inside else 3):  # end a trip, begin the next, or form a new one
            if not (has_before if choice == 0 else has_next if choice == 1 else may_be_alone):
                continue
            trip = NONE if choice == 2 else s.trips[at if choice else after].first
            if _may_join(inst, s, trip, task):
                gap = Gap(int(after), choice == 0, is_inside or choice == 1, int(trip))
                limit = _try_gap(inst, s, gap, task, least, limit)
