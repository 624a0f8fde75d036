"""Depots, vehicles and what they cost."""

import itertools
from collections.abc import Container, Iterator
from math import inf
from typing import Annotated, Self

from pydantic import Field, model_validator

from .base import LARGEST, Amount, Capacities, Count, Id, Place, Positive, Record, Site
from .road_profile import Profile, RoadProfile

# The time needed to assign products to compartments can double with each compartment.
MAX_COMPARTMENTS = 16
DIESEL_CO2_KG_PER_L = 2.68
FUEL_RATES = ("fuel_l_per_100km", "co2_kg_per_l")


class Depot(Place):
    """Where trips start and end."""

    opens: Amount = 0
    closes: Amount | None = None
    turnaround_min: Amount = 0
    unload_rate: Positive | None = None
    """Units per minute. A turnaround also takes the vehicle's capacity divided by this rate."""
    min_daily_intake: Amount = 0

    @model_validator(mode="after")
    def _opens_before_closing(self) -> Self:
        if self.closes is not None and self.closes < self.opens:
            raise ValueError("the depot closes before it opens; write +1 06:00 for the next day")
        return self


class Costs(Record):
    """The cost rates of a vehicle type."""

    per_vehicle: Amount = 0
    per_trip: Amount = 0
    per_km: Amount = 0
    per_driving_hour: Amount = 0
    per_working_hour: Amount = 0
    per_waiting_hour: Amount = 0
    per_stop: Amount = 0
    per_overtime_hour: Amount = 0
    """Paid in addition to `per_working_hour`."""


class Break(Record):
    """A rest of `minutes` that starts between `earliest` and `latest`."""

    minutes: Positive
    earliest: Amount
    latest: Amount

    @model_validator(mode="after")
    def _window_is_in_order(self) -> Self:
        if self.latest < self.earliest:
            raise ValueError("the break's latest start is before its earliest")
        return self


class DrivingBreak(Record):
    """No more than `after_min` of driving without a rest of `minutes`."""

    after_min: Annotated[float, Field(ge=1, le=LARGEST)]
    minutes: Positive


class VehicleType(Record):
    """A group of identical vehicles. Their ids come from the type's id: "van-1", "van-2"."""

    id: Id = "vehicle"
    count: Annotated[int, Field(ge=0, le=LARGEST)] | None = None
    names: tuple[str, ...] = ()
    """The display names of its vehicles or their drivers, in order."""
    capacity: Capacities = ()
    compartments: Annotated[tuple[Positive, ...], Field(max_length=MAX_COMPARTMENTS)] = ()
    """The sizes of fixed tanks. On a trip, each holds one load dimension."""
    depot: str | None = None
    """With None, the solver chooses a depot, and the vehicle uses it for all its trips."""
    returns: bool = True
    start: Site | None = None
    end: Site | None = None
    preloaded: bool = False
    """The goods of the first trip are on board at `start`."""
    speed_factor: Annotated[float, Field(ge=0.01, le=100)] = 1
    profile: Profile = "car"
    """With the height and the weight, it decides which roads of a map file may be used."""
    height_m: Annotated[float, Field(gt=0, le=10)] | None = None
    weight_t: Annotated[float, Field(gt=0, le=200)] | None = None
    """The weight when fully loaded, in tonnes."""
    shift_start: Amount = 0
    shift_end: Amount | None = None
    max_working_min: Positive | None = None
    max_km: Positive | None = None
    max_stops: Count | None = None
    max_trips: Count | None = 1
    driver_break: Break | None = None
    driving_break: DrivingBreak | None = None
    overtime_after_min: Amount | None = None
    skills: tuple[str, ...] = ()
    pump_rate: Positive | None = None
    """Units per minute. A stop also takes the order's quantity divided by this rate."""
    costs: Costs = Costs()
    fuel_l_per_100km: Amount = 0
    co2_kg_per_l: Amount = DIESEL_CO2_KG_PER_L
    """Fuel and CO2 are only reported. The price of fuel belongs in `costs.per_km`."""

    @model_validator(mode="after")
    def _shift_makes_sense(self) -> Self:
        end = LARGEST if self.shift_end is None else self.shift_end
        if end < self.shift_start:
            raise ValueError("the shift ends before it starts; write +1 06:00 for the next day")
        rest = self.driver_break
        if rest and (rest.latest < self.shift_start or rest.earliest + rest.minutes > end):
            raise ValueError("the break lies outside the shift; change one of them")
        if self.costs.per_overtime_hour and self.overtime_after_min is None:
            raise ValueError("an overtime rate needs overtime_after_min, the time when it begins")
        return self

    @property
    def drivers(self) -> tuple[str, ...]:
        """Returns `names`, or the id of a single vehicle if it looks like a name, such as "Ana"."""
        is_a_name = self.count == 1 and self.id.istitle() and self.id[1:2].islower()
        return self.names or (self.id,) * is_a_name

    @property
    def road_profile(self) -> RoadProfile:
        if self.profile in ("bicycle", "foot"):  # size limits apply only to motor vehicles
            return RoadProfile(mode=self.profile)
        return RoadProfile(mode=self.profile, height_m=self.height_m, weight_t=self.weight_t)

    @property
    def start_place(self) -> Site | None:
        return self.start and self.start.known_as(f"{self.id} (start)", "Start")

    @property
    def end_place(self) -> Site | None:
        return self.end and self.end.known_as(f"{self.id} (end)", "End")

    def holds(self, dimension: int = 0) -> float:
        """The capacity in one dimension; infinite where none is given."""
        given = self.capacity[dimension] if dimension < len(self.capacity) else None
        return min(inf if given is None else given, sum(self.compartments) or inf)

    def vehicle(self, number: int) -> str:
        return f"{self.id}-{number}"


def free_vehicles(kind: VehicleType, taken: Container[str]) -> Iterator[str]:
    """Yields the type's unused vehicle ids, lowest first. It does not stop at the type's count."""
    return (name for name in map(kind.vehicle, itertools.count(1)) if name not in taken)
