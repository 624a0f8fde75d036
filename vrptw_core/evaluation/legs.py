"""The places that a route visits, in order, with the time limits at each."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import inf, isinf
from typing import Literal

from ..model import Place, Problem, Task, Vehicle
from .drives import Drive, drive
from .schedule import Call, Ride, Timetable

Trips = Sequence[Sequence[Task]]
Purpose = Literal["task", "load", "reload", "unload", "end"]


@dataclass(kw_only=True, slots=True)
class Leg:
    """The drive to a place, and the stay there."""

    origin: Place
    place: Place
    purpose: Purpose
    """At the depot, `load` comes before the first trip, and `unload` after the last."""
    task: Task | None
    trip: int
    km: float
    has_road: bool
    call: Call


def legs_of(
    problem: Problem, vehicle: Vehicle, trips: Trips, *, unloads: bool = False
) -> list[Leg]:
    """With `unloads`, the last trip carries goods for the depot even if it has no pick-ups."""
    kind, depot = vehicle.kind, vehicle.depot
    settings, traffic = problem.scenario.settings, problem.scenario.travel.traffic
    matrices = problem.matrices_of(kind)
    legs: list[Leg] = []
    origin = vehicle.start
    for place, purpose, task, trip in _places(vehicle, trips, unloads):
        pair = problem.index[origin.id], problem.index[place.id]
        km, minutes = matrices.km.item(pair), matrices.minutes.item(pair)
        has_road = origin.id == place.id or not isinf(km + minutes)
        if origin.id == place.id or not has_road:
            km = minutes = 0
        call = Call(drive=drive(traffic, km=km, minutes=minutes, speed_factor=kind.speed_factor))
        if task:
            call.parking = task.parking_min if task.parking_min and origin.spot != place.spot else 0
            call.service = task.service_min(kind)
            call.windows = task.windows
            call.finish_inside = settings.finish_inside_window
            call.max_late = settings.max_late_min
            call.margin = settings.window_margin_min
        elif purpose == "end":
            call.windows = ((depot.opens if place is depot else 0, None),)
            call.leave_by = vehicle.finish_by
        else:
            call.windows = ((depot.opens, None),)
            call.service = vehicle.turnaround_min
            call.leave_by = inf if depot.closes is None else depot.closes
            if purpose != "unload":
                call.release = release_of(trips[0 if purpose == "load" else trip])
        leg = Leg(
            origin=origin,
            place=place,
            purpose=purpose,
            task=task,
            trip=trip,
            km=km,
            has_road=has_road,
            call=call,
        )
        legs.append(leg)
        origin = place
    return legs


def timetable_of(problem: Problem, vehicle: Vehicle, trips: Trips, legs: list[Leg]) -> Timetable:
    kind = vehicle.kind
    calls = [leg.call for leg in legs]
    if vehicle.end is None:
        calls.append(Call(drive=Drive(0), leave_by=vehicle.finish_by))
    release = 0 if legs and legs[0].purpose == "load" else release_of(trips[0])
    return Timetable(
        calls=calls,
        earliest=max(vehicle.free_from, release),
        latest=vehicle.leave_by,
        rides=list(_rides(legs)),
        lunch=kind.driver_break,
        driving_break=kind.driving_break,
        max_working=kind.max_working_min or inf,
        overtime_after=inf if kind.overtime_after_min is None else kind.overtime_after_min,
        rates=problem.scenario.rates(kind),
        cost_per_late_min=problem.scenario.settings.cost_per_late_min,
    )


def release_of(trip: Sequence[Task]) -> float:
    return max((task.order.release for task in trip), default=0)


def _places(
    vehicle: Vehicle, trips: Trips, unloads: bool
) -> Iterator[tuple[Place, Purpose, Task | None, int]]:
    depot = vehicle.depot
    if not vehicle.is_loaded and any(task.delivers_depot_goods for task in trips[0]):
        yield depot, "load", None, 1
    for number, trip in enumerate(trips, start=1):
        for task in trip:
            yield task.place, "task", task, number
        if number < len(trips):
            yield depot, "reload", None, number
    if vehicle.kind.end and (unloads or any(any(task.pickup) for task in trips[-1])):
        yield depot, "unload", None, len(trips)
    if vehicle.end:
        yield vehicle.end, "end", None, len(trips)


def _rides(legs: Sequence[Leg]) -> Iterator[Ride]:
    collections: dict[tuple[str, int], int] = {}
    for position, leg in enumerate(legs):
        if leg.task and (limit := leg.task.order.max_ride_min):
            key = leg.task.order.id, leg.trip
            if leg.task.is_collection:
                collections[key] = position
            elif key in collections:
                yield Ride(collections.pop(key), position, limit)
