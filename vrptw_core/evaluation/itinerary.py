"""A route with its orders and vehicle looked up, and its legs, loads and schedule calculated."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from ..model import (
    Compartment,
    InputError,
    Order,
    Problem,
    Route,
    Task,
    Vehicle,
    VehicleProgress,
    VehicleType,
)
from . import under_way
from .legs import Leg, legs_of, timetable_of
from .schedule import Schedule, Timetable, Timing, best_schedule
from .tanks import fill_tanks
from .trips import Load, loads_along, task_of, with_collections


@dataclass(frozen=True, kw_only=True)
class Itinerary:
    """Everything that the rules need about one route. Each part is calculated when first used."""

    problem: Problem
    route: Route
    vehicle: Vehicle
    trips: list[list[Task]]
    past: VehicleProgress | None = None
    """Set if the vehicle has left.

    All other fields then describe the rest of its day, and the first of `trips` is the current
    trip, which may be empty.
    """

    @property
    def kind(self) -> VehicleType:
        return self.vehicle.kind

    @cached_property
    def orders(self) -> list[Order]:
        return list({task.order.id: task.order for trip in self.trips for task in trip}.values())

    @cached_property
    def loads(self) -> list[list[Load]]:
        """For each trip, the load at departure and after each stop."""
        if self.past:
            return under_way.loads(self.problem, self.past, self.trips)
        return [loads_along(trip) for trip in self.trips]

    @cached_property
    def peaks(self) -> list[Load]:
        """For each trip, the peak load in each dimension."""
        return [tuple(map(max, zip(*loads, strict=True))) for loads in self.loads]

    @cached_property
    def tanks(self) -> tuple[tuple[Compartment, ...], ...]:
        """For each trip, what each compartment holds."""
        sizes, names = self.kind.compartments, self.problem.scenario.dimensions
        return tuple(fill_tanks(sizes, peaks, names) for peaks in self.peaks) if sizes else ()

    @cached_property
    def legs(self) -> list[Leg]:
        if self.past:
            return under_way.legs(self.problem, self.past, self.vehicle, self.trips)
        return legs_of(self.problem, self.vehicle, self.trips)

    @cached_property
    def timetable(self) -> Timetable:
        timetable = timetable_of(self.problem, self.vehicle, self.trips, self.legs)
        return under_way.timetable(self.past, timetable, self.legs) if self.past else timetable

    @cached_property
    def schedule(self) -> Schedule:
        return best_schedule(self.timetable)

    @property
    def timed_legs(self) -> Iterator[tuple[Leg, Timing]]:
        # A route that ends at its last stop has one more timing, for a break taken there.
        return zip(self.legs, self.schedule.timings, strict=False)

    @property
    def km(self) -> float:
        return sum(leg.km for leg in self.legs) + (self.past.km if self.past else 0)

    @property
    def stop_count(self) -> int:
        return sum(map(len, self.trips)) + (len(self.past.visits) if self.past else 0)

    @property
    def trip_count(self) -> int:
        return len(self.trips) + (len(self.past.trips) - 1 if self.past else 0)

    @property
    def working_min(self) -> float:
        return self.schedule.end - (self.past.left_at if self.past else self.schedule.departure)


def build_itinerary(problem: Problem, route: Route) -> Itinerary:
    """Raises InputError if the route names something that is not in the scenario."""
    past = problem.under_way.get(route.vehicle)
    route = with_collections(problem, route)
    vehicle = _vehicle(problem, route.model_copy(update={"depot": past.depot}) if past else route)
    trips = [[task_of(problem, route.vehicle, v) for v in trip] for trip in route.trips if trip]
    if past:
        ahead = past.ahead(route, problem.needs_loading)
        route = past.whole_route(ahead)
        trips = [[under_way.task(problem, past, visit) for visit in trip] for trip in ahead]
        vehicle = under_way.vehicle(problem, past, vehicle)
    elif progress := problem.scenario.progress:
        earliest = max(vehicle.free_from, progress.ready_at(route.vehicle))
        vehicle = replace(vehicle, free_from=earliest, is_loaded=not vehicle.kind.start)
    return Itinerary(problem=problem, route=route, vehicle=vehicle, trips=trips, past=past)


def _vehicle(problem: Problem, route: Route) -> Vehicle:
    scenario = problem.scenario
    kind = scenario.type_of(route.vehicle)
    if kind is None:
        example = scenario.vehicle_types[0].vehicle(1)
        raise InputError(f"There is no vehicle '{route.vehicle}'; names look like '{example}'.")
    wanted = route.depot or kind.depot
    depots = [depot for depot in scenario.depots if wanted in (None, depot.id)]
    if len(depots) != 1:
        name = scenario.name_of(route.vehicle)
        raise InputError(f"The route of '{name}' must name one of the scenario's depots.")
    return problem.vehicle(kind, depots[0])
