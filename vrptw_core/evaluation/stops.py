"""A route's stops as users see them."""

from dataclasses import replace
from typing import Literal

from ..model import Site, Stop
from ..model.tasks import ANY_TIME
from .itinerary import Itinerary
from .legs import Leg
from .schedule import Rest, Timing
from .trips import Load
from .under_way import with_past_stops

_Kind = Literal["order", "collect", "depot", "start", "end"]


def stops_of(route: Itinerary) -> list[Stop]:
    empty = (0.0,) * len(route.problem.scenario.dimensions)
    loads = iter([load for trip in route.loads for load in trip])
    is_empty = route.legs and route.legs[0].purpose == "load"
    stops = [_first_stop(route, empty if is_empty else next(loads))]
    for leg, timing in route.timed_legs:
        stop = _stop(route, leg, timing, next(loads, empty))
        if timing.rests:
            load = stops[-1].load
            stops += [_break(r, leg.trip, load) for r in timing.rests if r.start < timing.start]
            stops.append(stop)
            later = [rest for rest in timing.rests if rest.start >= timing.start]
            stops += [_break(rest, leg.trip, stop.load) for rest in later]
            continue
        if len(stops) > 1 and stops[-1].kind == "depot":
            stops[-1], stop = _wait_at_the_depot(route, stops[-1], stop)
        stops.append(stop)
    if route.vehicle.end is None:
        last = stops[-1]
        stops += [_break(rest, last.trip, last.load) for rest in route.schedule.timings[-1].rests]
    return with_past_stops(route.past, stops) if route.past else stops


def _first_stop(route: Itinerary, load: Load) -> Stop:
    left = route.schedule.departure
    name, kind = _terminal(route, route.kind.start, "start")
    return Stop(
        id=name,
        kind=kind,
        place=route.vehicle.start.id,
        trip=1,
        arrival=left,
        start=left,
        departure=left,
        load=load,
    )


def _terminal(route: Itinerary, site: Site | None, kind: _Kind) -> tuple[str, _Kind]:
    return (site.id or kind, kind) if site else (route.vehicle.depot.id, "depot")


def _stop(route: Itinerary, leg: Leg, timing: Timing, load: Load) -> Stop:
    kind: _Kind
    quantity: Load = ()
    if task := leg.task:
        name = task.order.id
        kind = task.visit.kind
        quantity = task.demand if any(task.demand) else task.pickup
    else:
        name, kind = _terminal(route, route.kind.end if leg.purpose == "end" else None, "end")
    return Stop(
        id=name,
        kind=kind,
        place=leg.place.id,
        trip=leg.trip,
        arrival=timing.arrival,
        start=timing.start,
        departure=timing.departure,
        waiting_min=timing.waiting,
        parking_min=leg.call.parking,
        late_min=timing.late,
        window=timing.window if task and task.windows is not ANY_TIME else None,
        distance=leg.km,
        driving_min=timing.driving,
        delay_min=round(timing.driving - leg.call.drive.free_flow, 8) + 0,
        load=load,
        quantity=quantity,
        picked_up=task.pickup if task else (),
    )


def _break(rest: Rest, trip: int, load: Load) -> Stop:
    return Stop(
        id="break" if rest.is_lunch else "driving break",
        kind="break",
        trip=trip,
        arrival=rest.start,
        start=rest.start,
        departure=rest.end,
        load=load,
    )


def _wait_at_the_depot(route: Itinerary, depot: Stop, first: Stop) -> tuple[Stop, Stop]:
    """Moves the wait at a trip's first stop to the depot, where it costs the same."""
    if route.problem.scenario.travel.timed_traffic or route.kind.driving_break:
        return depot, first  # moving it could change the driving time or the breaks
    wait = first.waiting_min
    if (closes := route.vehicle.depot.closes) is not None:
        wait = max(0, min(wait, closes - depot.departure))
    arrival = min(first.arrival + wait, first.start)
    return (
        replace(depot, departure=depot.departure + wait, waiting_min=depot.waiting_min + wait),
        replace(first, arrival=arrival, waiting_min=first.waiting_min - wait),
    )
