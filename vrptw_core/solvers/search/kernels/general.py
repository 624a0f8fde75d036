"""Routes under every rule: a full check, and the summaries that make insertions quick to test."""

from ...jit import inline, kernel
from .layout import BARRED, HEAD, NONE, STEP_IN, STEP_OUT, TAIL, UNLIMITED, Instance, Row, State
from .links import is_task, set_cost, start_of
from .rules import (
    all_vehicles,
    capacity,
    costs,
    depot_calls,
    limits,
    pairs,
    regions,
    repeat_visits,
    windows,
)
from .schedule.best import Timing, best_schedule
from .segments import Segment, is_on_time, larger, merge, read, write


@inline
def _add_to_trip(inst: Instance, s: State, index: int, first: int, at: int) -> bool:
    """Adds a task to the totals of its route and of the trip at `first`. False if not allowed."""
    route, trip, task = s.routes[index], s.trips[first], inst.tasks[at]
    vehicle = inst.kinds[route.kind]
    s.nodes[at].route = index
    s.trips[at].first = first
    trip.release = larger(trip.release, task.release)
    trip.loads |= depot_calls.must_load(inst, s, vehicle, at)
    trip.unloads |= depot_calls.must_unload(s, vehicle, at)
    route.size += 1
    route.own_work += all_vehicles.is_own_work(inst, s, route.kind, at)
    route.surcharge += costs.surcharge(inst, s, route.kind, at)
    route.carried += 0.0 if task.is_collection else windows.size_of(inst, s, at)
    is_allowed = inst.allowed[task.access, route.kind] != BARRED
    return is_allowed and regions.add(trip, task) and repeat_visits.add(s, task)


@inline
def _check_trip(inst: Instance, s: State, index: int, first: int) -> int:
    """Describes the trip that begins at `first`. Returns its last task; NONE if it is invalid."""
    route, trip = s.routes[index], s.trips[first]
    trip.region = NONE
    trip.release = 0.0
    trip.loads = trip.unloads = False
    route.trips += 1
    s.status[0].tick += 1
    last = first
    while _add_to_trip(inst, s, index, first, last):
        if not depot_calls.continues_trip(inst, s, s.nodes[last].next):
            valid = pairs.check_trip(inst, s, first, last)
            return last if valid and capacity.check_trip(inst, s, route.kind, first, last) else NONE
        last = s.nodes[last].next
    return NONE


@inline
def _describe_travel(inst: Instance, s: State, vehicle: Row, before: int) -> bool:
    """Stores the segments for the travel from a node to the next. False if they must be late."""
    at, is_first = s.nodes[before].next, not is_task(inst, before)
    trip = s.trips[s.trips[at if is_task(inst, at) else before].first]
    via_depot, stop = trip.unloads, depot_calls.finish(vehicle)
    if is_task(inst, at):
        via_depot = trip.loads if is_first else s.nodes[at].reload
        stop = windows.service(inst, s, vehicle, at)
    else:
        write(s.segments[at, TAIL], stop)
    travel = depot_calls.travel(inst, s, vehicle, before, at, via_depot, trip.release)
    s.nodes[before].km = travel.km
    s.nodes[before].minutes = travel.driving
    step = merge(travel, stop)
    write(s.segments[at, STEP_IN], step)
    if not is_first:
        write(
            s.segments[before, STEP_OUT], merge(windows.service(inst, s, vehicle, before), travel)
        )
        return is_on_time(step)
    departure = depot_calls.departure(vehicle, trip.release, trip.loads)
    write(s.segments[before, HEAD], departure)
    return is_on_time(step) and is_on_time(departure)


@inline
def _merge_forward(inst: Instance, s: State, at: int) -> Segment:
    """Updates the heads from a task onwards. Returns the segment of the whole route."""
    head = read(s.segments[s.nodes[at].prev, HEAD])
    while True:
        head = merge(head, read(s.segments[at, STEP_IN]))
        write(s.segments[at, HEAD], head)
        if not is_task(inst, at):
            return head
        s.nodes[at].depart = head.earliest + head.duration
        at = s.nodes[at].next


@inline
def _merge_back(inst: Instance, s: State, at: int) -> None:
    """Updates the tails from a task back to the start."""
    tail = read(s.segments[s.nodes[at].next, TAIL])
    while is_task(inst, at):
        tail = merge(read(s.segments[at, STEP_OUT]), tail)
        write(s.segments[at, TAIL], tail)
        s.nodes[at].latest = tail.latest
        at = s.nodes[at].prev


@kernel
def _update_summaries(inst: Instance, s: State, index: int, earliest: int, latest: int) -> bool:
    """Updates a route after a change between two of its tasks. False if it then breaks a limit."""
    route = s.routes[index]
    vehicle, whole = inst.kinds[route.kind], _merge_forward(inst, s, earliest)
    if not (is_on_time(whole) and limits.are_kept(vehicle, whole, route.size, route.trips)):
        return False
    _merge_back(inst, s, latest)
    route.room = UNLIMITED
    if vehicle.closed or route.size == vehicle.max_stops:
        route.room = -1.0
    elif vehicle.max_trips == 1:
        route.room = vehicle.capacity - s.loads[s.trips[latest].first, 0, TAIL].from_depot
    route.idle = whole.duration - whole.busy
    route.untimed = costs.untimed(vehicle, route.size, route.trips, whole.km) + route.surcharge
    route.untimed -= all_vehicles.bonus(vehicle, route.own_work)
    route.bound = route.untimed + costs.least_timed(inst.settings[0], vehicle, whole)
    return True


@kernel
def summarise(inst: Instance, s: State, index: int) -> bool:
    """Computes a route's summaries from its links, but not its cost. False if it breaks a rule."""
    route, start = s.routes[index], start_of(inst, index)
    route.size = route.trips = route.own_work = 0
    route.carried = route.surcharge = 0.0
    first, last = s.nodes[start].next, start
    s.nodes[first].reload = s.nodes[start + 1].reload = False
    while is_task(inst, s.nodes[last].next):
        last = _check_trip(inst, s, index, s.nodes[last].next)
        if last == NONE:
            return False
    at = start
    while at != start + 1:
        if not _describe_travel(inst, s, inst.kinds[route.kind], at):
            return False
        at = s.nodes[at].next
    return _update_summaries(inst, s, index, first, last)


@kernel
def summarise_insertion(inst: Instance, s: State, earliest: int, latest: int) -> bool:
    """Like `summarise`, but quicker, when only one task or one pair has been inserted."""
    index, before = s.nodes[earliest].route, s.nodes[earliest].prev
    if not is_task(inst, before) or s.nodes[earliest].reload:
        return summarise(inst, s, index)
    kind, first = s.routes[index].kind, s.trips[before].first
    trip = s.trips[first]
    before_insertion = (trip.release, trip.loads, trip.unloads)
    s.status[0].tick += 1
    valid = _add_to_trip(inst, s, index, first, latest)
    valid &= earliest == latest or _add_to_trip(inst, s, index, first, earliest)
    if before_insertion != (trip.release, trip.loads, trip.unloads):
        return summarise(inst, s, index)
    for step in range(2 if earliest == latest else 4):
        task = earliest if step < 2 else latest
        valid &= _describe_travel(
            inst, s, inst.kinds[kind], task if step % 2 else s.nodes[task].prev
        )
    valid &= capacity.check_trip(inst, s, kind, earliest, latest)
    return valid and _update_summaries(inst, s, index, earliest, latest)


@inline
def price(inst: Instance, s: State, index: int, timing: Timing) -> None:
    """Sets the cost of a summarised route. `timing` is used only if the problem needs one."""
    route, whole = s.routes[index], s.segments[start_of(inst, index) + 1, HEAD]
    cost, route.working = route.bound, whole.duration
    if inst.settings[0].needs_schedule:
        cost, route.working = route.untimed + timing.cost, timing.working
    set_cost(s, index, cost)


@kernel
def refresh(inst: Instance, s: State, index: int) -> bool:
    """Computes a route's summaries and cost from its links. False if it breaks a rule."""
    if not summarise(inst, s, index):
        return False
    timing = (
        best_schedule(inst, s, index, index)
        if inst.settings[0].needs_schedule
        else Timing(0.0, 0.0)
    )
    if timing.cost >= UNLIMITED:
        return False
    price(inst, s, index, timing)
    return True
