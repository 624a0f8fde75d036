"""The fleet as the search sees it: groups of interchangeable vehicles, each at a possible home."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...model import Depot, Lock, Order, Problem, VehicleType
from ...model.fleet import free_vehicles
from ..naming import named_vehicles
from .kernels.layout import FOREVER, KIND, Array

_NO_LIMIT = 2**30


@dataclass(frozen=True, kw_only=True)
class Group:
    """One vehicle that a lock or an order names, or all the others of a type."""

    type: VehicleType
    size: int
    name: str | None = None
    lock: Lock | None = None


@dataclass(frozen=True, kw_only=True)
class Kind:
    group: int
    depot: Depot


class Fleet:
    def __init__(self, problem: Problem, visits: int) -> None:
        self.problem = problem
        scenario = problem.scenario
        locks = {lock.vehicle: lock for lock in scenario.locks}
        self.named = named_vehicles(scenario)
        self.groups: list[Group] = []
        for vehicle_type in scenario.vehicle_types:
            names = sorted(name for name in self.named if scenario.type_of(name) is vehicle_type)
            others = visits if vehicle_type.count is None else vehicle_type.count - len(names)
            if others:
                self.groups.append(Group(type=vehicle_type, size=min(others, visits)))
            for name in names:
                lock = locks.get(name)
                if not (lock and lock.closed and not lock.route.visits):
                    self.groups.append(Group(type=vehicle_type, size=1, name=name, lock=lock))
        self.kinds = [
            Kind(group=index, depot=depot)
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
            if group.type is vehicle_type and group.name == name and depot in (None, kind.depot.id):
                return index
        return None

    def allowed(self, order: Order) -> list[bool]:
        """For each kind, whether it may serve the order."""
        holder, limit = self.problem.holders.get(order.id), order.max_vehicle_capacity
        return [
            holder in (None, group.name)
            and set(order.skills) <= set(group.type.skills)
            and (limit is None or group.type.holds() <= limit)
            and not set(order.allowed_vehicles or [group.type.id]).isdisjoint(
                (group.type.id, group.name)
            )
            for group in (self.groups[kind.group] for kind in self.kinds)
        ]

    def capacities(self) -> Array:
        dimensions = range(len(self.problem.scenario.dimensions))
        types = [self.groups[kind.group].type for kind in self.kinds]
        # Far above any load, and small enough that subtracting one keeps its decimals.
        return np.minimum([[vehicle.holds(d) for d in dimensions] for vehicle in types], 1e13)

    def records(self) -> Array:
        records = np.zeros(len(self.kinds), KIND)
        for record, kind in zip(records, self.kinds, strict=True):
            fields = self._limits(kind) | self._rates(self.groups[kind.group].type)
            for name, value in fields.items():
                record[name] = value
        records["capacity"] = self.capacities()[:, 0]
        return records

    def _limits(self, kind: Kind) -> dict[str, float]:
        group, depot = self.groups[kind.group], kind.depot
        vehicle, rest = group.type, group.type.driver_break
        closes = FOREVER if depot.closes is None else depot.closes
        shift_end = FOREVER if vehicle.shift_end is None else vehicle.shift_end
        unloads = depot.unload_rate and vehicle.max_trips != 1
        return {
            "group": kind.group,
            "depot": self.problem.index[depot.id],
            "leave_from": max(vehicle.shift_start, depot.opens),
            "leave_by": closes,
            "finish_by": min(shift_end, closes) if vehicle.returns else shift_end,
            "turnaround": depot.turnaround_min
            + (vehicle.holds() / (depot.unload_rate or 1) if unloads else 0),
            "minutes_per_unit": 1 / vehicle.pump_rate if vehicle.pump_rate else 0,
            "max_working": vehicle.max_working_min or FOREVER,
            "max_km": vehicle.max_km or FOREVER,
            "max_stops": vehicle.max_stops or _NO_LIMIT,
            "max_trips": vehicle.max_trips or _NO_LIMIT,
            "break_minutes": rest.minutes if rest else 0,
            "break_earliest": rest.earliest if rest else 0,
            "break_latest": rest.latest if rest else 0,
            "last_day": self.problem.open_days(depot)[-1] if depot.min_daily_intake else 0,
            "returns": vehicle.returns,
            "frozen": bool(group.lock and group.lock.route.visits),
            "closed": bool(group.lock and group.lock.closed),
        }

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
        }
