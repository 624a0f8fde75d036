"""The places at which a route calls, with their hours."""

from dataclasses import dataclass
from math import inf

from vrptw_core.model.base import Place


@dataclass(frozen=True, kw_only=True)
class Call:
    kind: str
    """`collect`, `order`, `depot`, `release` (a wait at the depot for goods) or `end`."""
    place: Place
    windows: tuple = ((0, inf),)
    """Each is a pair: the opening time, and the last start that is on time."""
    service: float = 0
    parking: float = 0
    ride: int | None = None
    """If the goods have a ride limit, a number that their collection and delivery share."""
    max_ride: float = inf
    unloads: float = 0

    @property
    def is_task(self):
        return self.kind in ("collect", "order")


def or_infinite(limit):
    return inf if limit is None else limit


def quantities(problem, visit):
    """The demand and the pick-up of a visit, each with every dimension."""
    source = visit if visit.is_part else problem.orders[visit.order]
    count = len(problem.scenario.dimensions)
    return tuple((*(given or ()), *[0] * count)[:count] for given in (source.demand, source.pickup))


def capacity(kind, dimension):
    given = kind.capacity[dimension] if dimension < len(kind.capacity) else None
    return min(or_infinite(given), sum(kind.compartments) or inf)


def task_call(problem, kind, visit, ride=None):
    settings = problem.scenario.settings
    order = problem.orders[visit.order]
    demand, pickup = quantities(problem, visit)
    if visit.kind == "collect":
        place = order.origin_place
        windows = place.windows
        pumped = demand[0]
    else:
        place = order
        numbers = [visit.window] if visit.window else order.pinned_windows
        windows = [order.windows[number - 1] for number in numbers] or order.windows
        if not windows and settings.default_window:
            windows = [settings.default_window]
        pumped = demand[0] + pickup[0]
    service = place.service_min + pumped / or_infinite(kind.pump_rate)
    inside = service if settings.finish_inside_window else 0
    starts = sorted((opens, or_infinite(closes) - inside) for opens, closes in windows)
    return Call(
        kind=visit.kind,
        place=place,
        windows=tuple(starts) or ((0, inf),),
        service=service,
        parking=0 if visit.kind == "collect" else order.parking_min,
        ride=ride if order.max_ride_min else None,
        max_ride=or_infinite(order.max_ride_min),
    )


def itinerary(problem, kind, depot, trips):
    """Where the route starts, its earliest and latest departure, and the calls that follow."""
    closes = or_infinite(depot.closes)
    turnaround = depot.turnaround_min
    if depot.unload_rate and capacity(kind, 0) < inf:
        turnaround += capacity(kind, 0) / depot.unload_rate

    def depot_call(unloads, minutes):
        hours = ((depot.opens, closes - minutes),)
        return Call(kind="depot", place=depot, windows=hours, service=minutes, unloads=unloads)

    needs_goods = any(
        not problem.orders[visit.order].origin and any(quantities(problem, visit)[0])
        for visit in trips[0]
    )
    earliest = kind.shift_start if kind.start else max(kind.shift_start, depot.opens)
    calls = []
    pickups = []
    rides = {}
    for number, trip in enumerate(trips):
        release = max(problem.orders[visit.order].release for visit in trip)
        if number or (kind.start and needs_goods and not kind.preloaded):
            calls.append(depot_call(sum(pickup[0] for pickup in pickups), turnaround))
            if release:
                calls.append(Call(kind="release", place=depot, windows=((release, closes),)))
        else:
            earliest = max(earliest, release)
        for visit in trip:
            ride = rides.setdefault((number, visit.order), len(rides))
            calls.append(task_call(problem, kind, visit, ride))
        pickups = [quantities(problem, visit)[1] for visit in trip if visit.kind == "order"]
    unloads = sum(pickup[0] for pickup in pickups)
    if kind.end:
        if any(map(any, pickups)):
            calls.append(depot_call(unloads, turnaround))
        calls.append(Call(kind="end", place=kind.end_place))
    elif kind.returns:
        calls.append(depot_call(unloads, 0))
    return kind.start_place or depot, earliest, inf if kind.start else closes, calls
