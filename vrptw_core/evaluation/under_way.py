"""Evaluates a vehicle that has already left. Its past stops stay as they were recorded."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from operator import add

from ..model import Problem, Stop, Task, Vehicle, VehicleProgress, Visit
from .legs import Leg, Trips, legs_of
from .schedule import TOLERANCE, Timetable
from .trips import Load, loads_along


def task(problem: Problem, past: VehicleProgress, visit: Visit) -> Task:
    """Goods that are on board need no collection and no release time."""
    found = problem.task(visit)
    would_wait = found.order.origin or found.order.release
    if not (would_wait and problem.is_on_board(visit, past)):
        return found
    loaded = {"origin": None, "max_ride_min": None, "release": 0}
    return replace(found, order=found.order.model_copy(update=loaded))


def vehicle(problem: Problem, past: VehicleProgress, at_day_start: Vehicle) -> Vehicle:
    """A vehicle at the depot starts from its arrival time, so the turnaround is counted once."""
    leaves = max(past.fixed_until, 0 if past.is_at_depot else past.free_from)
    return replace(
        at_day_start,
        start=problem.places[past.last_place.place],
        end=None if past.has_finished else at_day_start.end,
        free_from=leaves,
        leave_by=leaves,
        is_loaded=True,
    )


def legs(problem: Problem, past: VehicleProgress, driven: Vehicle, trips: Trips) -> list[Leg]:
    if past.has_finished and not any(trips):
        return []
    is_last_trip = len(trips) == 1
    has_leftovers = sum(_extra_load(problem, past, trips, 0)) > TOLERANCE
    unloads = is_last_trip and (past.is_at_depot or has_leftovers)
    found = legs_of(problem, driven, trips, unloads=unloads)
    if past.is_at_depot and found and found[0].purpose != "end":
        found[0].call.release = max(found[0].call.release, past.free_from)
    for leg in found:
        order = (
            leg.task
            and problem.is_on_board(leg.task.visit, past)
            and problem.orders[leg.task.order.id]
        )
        if order and order.max_ride_min:  # the ride has started, so its limit is now a deadline
            leg.call.leave_by = past.collected_at(order.id) + order.max_ride_min + leg.call.service
    return found


def timetable(past: VehicleProgress, whole_day: Timetable, ahead: Sequence[Leg]) -> Timetable:
    leaves, lunch = whole_day.earliest, whole_day.lunch
    is_over = past.has_finished or (past.is_at_depot and not any(leg.task for leg in ahead))
    if lunch and not (is_over or past.has_had_lunch or past.left_at >= lunch.latest):
        # A driver who is running late takes the break as soon as possible.
        latest = lunch.latest if lunch.latest > leaves else leaves + 100 * TOLERANCE
        lunch = lunch.replace(earliest=max(lunch.earliest, leaves), latest=latest)
    else:
        lunch = None
    worked, rule = leaves - past.left_at, whole_day.driving_break
    return replace(
        whole_day,
        latest=leaves,
        lunch=lunch,
        max_working=whole_day.max_working - worked,
        overtime_after=max(0, whole_day.overtime_after - worked),
        driven_min=past.driven_min(rule) if rule else 0,
    )


def loads(problem: Problem, past: VehicleProgress, trips: Trips) -> list[list[Load]]:
    """For each remaining trip, the load at departure and after each stop."""
    empty = (0.0,) * len(problem.scenario.dimensions)
    return [
        [
            tuple(map(add, load, extra))
            for extra in [_extra_load(problem, past, trips, at)]
            for load in (loads_along(trip) if trip else [empty])
        ]
        for at, trip in enumerate(trips)
    ]


def _extra_load(problem: Problem, past: VehicleProgress, trips: Trips, at: int) -> Load:
    """The load that is on board during a trip, but is not delivered on it."""
    empty = (0.0,) * len(problem.scenario.dimensions)

    def on_board(some: Trips) -> Load:
        amounts = (t.demand for trip in some for t in trip if problem.is_on_board(t.visit, past))
        return tuple(map(sum, zip(empty, *amounts, strict=True)))

    if at:
        return on_board(trips[at + 1 :])
    carried = zip((*past.load, *empty), on_board(trips[:1]), strict=False)
    return tuple(max(0, total - delivered) for total, delivered in carried)


def with_past_stops(past: VehicleProgress, ahead: Sequence[Stop]) -> list[Stop]:
    """The stops of the whole day. The first of `ahead` only gives the time of continuing."""
    offset = len(past.trips) - 1
    stops = list(past.stops)
    later = [replace(stop, trip=max(1, stop.trip + offset)) for stop in ahead[1:]]
    first = next((at for at, stop in enumerate(later) if stop.kind != "break"), None)
    if first is not None and past.is_at_depot and later[first].kind == "depot":
        call = later.pop(first)
        at = max(at for at, stop in enumerate(stops) if stop.kind == "depot")
        stops[at] = replace(
            stops[at], departure=call.departure, waiting_min=call.waiting_min, load=call.load
        )
    elif first is not None and (lost := ahead[0].departure - past.fixed_until):
        stop = later[first]
        later[first] = replace(
            stop, driving_min=stop.driving_min + lost, delay_min=stop.delay_min + lost
        )
    return [*stops, *later]


def whole_day_peaks(past: VehicleProgress, ahead: Sequence[Load]) -> list[Load]:
    """For each trip of the whole day, the peak load in each dimension."""
    empty = (0.0,) * len(ahead[0])
    places = [stop for stop in past.stops if stop.kind != "break"]
    by_trip: list[list[Load]] = [[empty] for _ in past.trips]
    for before, stop in pairwise(places):
        if stop.is_task:
            by_trip[stop.trip - 1] += [(*s.load, *empty)[: len(empty)] for s in (before, stop)]
    if by_trip:
        by_trip[-1].append(ahead[0])
    made = [tuple(map(max, zip(*trip, strict=True))) for trip in by_trip]
    return [*made, *ahead[1:]] or [empty]
