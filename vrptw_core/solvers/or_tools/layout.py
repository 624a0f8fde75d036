"""A problem's nodes and vehicles as OR-Tools counts them, and its numbers made whole."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...model import Depot, Order, Problem, VehicleType
from ..naming import named_vehicles

SCALE = 1000
FOREVER = 10**13
_MOST_TRIPS, _MOST_UNLIMITED = 8, 250


def up(value: ArrayLike) -> NDArray[np.int64]:
    """What is used rounds up and what is allowed rounds down, so that plans stay valid."""
    return np.ceil(np.minimum(np.multiply(value, SCALE), 2 * FOREVER) - 1e-6).astype(np.int64)


def down(limit: float | None) -> int:
    return FOREVER if limit is None else math.floor(min(limit * SCALE, FOREVER) + 1e-6)


@dataclass(frozen=True, kw_only=True)
class Node:
    order: Order
    nth: int

    @property
    def windows(self) -> list[tuple[float, float | None]]:
        """One for each of the order's patterns."""
        windows = [self.order.windows[pattern[self.nth] - 1] for pattern in self.order.patterns]
        return windows or [(0, None)]


@dataclass(frozen=True, kw_only=True)
class Trip:
    """An OR-Tools vehicle: one trip of one of our vehicles, from one of its possible homes."""

    vehicle: str
    kind: VehicleType
    home: Depot
    number: int


def nodes_of(problem: Problem) -> list[Node]:
    return [Node(order=o, nth=nth) for o in problem.scenario.orders for nth in range(o.visits)]


def trips_of(problem: Problem, visits: int) -> list[Trip]:
    scenario = problem.scenario
    locks = {lock.vehicle: lock for lock in scenario.locks}
    named = sorted(named_vehicles(scenario))
    trips = []
    for kind in scenario.vehicle_types:
        own = [name for name in named if scenario.type_of(name) is kind]
        count = min(_MOST_UNLIMITED if kind.count is None else kind.count, visits + len(own))
        for vehicle in dict.fromkeys([*map(kind.vehicle, range(1, count + 1)), *own]):
            lock = locks.get(vehicle)
            trips += [
                Trip(vehicle=vehicle, kind=kind, home=home, number=number)
                for home in scenario.homes_of(kind)
                if not lock or lock.depot in (None, home.id)
                if max(kind.shift_start, home.opens) <= _first(kind.shift_end, home.closes)
                for number in range(min(kind.max_trips or _MOST_TRIPS, visits))
            ]
    return trips


def _first(*times: float | None) -> float:
    return min((time for time in times if time is not None), default=math.inf)
