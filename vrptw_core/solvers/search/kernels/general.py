"""Routes under every rule: a full check, and the summaries that make insertions quick to test."""

from ...jit import inline, kernel
from .layout import BARRED, FOREVER, HEAD, NONE, STEP, TAIL, Instance, State
from .links import is_task, set_cost, start_of
from .rules import capacity, costs, depot_calls, limits, pairs, regions, repeat_visits, windows
from .schedule.best import Timing, best_schedule
from .segments import Segment, is_on_time, merge, read, write


@inline
def _summarise_trip(inst: Instance, s: State, index: int, first: int) -> bool:
    """Describes the trip that begins at `first`, and adds it to its route's totals."""
    route, trip = s.routes[index], s.trips[first]
    vehicle = inst.kinds[route.kind]
    trip.region = NONE
    trip.release = 0.0
    trip.loads = trip.unloads = False
    s.status[0].tick += 1
    valid, at = True, first
    while True:
        task = inst.tasks[at]
        s.nodes[at].route = index
        s.trips[at].first = first
        trip.release = max(trip.release, task.release)
        trip.loads |= depot_calls.must_load(inst, s, vehicle, at)
        trip.unloads |= depot_calls.must_unload(s, vehicle, at)
        valid &= inst.allowed[task.access, route.kind] != BARRED
        valid &= regions.add(trip, task)
        valid &= repeat_visits.add(s, task)
        route.size += 1
        route.surcharge += costs.surcharge(inst, s, route.kind, at)
        route.carried += 0.0 if task.is_collection else windows.size_of(inst, s, at)
        if not depot_calls.continues_trip(inst, s, s.nodes[at].next):
            break
        at = s.nodes[at].next
    route.trips += 1
    valid &= pairs.check_trip(inst, s, first, at)
    return bool(valid and capacity.check_trip(inst, s, route.kind, first, at))


@inline
def _merge_forward(inst: Instance, s: State, index: int) -> Segment:
    """Keeps each node's head and step. Returns the whole route."""
    vehicle, before = inst.kinds[s.routes[index].kind], start_of(inst, index)
    trip = s.trips[s.nodes[before].next]
    head = depot_calls.departure(vehicle, trip.release, trip.loads)
    s.nodes[before].depart = vehicle.free_from
    via_depot = trip.loads
    while True:
        at = s.nodes[before].next
        if is_task(inst, at):
            trip = s.trips[s.trips[at].first]
            via_depot |= s.nodes[at].reload
            stop = windows.service(inst, s, vehicle, at)
        else:
            via_depot = trip.unloads
            stop = depot_calls.finish(vehicle)
        way = depot_calls.way(inst, s, vehicle, before, at, via_depot, trip.release)
        s.nodes[before].km = way.km
        s.nodes[before].minutes = way.driving
        step = merge(way, stop)
        head = merge(head, step)
        write(s.segments[at, STEP], step)
        write(s.segments[at, TAIL], stop)
        write(s.segments[at, HEAD], head)
        if not is_task(inst, at):
            return head
        s.nodes[at].depart = head.earliest + head.duration
        before, via_depot = at, False


@inline
def _merge_back(inst: Instance, s: State, index: int) -> None:
    """Turns each task's own stop into its tail."""
    at = start_of(inst, index) + 1
    rest = read(s.segments[at, STEP])
    for _ in range(s.routes[index].size):
        at = s.nodes[at].prev
        tail = merge(read(s.segments[at, TAIL]), rest)
        write(s.segments[at, TAIL], tail)
        s.nodes[at].latest = tail.latest
        rest = merge(read(s.segments[at, STEP]), rest)


@kernel
def summarise(inst: Instance, s: State, index: int) -> bool:
    """Works out a route with tasks from its links, but not its cost. False if it breaks a rule."""
    settings, route, start = inst.settings[0], s.routes[index], start_of(inst, index)
    vehicle = inst.kinds[route.kind]
    route.size = route.trips = 0
    route.carried = route.surcharge = 0.0
    first = at = s.nodes[start].next
    s.nodes[first].reload = s.nodes[start + 1].reload = False
    while is_task(inst, at):
        if (at == first or s.nodes[at].reload) and not _summarise_trip(inst, s, index, at):
            return False
        at = s.nodes[at].next
    whole = _merge_forward(inst, s, index)
    if not (is_on_time(whole) and limits.are_kept(vehicle, whole, route.size, route.trips)):
        return False
    _merge_back(inst, s, index)
    route.room = FOREVER
    if vehicle.closed or route.size == vehicle.max_stops:
        route.room = -1.0
    elif vehicle.max_trips == 1:
        route.room = vehicle.capacity - s.loads[first, 0, TAIL].from_depot
    route.idle = whole.duration - whole.busy
    route.bound = costs.untimed(vehicle, route.size, route.trips, whole.km) + route.surcharge
    route.bound += costs.least_timed(settings, vehicle, whole)
    return True


@inline
def price(inst: Instance, s: State, index: int, timing: Timing) -> None:
    """Sets the cost of a summarised route. `timing` is used only if the problem needs one."""
    route, whole = s.routes[index], s.segments[start_of(inst, index) + 1, HEAD]
    cost, route.working = route.bound, whole.duration
    if inst.settings[0].scheduled:
        untimed = costs.untimed(inst.kinds[route.kind], route.size, route.trips, whole.km)
        cost, route.working = untimed + route.surcharge + timing.cost, timing.working
    set_cost(s, index, cost)


@kernel
def refresh(inst: Instance, s: State, index: int) -> bool:
    """Works out a route with tasks from its links alone. False if it breaks a rule."""
    if not summarise(inst, s, index):
        return False
    timing = (
        best_schedule(inst, s, index, index) if inst.settings[0].scheduled else Timing(0.0, 0.0)
    )
    if timing.cost >= FOREVER:
        return False
    price(inst, s, index, timing)
    return True
