"""The fleet for the search: groups of interchangeable vehicles, and their possible depots."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...model import Lock, Order, Problem, Vehicle, VehicleType
from ...model.fleet import free_vehicles
from ..naming import named_vehicles
from .kernels.layout import ALLOWED, BARRED, KIND, NONE, REASSIGNED, UNLIMITED, Array
from .locations import Locations

_NO_LIMIT = 2**30


@dataclass(frozen=True, kw_only=True)
class VehicleGroup:
    """One vehicle that a lock or an order names, or all the other vehicles of a type."""

    type: VehicleType
    size: int
    name: str | None = None
    lock: Lock | None = None


@dataclass(frozen=True, kw_only=True)
class VehicleKind:
    """A group of vehicles at one of the depots that it may use."""

    group: int
    vehicle: Vehicle


class Fleet:
    def __init__(self, problem: Problem, max_routes: int) -> None:
        self.problem = problem
        scenario = problem.scenario
        locks = {lock.vehicle: lock for lock in scenario.locks}
        self.named = named_vehicles(scenario)
        self.groups: list[VehicleGroup] = []
        for vehicle_type in scenario.vehicle_types:
            names = sorted(name for name in self.named if scenario.type_of(name) is vehicle_type)
            others = max_routes if vehicle_type.count is None else vehicle_type.count - len(names)
            if others:
                self.groups.append(VehicleGroup(type=vehicle_type, size=min(others, max_routes)))
            for name in names:
                lock = locks.get(name)
                if not (lock and lock.closed and not lock.route.visits):
                    self.groups.append(
                        VehicleGroup(type=vehicle_type, size=1, name=name, lock=lock)
                    )
        self.kinds = [
            VehicleKind(group=index, vehicle=problem.vehicle(group.type, depot))
            for index, group in enumerate(self.groups)
            for depot in scenario.homes_of(group.type)
            if not group.lock or group.lock.depot in (None, depot.id)
        ]
        self.sizes = np.array([group.size for group in self.groups], np.int32)

    def names(self, group: int) -> Iterator[str]:
        """The vehicles of a group, in the order in which they are given routes."""
        chosen = self.groups[group]
        if chosen.name:
            return iter([chosen.name])
        return free_vehicles(chosen.type, self.named)

    def kind_of(self, vehicle: str, depot: str | None) -> int | None:
        vehicle_type = self.problem.scenario.type_of(vehicle)
        name = vehicle if vehicle in self.named else None
        for index, kind in enumerate(self.kinds):
            group = self.groups[kind.group]
            is_home = depot in (None, kind.vehicle.depot.id)
            if group.type is vehicle_type and group.name == name and is_home:
                return index
        return None

    def allowed(self, order: Order, reach: Sequence[bool]) -> list[int]:
        """For each kind, whether it may serve the order. `reach` says which have a road to it."""
        return [
            self._permission(order, self.groups[kind.group]) if has_road else BARRED
            for kind, has_road in zip(self.kinds, reach, strict=True)
        ]

    def _permission(self, order: Order, group: VehicleGroup) -> int:
        scenario, limit = self.problem.scenario, order.max_vehicle_capacity
        names = {group.type.id, group.name}
        may_serve = (
            self.problem.holders.get(order.id) in (None, group.name)
            and set(order.skills) <= set(group.type.skills)
            and (limit is None or group.type.holds() <= limit)
            and not (order.allowed_vehicles and names.isdisjoint(order.allowed_vehicles))
        )
        if not may_serve:
            return BARRED
        vehicle = group.name or next(free_vehicles(group.type, self.named))
        return REASSIGNED if scenario.is_reassigned(order, vehicle) else ALLOWED

    def capacities(self) -> Array:
        dimensions = range(len(self.problem.scenario.dimensions))
        types = [self.groups[kind.group].type for kind in self.kinds]
        # The cap is far above any load, but small enough that subtracting a load keeps its
        # decimals.
        return np.minimum([[vehicle.holds(d) for d in dimensions] for vehicle in types], 1e13)

    def records(self, locations: Locations) -> Array:
        records = np.zeros(len(self.kinds), KIND)
        for record, kind in zip(records, self.kinds, strict=True):
            vehicle, lock = kind.vehicle, self.groups[kind.group].lock
            fields = self._places(vehicle, locations) | self._limits(vehicle.kind)
            fields |= self._breaks(vehicle.kind) | self._rates(vehicle.kind)
            for name, value in fields.items():
                record[name] = min(value, UNLIMITED)
            tanks = sorted(vehicle.kind.compartments, reverse=True)
            record["tanks"][: len(tanks)] = tanks
            record["tank_count"] = len(tanks)
            record["group"] = kind.group
            record["frozen"] = bool(lock and lock.route.visits)
            record["closed"] = bool(lock and lock.closed)
        records["capacity"] = self.capacities()[:, 0]
        return records

    def _places(self, vehicle: Vehicle, locations: Locations) -> dict[str, float]:
        depot = vehicle.depot
        return {
            "depot": locations.number(depot),
            "start": locations.number(vehicle.start),
            "end": locations.number(vehicle.end) if vehicle.end else NONE,
            "depot_point": locations.point(depot),
            "start_point": locations.point(vehicle.start),
            "is_loaded": vehicle.is_loaded,
            "has_own_end": bool(vehicle.kind.end),
            "free_from": vehicle.free_from,
            "leave_by": vehicle.leave_by,
            "finish_from": depot.opens if vehicle.end is depot else 0,
            "finish_by": vehicle.finish_by,
            "depot_opens": depot.opens,
            "depot_closes": UNLIMITED if depot.closes is None else depot.closes,
            "turnaround": vehicle.turnaround_min,
            "last_day": self.problem.open_days(depot)[-1] if depot.min_daily_intake else 0,
        }

    def _limits(self, vehicle: VehicleType) -> dict[str, float]:
        return {
            "minutes_per_unit": 1 / vehicle.pump_rate if vehicle.pump_rate else 0,
            "drive_factor": 1 / vehicle.speed_factor,
            "max_working": vehicle.max_working_min or UNLIMITED,
            "max_km": vehicle.max_km or UNLIMITED,
            "max_stops": vehicle.max_stops or _NO_LIMIT,
            "max_trips": vehicle.max_trips or _NO_LIMIT,
        }

    def _breaks(self, vehicle: VehicleType) -> dict[str, float]:
        fields = {}
        if lunch := vehicle.driver_break:
            fields["lunch_minutes"] = lunch.minutes
            fields["lunch_earliest"] = lunch.earliest
            fields["lunch_latest"] = lunch.latest
        if rest := vehicle.driving_break:
            fields["rest_minutes"] = rest.minutes
            fields["rest_after"] = rest.after_min
        return fields

    def _rates(self, vehicle: VehicleType) -> dict[str, float]:
        costs = self.problem.scenario.rates(vehicle)
        return {
            "fixed": costs.per_vehicle,
            "per_trip": costs.per_trip,
            "per_km": costs.per_km,
            "per_driving_min": costs.per_driving_hour / 60,
            "per_working_min": costs.per_working_hour / 60,
            "per_waiting_min": costs.per_waiting_hour / 60,
            "per_stop": costs.per_stop,
            "per_overtime_min": costs.per_overtime_hour / 60,
            "overtime_after": vehicle.overtime_after_min or 0,
        }


def families(kinds: Array, allowed: Array) -> Array:
    """A family number for each kind. Kinds that differ only in size and cost share one."""
    names = (
        "depot profile free_from finish_by drive_factor max_working"
        " lunch_minutes lunch_earliest lunch_latest"
    )
    properties = np.vstack([*(kinds[name] for name in names.split()), allowed])
    return np.unique(properties, axis=1, return_inverse=True)[1].ravel()
