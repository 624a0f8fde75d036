"""A route with its names looked up, its legs measured and its loads added up."""

from dataclasses import dataclass
from math import inf, isinf

from ..model import Depot, InputError, Order, Place, Problem, Route, VehicleType, Visit
from ..model.orders import amount
from .drives import Drive, drive
from .schedule import Call, Schedule, Window, best_schedule


@dataclass(frozen=True, kw_only=True, slots=True)
class Leg:
    """The drive to a place, and the stay there."""

    origin: Place
    place: Place
    trip: int
    km: float
    has_road: bool
    call: Call


@dataclass(frozen=True, kw_only=True)
class Itinerary:
    """All that the rules need to know about one route."""

    problem: Problem
    route: Route
    kind: VehicleType
    depot: Depot
    trips: list[list[Order]]
    loads: list[list[tuple[float, ...]]]
    """For each trip: the load when it leaves the depot, then after each stop."""
    legs: list[Leg]
    schedule: Schedule

    @property
    def km(self) -> float:
        return sum(leg.km for leg in self.legs)

    @property
    def working_min(self) -> float:
        return self.schedule.end - self.schedule.departure


def trace(problem: Problem, route: Route) -> Itinerary:
    """Raises InputError if the route names something that the scenario lacks."""
    kind, depot = _vehicle(problem, route)
    visits = [trip for trip in route.trips if trip]
    trips = [[_order(problem, route, visit) for visit in trip] for trip in visits]
    legs = _legs(problem, kind, depot, visits, trips)
    calls = [leg.call for leg in legs]
    if not kind.returns:
        calls.append(Call(drive=Drive(0), windows=((0, kind.shift_end),)))
    schedule = best_schedule(
        calls,
        earliest=max(kind.shift_start, depot.opens, *(order.release for order in trips[0])),
        latest=inf if depot.closes is None else depot.closes,
        rest=kind.driver_break,
    )
    dimensions = len(problem.scenario.dimensions)
    return Itinerary(
        problem=problem,
        route=route,
        kind=kind,
        depot=depot,
        trips=trips,
        loads=[_loads(trip, dimensions) for trip in trips],
        legs=legs,
        schedule=schedule,
    )


def _vehicle(problem: Problem, route: Route) -> tuple[VehicleType, Depot]:
    scenario = problem.scenario
    kind = scenario.type_of(route.vehicle)
    if kind is None:
        example = scenario.vehicle_types[0].vehicle(1)
        raise InputError(f"There is no vehicle '{route.vehicle}'; names look like '{example}'.")
    wanted = route.depot or kind.depot
    depots = [depot for depot in scenario.depots if wanted in (None, depot.id)]
    if len(depots) != 1:
        raise InputError(f"The route of '{route.vehicle}' must name one of the scenario's depots.")
    return kind, depots[0]


def _order(problem: Problem, route: Route, visit: Visit) -> Order:
    order = problem.orders.get(visit.order)
    if order is None:
        raise InputError(f"'{route.vehicle}' visits '{visit.order}', which is not an order.")
    if visit.window is None and order.visits > 1:
        raise InputError(f"Each visit to '{order.id}' must name its window, since it has several.")
    if visit.window is not None and visit.window > len(order.windows):
        raise InputError(f"Order '{order.id}' has no window {visit.window}.")
    return order


def _legs(
    problem: Problem,
    kind: VehicleType,
    depot: Depot,
    visits: list[tuple[Visit, ...]],
    trips: list[list[Order]],
) -> list[Leg]:
    settings, traffic = problem.scenario.settings, problem.scenario.travel.traffic
    legs: list[Leg] = []

    def go(place: Place, trip: int, **stay: object) -> None:
        origin = legs[-1].place if legs else depot
        pair = problem.index[origin.id], problem.index[place.id]
        km, minutes = float(problem.km[pair]), float(problem.minutes[pair])
        has_road = origin is place or not isinf(km + minutes)
        if origin is place or not has_road:
            km = minutes = 0
        call = Call(drive=drive(traffic, km=km, minutes=minutes), **stay)  # type: ignore[arg-type]
        legs.append(Leg(origin=origin, place=place, trip=trip, km=km, has_road=has_road, call=call))

    for number, (trip, orders) in enumerate(zip(visits, trips, strict=True), start=1):
        for visit, order in zip(trip, orders, strict=True):
            service = order.service_min + (order.size / kind.pump_rate if kind.pump_rate else 0)
            go(
                order,
                number,
                service=service,
                windows=_windows(order, visit),
                margin=service if settings.finish_inside_window else 0,
                grace=settings.max_late_min,
            )
        if number < len(trips):
            # The next trip, too, must leave before the depot closes.
            turnaround = _turnaround(kind, depot)
            release = max(order.release for order in trips[number])
            hours = ((0, depot.closes),)
            go(depot, number, service=turnaround, windows=hours, margin=turnaround, ready=release)
        elif kind.returns:
            ends = [end for end in (depot.closes, kind.shift_end) if end is not None]
            go(depot, number, windows=((0, min(ends, default=None)),))
    return legs


def _turnaround(kind: VehicleType, depot: Depot) -> float:
    if depot.unload_rate is None or isinf(kind.holds()):
        return depot.turnaround_min
    return depot.turnaround_min + kind.holds() / depot.unload_rate


def _windows(order: Order, visit: Visit) -> tuple[Window, ...]:
    chosen = visit.window or next(iter(order.pinned_windows), None)
    return (order.windows[chosen - 1],) if chosen else order.windows or ((0, None),)


def _loads(trip: list[Order], dimensions: int) -> list[tuple[float, ...]]:
    load = tuple(sum(amount(order.demand, d) for order in trip) for d in range(dimensions))
    loads = [load]
    for order in trip:
        load = tuple(
            max(0, on_board - amount(order.demand, d) + amount(order.pickup, d))
            for d, on_board in enumerate(load)
        )
        loads.append(load)
    return loads
