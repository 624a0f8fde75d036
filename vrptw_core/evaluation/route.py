"""One route's stops, totals and cost."""

from dataclasses import replace
from math import isinf

from ..model import Cost, Order, Problem, Route, RoutePlan, Stop, Totals
from .itinerary import Itinerary, trace
from .route_rules import broken_rules


def evaluate_route(problem: Problem, route: Route) -> RoutePlan:
    itinerary = trace(problem, route)
    stops = _stops(itinerary)
    totals = _totals(itinerary, stops)
    homecomings = [stop for stop in stops[1:] if stop.kind == "depot"]
    return RoutePlan(
        route=route.model_copy(update={"depot": itinerary.depot.id}),
        vehicle_type=itinerary.kind.id,
        depot=itinerary.depot.id,
        stops=tuple(stops),
        totals=totals,
        cost=_cost(itinerary, totals),
        fullness=_fullness(itinerary),
        unloads=tuple((s.arrival, itinerary.loads[s.trip - 1][-1][0]) for s in homecomings),
        violations=broken_rules(itinerary),
    )


def _stops(route: Itinerary) -> list[Stop]:
    schedule, left = route.schedule, route.schedule.departure
    empty = (0.0,) * len(route.problem.scenario.dimensions)
    loads = iter([*(load for trip in route.loads for load in trip), empty])
    stops = [
        Stop(
            id=route.depot.id,
            kind="depot",
            trip=1,
            arrival=left,
            start=left,
            departure=left,
            load=next(loads),
        )
    ]
    for position, (leg, timing) in enumerate(zip(route.legs, schedule.timings, strict=False)):
        is_order = isinstance(leg.place, Order)
        stop = Stop(
            id=leg.place.id,
            kind="order" if is_order else "depot",
            trip=leg.trip,
            arrival=timing.arrival,
            start=timing.start,
            departure=timing.departure,
            waiting_min=timing.waiting,
            late_min=timing.late if is_order else 0,
            window=timing.window if isinstance(leg.place, Order) and leg.place.windows else None,
            distance=leg.km,
            driving_min=timing.driving,
            delay_min=round(timing.driving - leg.call.drive.free_flow, 9) + 0,
            load=next(loads),
        )
        if position == schedule.break_leg:
            stops.append(_break(route, stops[-1].load, leg.trip))
        elif position and stops[-1].kind == "depot":
            stops[-1], stop = _wait_at_the_depot(route, stops[-1], stop)
        stops.append(stop)
    if schedule.break_leg == len(route.legs):
        stops.append(_break(route, stops[-1].load, len(route.trips)))
    return stops


def _break(route: Itinerary, load: tuple[float, ...], trip: int) -> Stop:
    assert route.kind.driver_break
    start = route.schedule.break_start
    end = start + route.kind.driver_break.minutes
    return Stop(
        id="break", kind="break", trip=trip, arrival=start, start=start, departure=end, load=load
    )


def _wait_at_the_depot(route: Itinerary, depot: Stop, first: Stop) -> tuple[Stop, Stop]:
    """Between trips a wait costs the same anywhere, and the depot is the better place for it."""
    if route.problem.scenario.travel.timed_traffic:
        return depot, first  # leaving later would change the drive
    wait = first.waiting_min
    if route.depot.closes is not None:
        wait = max(0, min(wait, route.depot.closes - depot.departure))
    return (
        replace(depot, departure=depot.departure + wait, waiting_min=depot.waiting_min + wait),
        replace(first, arrival=first.arrival + wait, waiting_min=first.waiting_min - wait),
    )


def _totals(route: Itinerary, stops: list[Stop]) -> Totals:
    return Totals(
        distance=route.km,
        driving_min=sum(timing.driving for timing in route.schedule.timings),
        delay_min=sum(stop.delay_min for stop in stops),
        waiting_min=route.schedule.waiting,
        service_min=sum(leg.call.service for leg in route.legs if isinstance(leg.place, Order)),
        working_min=route.working_min,
        late_min=sum(stop.late_min for stop in stops),
        vehicles=1,
        trips=len(route.trips),
        stops=sum(map(len, route.trips)),
        carried=sum(order.size for trip in route.trips for order in trip),
    )


def _cost(route: Itinerary, totals: Totals) -> Cost:
    rates = route.kind.costs
    return Cost(
        vehicles=rates.per_vehicle,
        trips=rates.per_trip * totals.trips,
        distance=rates.per_km * totals.distance,
        driving=rates.per_driving_hour * totals.driving_min / 60,
        working=rates.per_working_hour * totals.working_min / 60,
        waiting=rates.per_waiting_hour * totals.waiting_min / 60,
        stops=rates.per_stop * totals.stops,
        lateness=route.problem.scenario.settings.cost_per_late_min * totals.late_min,
    )


def _fullness(route: Itinerary) -> tuple[float, ...]:
    kind = route.kind
    limited = [d for d in range(len(kind.capacity)) if not isinf(kind.holds(d))]
    if not limited:
        return ()
    return tuple(
        max(load[d] / kind.holds(d) for load in trip for d in limited) for trip in route.loads
    )
