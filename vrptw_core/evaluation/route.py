"""One route's stops, totals and cost."""

from math import inf

from ..model import Cost, Problem, Route, RoutePlan, Stop, Totals
from .itinerary import Itinerary, trace
from .rules import broken_rules
from .schedule.timetable import beyond
from .stops import stops_of


def evaluate_route(problem: Problem, route: Route) -> RoutePlan:
    itinerary = trace(problem, route)
    stops = stops_of(itinerary)
    totals = _totals(itinerary, stops)
    depot = itinerary.vehicle.depot.id
    return RoutePlan(
        route=itinerary.route.model_copy(update={"depot": depot}),
        name=problem.scenario.name_of(route.vehicle),
        vehicle_type=itinerary.kind.id,
        depot=depot,
        stops=tuple(stops),
        totals=totals,
        cost=_cost(itinerary, totals),
        fullness=_fullness(itinerary),
        compartments=itinerary.tanks,
        unloads=_unloads(itinerary),
        violations=broken_rules(itinerary),
    )


def _totals(route: Itinerary, stops: list[Stop]) -> Totals:
    schedule, timings = route.schedule, route.schedule.timings
    return Totals(
        distance=route.km,
        driving_min=sum(timing.driving for timing in timings),
        delay_min=sum(stop.delay_min for stop in stops),
        waiting_min=sum(timing.waiting for timing in timings),
        service_min=sum(leg.call.service for leg in route.legs if leg.task),
        parking_min=sum(leg.call.parking for leg in route.legs),
        break_min=sum(rest.minutes for rest in schedule.rests),
        working_min=schedule.working_min,
        overtime_min=beyond(schedule.working_min, route.timetable.overtime_after),
        late_min=sum(timing.late for timing in timings),
        margin_used_min=sum(timing.margin_used for timing in timings),
        vehicles=1,
        trips=len(route.trips),
        stops=route.stop_count,
        carried=sum(task.size for trip in route.trips for task in trip if not task.is_collection),
    )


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
    deliveries = (task for trip in route.trips for task in trip if not task.is_collection)
    moved = sum(scenario.is_reassigned(task.order, route.route.vehicle) for task in deliveries)
    return scenario.settings.cost_per_reassignment * moved


def _fullness(route: Itinerary) -> tuple[float, ...]:
    kind = route.kind
    limits = {d: kind.holds(d) for d in range(len(route.peaks[0])) if 0 < kind.holds(d) < inf}
    if not limits:
        return ()
    # The dimensions share the compartments, so together they fill more than any one does.
    volume = sum(kind.compartments) or inf
    return tuple(
        max(sum(peaks) / volume, *(peaks[d] / limit for d, limit in limits.items()))
        for peaks in route.peaks
    )


def _unloads(route: Itinerary) -> tuple[tuple[float, float], ...]:
    return tuple(
        # A vehicle that is back from elsewhere before the depot opens must wait to unload.
        (
            max(timing.arrival, route.vehicle.depot.opens),
            sum(task.pickup[0] for task in route.trips[leg.trip - 1]),
        )
        for leg, timing in route.timed_legs
        if leg.place is route.vehicle.depot and leg.purpose != "load"
    )
