"""A problem's tasks and trips as the nodes and vehicles of OR-Tools."""

from dataclasses import dataclass

from ...model import Order, Problem, VehicleType, Visit
from ...model.orders import Windows
from ...model.tasks import Task
from ...model.vehicles import Vehicle
from ..naming import named_vehicles

_MAX_TRIPS = 8
_MAX_UNLIMITED = 250


@dataclass(frozen=True, kw_only=True)
class Node:
    """A visit, or the collection for one."""

    tasks: tuple[Task, ...]
    """One for each pattern of a repeat order. They differ only in their windows."""

    @property
    def task(self) -> Task:
        return self.tasks[0]

    @property
    def order(self) -> Order:
        return self.task.order

    @property
    def follows_a_pattern(self) -> bool:
        return self.order.visits > 1 and not self.task.is_collection

    @property
    def windows(self) -> Windows:
        if self.follows_a_pattern:
            return tuple(task.windows[0] for task in self.tasks)
        return self.task.windows


@dataclass(frozen=True, kw_only=True)
class Trip:
    """An OR-Tools vehicle: one trip of one of our vehicles, from one of its possible depots."""

    vehicle_id: str
    vehicle: Vehicle
    number: int

    @property
    def kind(self) -> VehicleType:
        return self.vehicle.kind


def nodes_of(problem: Problem) -> list[Node]:
    """A collection comes just before its delivery."""
    nodes = []
    for order in problem.scenario.orders:
        for nth in range(order.visits):
            windows = [pattern[nth] for pattern in order.patterns] if order.visits > 1 else [None]
            deliveries = [Visit(order=order.id, window=window) for window in windows]
            if order.origin:
                collections = (visit.replace(kind="collect") for visit in deliveries)
                nodes.append(Node(tasks=tuple(map(problem.task, collections))))
            nodes.append(Node(tasks=tuple(map(problem.task, deliveries))))
    return nodes


def trips_of(problem: Problem, visits: int) -> list[Trip]:
    scenario = problem.scenario
    locks = {lock.vehicle: lock for lock in scenario.locks}
    named = sorted(named_vehicles(scenario))
    trips = []
    for kind in scenario.vehicle_types:
        own = [name for name in named if scenario.type_of(name) is kind]
        count = min(_MAX_UNLIMITED if kind.count is None else kind.count, visits + len(own))
        at_each_home = [problem.vehicle(kind, home) for home in scenario.homes_of(kind)]
        for vehicle_id in dict.fromkeys([*map(kind.vehicle, range(1, count + 1)), *own]):
            lock = locks.get(vehicle_id)
            trips += [
                Trip(vehicle_id=vehicle_id, vehicle=vehicle, number=number)
                for vehicle in at_each_home
                if not lock or lock.depot in (None, vehicle.depot.id)
                if vehicle.free_from <= min(vehicle.leave_by, vehicle.finish_by)
                for number in range(min(kind.max_trips or _MAX_TRIPS, visits))
            ]
    return trips
