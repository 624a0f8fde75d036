"""A route as a list of calls, with bounds on what is still to come at each."""

from typing import NamedTuple

from ....jit import inline, kernel
from ..layout import (
    CALL_OF,
    CURRENT,
    NONE,
    PICKED_UP,
    SPEED_PROFILE,
    UNLIMITED,
    Array,
    Instance,
    Row,
    State,
)
from ..links import is_task, leg, start_of
from ..rules import depot_calls, parking, windows
from .traffic import DAY, describe, leave_by


class Departures(NamedTuple):
    """The number of calls, and the range of departures that is worth trying."""

    calls: int
    first: float
    last: float


@inline
def _add(inst: Instance, call: Row, vehicle: Row, origin: int, destination: int) -> None:
    """Begins a call at which nothing is done."""
    km, minutes = leg(inst, vehicle.profile, origin, destination)
    call.drive = minutes * vehicle.drive_factor
    if inst.settings[0].has_traffic:
        describe(inst.traffic[0], call, km, minutes, vehicle.drive_factor)
    call.task = call.origin = NONE
    call.windows = 0
    call.max_ride = UNLIMITED
    call.parking = call.service = call.opens = call.ready = call.unloaded = call.hold = 0.0


@inline
def _describe_task(inst: Instance, s: State, vehicle: Row, index: int, task: int) -> None:
    call, node, fixed = s.calls[index], s.nodes[task], inst.tasks[task]
    call.task = task
    call.service = windows.service_minutes(inst, s, vehicle, task)
    call.opens = node.opens
    call.closes = node.closes
    call.first_window = fixed.first_window
    call.windows = fixed.windows if fixed.windows > 1 else 0
    call.max_ride = fixed.max_ride
    if fixed.is_collection:
        s.marks[CALL_OF, task] = index
    elif fixed.max_ride < UNLIMITED:
        call.origin = s.marks[CALL_OF, fixed.collection]


@inline
def deadline(settings: Row, call: Row, closes: float) -> float:
    """The last start that is not late. A depot must be left before it closes."""
    return float(closes - (call.service if settings.finish_inside or call.task == NONE else 0.0))


@inline
def _add_bounds(inst: Instance, calls: Array) -> None:
    settings, traffic = inst.settings[0], inst.traffic[0]
    latest, left, driving, end_floor = UNLIMITED, 0.0, 0.0, 0.0
    for index in range(len(calls) - 1, -1, -1):
        call = calls[index]
        max_late = 0.0 if call.task == NONE else settings.max_late
        latest = min(latest - call.service, deadline(settings, call, call.closes) + max_late)
        latest -= call.parking
        is_paced = traffic.model == SPEED_PROFILE
        call.leave_by = latest = (
            leave_by(traffic, call, latest) if is_paced else latest - call.drive
        )
        call.end_floor = end_floor = max(
            end_floor, max(call.opens + call.service, call.ready) + left
        )
        call.least_left = left = left + call.drive + call.parking + call.service
        call.least_driving = driving = driving + call.drive


@kernel
def list_calls(inst: Instance, s: State, route: int) -> Departures:
    """Fills `s.calls` from the route's links alone. Every leg must have a road."""
    vehicle, before = inst.kinds[s.routes[route].kind], start_of(inst, route)
    count, place, first, on_board = 0, vehicle.start, vehicle.free_from, 0.0
    last_change = vehicle.lunch_latest  # after it, nothing but traffic differs between departures
    at, unloads = s.nodes[before].next, False
    while True:
        via_depot, release = unloads, 0.0
        if is_task(inst, at):
            via_depot, unloads, task = count > 0, False, at
            while task == at or depot_calls.continues_trip(inst, s, task):
                release = max(release, inst.tasks[task].release)
                via_depot |= depot_calls.must_load(inst, s, vehicle, task)
                unloads |= depot_calls.must_unload(s, vehicle, task)
                task = s.nodes[task].next
        if via_depot:
            call = s.calls[count]
            _add(inst, call, vehicle, place, vehicle.depot)
            call.opens, call.closes = vehicle.depot_opens, vehicle.depot_closes
            call.service = vehicle.turnaround
            call.ready = release
            call.unloaded = on_board
            place, on_board, count = vehicle.depot, 0.0, count + 1
            last_change = max(last_change, call.opens, release)
        else:
            first = max(first, release)
        if not is_task(inst, at):
            break
        while True:
            task_record = inst.tasks[at]
            _add(inst, s.calls[count], vehicle, place, task_record.place)
            _describe_task(inst, s, vehicle, count, at)
            s.calls[count].parking = parking.minutes(inst, vehicle, before, at, via_depot)
            last_window = task_record.first_window + task_record.windows - 1
            last_change = max(last_change, s.nodes[at].opens, inst.windows[last_window, 0])
            if not task_record.is_collection:
                on_board += s.amounts[CURRENT, at, 0, PICKED_UP]
            place, count, via_depot = task_record.place, count + 1, False
            before, at = at, s.nodes[at].next
            if not depot_calls.continues_trip(inst, s, at):
                break
    call = s.calls[count]
    _add(inst, call, vehicle, place, place if vehicle.end == NONE else vehicle.end)
    call.opens, call.closes = vehicle.finish_from, vehicle.finish_by
    last_change = max(last_change, call.opens)
    call.unloaded = 0.0 if vehicle.end == NONE else on_board
    _add_bounds(inst, s.calls[: count + 1])
    last = max(last_change, first) + (DAY if inst.settings[0].has_traffic else 0)
    return Departures(count + 1, first, min(last, vehicle.leave_by, s.calls[0].leave_by))
