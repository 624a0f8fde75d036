"""The planning rules as an OR-Tools routing model. Nodes are the depots, then the tasks."""

from collections import defaultdict
from itertools import combinations, pairwise
from typing import Any

import numpy as np
from ortools.constraint_solver import pywrapcp

from ...model import Problem, Route, VehicleType, Visit
from .costs import add_costs, cost_scale
from .layout import Node, Trip
from .timing import add_times
from .units import FINE, Units, units_up_to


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
        add_costs(self)
        self._add_pairs()
        self._add_loads()
        self._add_limits()
        self._add_permissions()
        self._add_locks()
        add_times(self)

    def legs(self, matrix: Any, kind: VehicleType) -> Any:
        legs = matrix[np.ix_(self.rows, self.rows)]
        np.fill_diagonal(legs, 0)
        if not kind.returns:
            legs[:, : self.depots] = 0
        return legs

    def driving_minutes(self, kind: VehicleType) -> Any:
        return self.legs(self.problem.minutes, kind) / kind.speed_factor

    def longest_route(self, legs: Any) -> float:
        """An upper bound, even with a trip for each task."""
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

    def _add_pairs(self) -> None:
        for collection, delivery in pairwise(self.nodes):
            if self.nodes[collection].task.is_collection:
                self.routing.AddPickupAndDelivery(collection, delivery)
                trip_of = self.routing.VehicleVar
                self.solver.Add(trip_of(collection) == trip_of(delivery))

    def _add_loads(self) -> None:
        tasks = [node.task for node in self.nodes.values()]
        for dimension in range(len(self.scenario.dimensions)):
            units = units_up_to(sum(t.demand[dimension] + t.pickup[dimension] for t in tasks))
            demand = units.used([task.demand[dimension] for task in tasks])
            pickup = units.used([task.pickup[dimension] for task in tasks])
            from_depot = np.where([task.delivers_depot_goods for task in tasks], demand, 0)
            changes = np.where([task.is_collection for task in tasks], demand, pickup - demand)
            if not (changes > 0).any() and not pickup.any():  # the load only falls
                self._add_capacity(dimension, units, from_depot, starts_empty=True)
                continue
            load = self._add_capacity(dimension, units, changes, starts_empty=not from_depot.any())
            if from_depot.any():  # a trip sets out with all that it will deliver
                name = f"delivered {dimension}"
                delivered = self._from_zero(name, self.per_node(from_depot.tolist()))
                for trip in range(len(self.trips)):
                    at_start = load.CumulVar(self.routing.Start(trip))
                    self.solver.Add(at_start == delivered.CumulVar(self.routing.End(trip)))

    def _add_capacity(
        self, dimension: int, units: Units, changes: Any, *, starts_empty: bool
    ) -> Any:
        name = f"load {dimension}"
        capacities = [units.most(trip.kind.holds(dimension)) for trip in self.trips]
        transits = self.per_node(changes.tolist())
        self.routing.AddDimensionWithVehicleCapacity(transits, 0, capacities, starts_empty, name)
        return self.routing.GetDimensionOrDie(name)

    def _from_zero(self, name: str, transits: int | dict[str, int]) -> Any:
        dimension = self.dimension(name, transits)
        for trip in range(len(self.trips)):
            dimension.CumulVar(self.routing.Start(trip)).SetValue(0)
        return dimension

    def _add_limits(self) -> None:
        if any(kind.max_km for kind in self.kinds.values()):
            km = self.problem.km[np.ix_(self.rows, self.rows)]
            units = units_up_to(self.longest_route(km))
            callbacks = {
                name: self.routing.RegisterTransitMatrix(
                    units.used(self.legs(self.problem.km, kind)).tolist()
                )
                for name, kind in self.kinds.items()
            }
            self._limit(self._from_zero("km", callbacks), "max_km", units)
        if any(kind.max_stops for kind in self.kinds.values()):
            stops = self.per_node([FINE.scale] * len(self.nodes))
            self._limit(self._from_zero("stops", stops), "max_stops", FINE)
        for trips in self.of_vehicle.values():
            for earlier, later in pairwise(trips):
                if self.trips[later].number:
                    self.solver.Add(self.used(later) <= self.used(earlier))
            if len(firsts := [self.used(at) for at in trips if not self.trips[at].number]) > 1:
                self.solver.Add(self.solver.Sum(firsts) <= 1)

    def _limit(self, dimension: Any, field: str, units: Units) -> None:
        for trips in self.of_vehicle.values():
            if limit := getattr(self.trips[trips[0]].kind, field):
                totals = [dimension.CumulVar(self.routing.End(trip)) for trip in trips]
                for total in totals:
                    total.SetMax(units.most(limit))
                self.solver.Add(self.solver.Sum(totals) <= units.most(limit))

    def _add_permissions(self) -> None:
        siblings = defaultdict(list)
        for index, node in self.nodes.items():
            if node.follows_a_pattern:
                siblings[node.order.id].append(self.routing.VehicleVar(index))
            barred = [at for at, trip in enumerate(self.trips) if not self._may(trip, node)]
            self.routing.VehicleVar(index).RemoveValues(barred)
        for one, other in (pair for own in siblings.values() for pair in combinations(own, 2)):
            self.solver.Add(self.solver.AllDifferentExcept([one, other], -1))
        regions = sorted({node.order.region for node in self.nodes.values()} - {""})
        if len(regions) > 1:  # a quantity that no leg changes is the same all along a trip
            region = self.dimension("region", self.per_node([0] * len(self.nodes)))
            for index, node in self.nodes.items():
                if node.order.region:
                    region.CumulVar(index).SetValue(regions.index(node.order.region))

    def _may(self, trip: Trip, node: Node) -> bool:
        order, kind = node.order, trip.kind
        return (
            self.problem.holders.get(order.id, trip.vehicle_id) == trip.vehicle_id
            and set(order.skills) <= set(kind.skills)
            and kind.holds() <= (order.max_vehicle_capacity or np.inf)
            and not set(order.allowed_vehicles or [kind.id]).isdisjoint((kind.id, trip.vehicle_id))
        )

    def _add_locks(self) -> None:
        index_of = {
            (node.order.id, node.task.visit.kind): index for index, node in self.nodes.items()
        }
        for lock in self.scenario.locks:
            frozen = [index_of[visit.order, visit.kind] for visit in lock.route.visits]
            for trip in self.of_vehicle[lock.vehicle]:
                chain = [self.routing.Start(trip), *frozen]
                for before, after in pairwise([*chain, *[self.routing.End(trip)] * lock.closed]):
                    self.routing.NextVar(before).SetValue(after)

    def routes(self) -> list[Route]:
        """The plan at which the solver stands."""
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
