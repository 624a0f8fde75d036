"""One route's stops, totals and cost."""

from itertools import chain
from math import inf

from ..model import Cost, Problem, Route, RoutePlan, Stop, Task, Totals
from .itinerary import Itinerary, build_itinerary
from .rules import broken_rules
from .schedule.timetable import excess_over
from .stops import stops_of
from .tanks import fill_tanks
from .trips import Load
from .under_way import whole_day_peaks


def evaluate_route(problem: Problem, route: Route) -> RoutePlan:
    itinerary = build_itinerary(problem, route)
    stops = stops_of(itinerary)
    totals, peaks, tanks = _totals(itinerary, stops), itinerary.peaks, itinerary.tanks
    if itinerary.past:
        peaks = whole_day_peaks(itinerary.past, peaks)
        sizes, names = itinerary.kind.compartments, problem.scenario.dimensions
        tanks = tuple(fill_tanks(sizes, peak, names) for peak in peaks) if sizes else ()
    depot = itinerary.vehicle.depot.id
    return RoutePlan(
        route=itinerary.route.model_copy(update={"depot": depot}),
        name=problem.scenario.name_of(route.vehicle),
        vehicle_type=itinerary.kind.id,
        depot=depot,
        stops=tuple(stops),
        totals=totals,
        cost=_cost(itinerary, totals),
        fullness=_fullness(itinerary, peaks),
        compartments=tanks,
        unloads=_unloads(itinerary, stops),
        violations=broken_rules(itinerary),
    )


def _totals(route: Itinerary, stops: list[Stop]) -> Totals:
    tasks = [stop for stop in stops if stop.is_task]
    # Future stops use exact service times, since a difference of two clock times has rounding
    # errors.
    service = sum(leg.call.service for leg in route.legs if leg.task)
    rests = sum(rest.minutes for rest in route.schedule.rests)
    for stop in route.past.stops if route.past else ():
        service += (stop.departure - stop.start) * stop.is_task
        rests += (stop.departure - stop.start) * (stop.kind == "break")
    return Totals(
        distance=route.km,
        driving_min=sum(stop.driving_min for stop in stops),
        delay_min=sum(stop.delay_min for stop in stops),
        waiting_min=sum(stop.waiting_min for stop in stops)
        + sum(timing.waiting for timing in route.schedule.timings[len(route.legs) :]),
        service_min=service,
        parking_min=sum(stop.parking_min for stop in tasks),
        break_min=rests,
        working_min=route.working_min,
        overtime_min=excess_over(route.working_min, _or_infinity(route.kind.overtime_after_min)),
        late_min=sum(stop.late_min for stop in stops),
        margin_used_min=sum(timing.margin_used for timing in route.schedule.timings),
        vehicles=1,
        trips=route.trip_count or 1,
        stops=route.stop_count,
        carried=sum(task.size for task in _deliveries(route)),
    )


def _or_infinity(minutes: float | None) -> float:
    return inf if minutes is None else minutes


def _deliveries(route: Itinerary) -> list[Task]:
    made = map(route.problem.task, route.past.visits if route.past else ())
    return [task for task in chain(made, *route.trips) if not task.is_collection]


def _cost(route: Itinerary, totals: Totals) -> Cost:
    rates, settings = route.kind.costs, route.problem.scenario.settings
    return Cost(
        vehicles=rates.per_vehicle,
        trips=rates.per_trip * totals.trips,
        distance=rates.per_km * totals.distance,
        driving=rates.per_driving_hour * totals.driving_min / 60,
        working=rates.per_working_hour * totals.working_min / 60,
        waiting=rates.per_waiting_hour * totals.waiting_min / 60,
        overtime=rates.per_overtime_hour * totals.overtime_min / 60,
        stops=rates.per_stop * totals.stops,
        lateness=settings.cost_per_late_min * totals.late_min,
        reassignment=settings.cost_per_reassignment and _reassignment(route),
    )


def _reassignment(route: Itinerary) -> float:
    scenario = route.problem.scenario
    moved = sum(scenario.is_reassigned(t.order, route.route.vehicle) for t in _deliveries(route))
    return scenario.settings.cost_per_reassignment * moved


def _fullness(route: Itinerary, by_trip: list[Load]) -> tuple[float, ...]:
    kind = route.kind
    limits = {d: kind.holds(d) for d in range(len(route.peaks[0])) if 0 < kind.holds(d) < inf}
    if not limits:
        return ()
    # The dimensions share the compartments, so together they fill more than any one does.
    volume = sum(kind.compartments) or inf
    return tuple(
        max(sum(peaks) / volume, *(peaks[d] / limit for d, limit in limits.items()))
        for peaks in by_trip
    )


def _unloads(route: Itinerary, stops: list[Stop]) -> tuple[tuple[float, float], ...]:
    unloads, amount, has_called = [], 0.0, False
    for stop in stops[1:]:
        if stop.is_task:
            amount, has_called = amount + stop.picked_up[0], True
        elif stop.kind == "depot" and has_called:
            # A vehicle that arrives before the depot opens must wait to unload.
            unloads.append((max(stop.arrival, route.vehicle.depot.opens), amount))
            amount, has_called = 0, False
    return tuple(unloads)
