"""An OR-Tools routing model with its nodes (the depots, then the tasks) and its vehicles.

The rules are added to it by costs.py, constraints.py and timing.py.
"""

from collections import defaultdict
from typing import Any

import numpy as np
from ortools.constraint_solver import pywrapcp

from ...model import Problem, Route, VehicleType, Visit
from .layout import Node, Trip
from .units import FINE, Units, cost_scale


class Model:
    def __init__(self, problem: Problem, nodes: list[Node], trips: list[Trip]) -> None:
        self.problem, self.scenario, self.trips = problem, problem.scenario, trips
        self.depots = depots = len(self.scenario.depots)
        homes = [problem.index[trip.vehicle.depot.id] for trip in trips]
        self.manager = pywrapcp.RoutingIndexManager(depots + len(nodes), len(trips), homes, homes)
        self.routing = pywrapcp.RoutingModel(self.manager)
        self.solver = self.routing.solver()
        self.nodes = {self.manager.NodeToIndex(depots + at): node for at, node in enumerate(nodes)}
        self.places = [*self.scenario.depots, *(node.task.place for node in nodes)]
        self.rows = [problem.index[place.id] for place in self.places]
        self.kinds = {trip.kind.id: trip.kind for trip in trips}
        self.of_vehicle: dict[str, list[int]] = defaultdict(list)
        for at, trip in enumerate(trips):
            self.of_vehicle[trip.vehicle_id].append(at)
        repeated = (order for order in self.scenario.orders if order.visits > 1)
        self.patterns = {order.id: self.choice(len(order.patterns)) for order in repeated}
        self.cost_scale = cost_scale(self.scenario)
        for unused in set(range(depots)) - set(homes):
            index = self.manager.NodeToIndex(unused)
            self.routing.AddDisjunction([index], 0)
            self.routing.ActiveVar(index).SetValue(0)

    def _legs(self, matrix: Any, kind: VehicleType) -> Any:
        legs = matrix[np.ix_(self.rows, self.rows)]
        np.fill_diagonal(legs, 0)
        if not kind.returns:
            legs[:, : self.depots] = 0
        return legs

    def km(self, kind: VehicleType) -> Any:
        return self._legs(self.problem.matrices_of(kind).km, kind)

    def driving_minutes(self, kind: VehicleType) -> Any:
        return self._legs(self.problem.matrices_of(kind).minutes, kind) / kind.speed_factor

    def longest_route(self, legs: Any) -> float:
        """An upper bound on the length of a route, even with a separate trip for each task."""
        legs = np.nan_to_num(legs, posinf=0)
        return float(legs.max(axis=1).sum() + legs.max(axis=0).sum())

    def choice(self, count: int) -> Any:
        chosen = self.solver.IntVar(0, count - 1)
        self.routing.AddVariableMinimizedByFinalizer(chosen)
        return chosen

    def used(self, trip: int) -> Any:
        return self.routing.ActiveVehicleVar(trip)

    def per_node(self, values: list[int]) -> int:
        return int(self.routing.RegisterUnaryTransitVector([0] * self.depots + values))

    def dimension(
        self, name: str, transits: int | dict[str, int], units: Units = FINE, slack: int = 0
    ) -> Any:
        """`transits` is one callback, or one for each vehicle type."""
        each = [transits if isinstance(transits, int) else transits[t.kind.id] for t in self.trips]
        self.routing.AddDimensionWithVehicleTransits(each, slack, units.unlimited, False, name)
        return self.routing.GetDimensionOrDie(name)

    def routes(self) -> list[Route]:
        """The routes of the solver's current solution."""
        driven: dict[tuple[str, str], list[tuple[Visit, ...]]] = defaultdict(list)
        for at, trip in enumerate(self.trips):
            visits, index = [], self.routing.Start(at)
            while (index := self.routing.NextVar(index).Value()) in self.nodes:
                node = self.nodes[index]
                pattern = self.patterns[node.order.id].Min() if node.order.visits > 1 else 0
                visits.append(node.tasks[pattern].visit)
            if visits:
                driven[trip.vehicle_id, trip.vehicle.depot.id].append(tuple(visits))
        return [Route(vehicle=v, depot=d, trips=tuple(trips)) for (v, d), trips in driven.items()]
