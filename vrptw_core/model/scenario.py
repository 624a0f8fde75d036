"""The user's complete input, checked for contradictions."""

from collections.abc import Collection, Sequence
from typing import Any, Self

from pydantic import model_validator

from .base import InputError
from .contradictions import contradictions
from .fleet import FUEL_RATES, Costs, VehicleType
from .orders import Order, Windows
from .road_profile import CAR, RoadProfile
from .routes import HandEdits
from .scenario_base import ScenarioBase
from .settings import Objective


class Scenario(ScenarioBase):
    """Orders, fleet and settings. It may still lack a depot; solving needs one."""

    @model_validator(mode="after")
    def _has_no_contradiction(self) -> Self:
        if problems := list(contradictions(self)):
            raise InputError(*problems)
        return self

    def windows_of(self, order: Order) -> Windows:
        """The order's own windows, or else the default window. An empty result means any time."""
        default = self.settings.default_window
        return order.windows or ((default,) if default else ())

    def parking_of(self, order: Order) -> float:
        return order.parking_min or self.settings.default_parking_min

    def about_orders(self, orders: Sequence[Order]) -> dict[str, Any]:
        """The field changes that set these orders, and remove other orders from locks and edits."""
        kept = {order.id for order in orders}
        locks = (
            lock.replace(
                held=[name for name in lock.held if name in kept],
                frozen=list(filter(None, ([v for v in t if v.order in kept] for t in lock.frozen))),
            )
            for lock in self.locks
        )
        edits = {field: [name for name in ids if name in kept] for field, ids in self.hand_edits}
        return {
            "orders": orders,
            "locks": [lock for lock in locks if lock.held or lock.frozen or lock.closed],
            "hand_edits": HandEdits.checked(**edits),
        }

    def without_visits_to(self, ids: Collection[str]) -> Self:
        """A copy in which solvers ignore these orders. They keep their rows in the matrices."""
        orders = (o.model_copy(update={"visits": 0}) if o.id in ids else o for o in self.orders)
        return self.model_copy(update={"orders": tuple(orders)})

    @property
    def handed_over(self) -> set[str]:
        """The orders that must be collected from a vehicle that broke down."""
        states = self.progress.vehicles if self.progress else ()
        return {order for state in states for order in state.handed_over}

    @property
    def unavailable(self) -> list[str]:
        """The vehicles that are off for the day, or have stopped on their way."""
        off = [lock.vehicle for lock in self.locks if lock.is_off_duty]
        states = self.progress.vehicles if self.progress else ()
        return [*off, *(state.vehicle for state in states if state.stopped_at)]

    @property
    def lacks_a_fleet(self) -> bool:
        """Whether the input says nothing about vehicles."""
        return self.vehicle_types == (VehicleType(),)

    @property
    def types_without_rates(self) -> list[VehicleType]:
        """The vehicle types that drive at no cost, while other types have a cost per km."""
        kinds = [kind for kind in self.vehicle_types if kind.count != 0]
        if self.objective != "cost" or not any(kind.costs.per_km for kind in kinds):
            return []
        return [kind for kind in kinds if kind.costs.replace(per_vehicle=0) == Costs()]

    @property
    def objective(self) -> Objective:
        return self.settings.objective or ("cost" if self.has_cost_rates else "distance")

    @property
    def on_globe(self) -> bool:
        return all(place.lat is not None for place in self.places)

    @property
    def on_plane(self) -> bool:
        return all(place.x is not None for place in self.places)

    @property
    def working_hours(self) -> tuple[float, float]:
        """The first and the last time at which any vehicle can be on the road."""
        first, last = float("inf"), 0.0
        for kind in self.vehicle_types:
            for home in self.homes_of(kind):
                ends = (kind.shift_end, home.closes if kind.returns and not kind.end else None)
                first = min(first, max(kind.shift_start, 0 if kind.start else home.opens))
                last = max(last, min((e for e in ends if e is not None), default=float("inf")))
        return min(first, last), last

    def road_profile_of(self, kind: VehicleType) -> RoadProfile:
        """A source without profiles gives every vehicle the same distances and times."""
        roads = self.travel.roads
        return kind.road_profile if roads and roads.has_profiles else CAR

    @property
    def road_profiles(self) -> list[RoadProfile]:
        return list(dict.fromkeys(map(self.road_profile_of, self.vehicle_types)))

    def rates(self, kind: VehicleType) -> Costs:
        """The rates that solvers minimise. Every objective is expressed as cost rates."""
        if self.objective == "cost":
            return kind.costs
        if self.objective == "time":
            return Costs(per_driving_hour=60)
        return Costs(per_working_hour=60) if self.objective == "duration" else Costs(per_km=1)

    def with_fuel_rates_of(self, other: "Scenario") -> "Scenario":
        """Copies the fuel rates of the vehicle types that both have. These rates change no plan."""
        rates = {k.id: {name: getattr(k, name) for name in FUEL_RATES} for k in other.vehicle_types}
        types = tuple(kind.model_copy(update=rates.get(kind.id, {})) for kind in self.vehicle_types)
        return self if types == self.vehicle_types else self.replace(vehicle_types=types)

    def counterpart(self, old: "Scenario", vehicle: str) -> str | None:
        """The id in this fleet of a vehicle of an earlier fleet. Drivers are matched by name."""
        name = old.driver_of(vehicle)
        if name and self.driver_of(vehicle) != name:
            if same_driver := self.vehicle_named(name):
                return same_driver if self.has_vehicle(same_driver) else None
            if old.vehicle_named(self.driver_of(vehicle)):  # another driver now has this id
                return None
        return vehicle if self.has_vehicle(vehicle) else None

    def preference_of(self, order: Order) -> str:
        """The order's preferred vehicle, or else the driver of its territory, if available."""
        if order.preferred_vehicle or not self.settings.territories:
            return order.preferred_vehicle
        area = next((t for t in reversed(self.settings.territories) if t.contains(order)), None)
        vehicle = self.vehicle_named(area.vehicle) if area else None
        is_at_work = vehicle and self.has_vehicle(vehicle) and vehicle not in self.unavailable
        return vehicle if vehicle and is_at_work else ""

    def is_reassigned(self, order: Order, vehicle: str) -> bool:
        """Whether the order prefers another vehicle."""
        wanted = self.preference_of(order)
        if not wanted or wanted == vehicle.rpartition("-")[0]:
            return False
        return self.vehicle_named(wanted) != vehicle
