"""The planning rules as an OR-Tools routing model. Nodes are the depots, then the visits."""

from collections import defaultdict
from itertools import combinations, pairwise
from typing import Any

import numpy as np
from ortools.constraint_solver import pywrapcp

from ...model import Problem, Route, VehicleType, Visit
from ...model.orders import amount
from .layout import FOREVER, SCALE, Node, Trip, down, up
from .timing import add_times


class Model:
    def __init__(self, problem: Problem, nodes: list[Node], trips: list[Trip]) -> None:
        self.problem, self.scenario, self.trips = problem, problem.scenario, trips
        self.depots = depots = len(self.scenario.depots)
        homes = [problem.index[trip.home.id] for trip in trips]
        self.manager = pywrapcp.RoutingIndexManager(depots + len(nodes), len(trips), homes, homes)
        self.routing = pywrapcp.RoutingModel(self.manager)
        self.solver = self.routing.solver()
        self.nodes = {self.manager.NodeToIndex(depots + at): node for at, node in enumerate(nodes)}
        self.rows = [*range(depots), *(problem.index[node.order.id] for node in nodes)]
        self.kinds = {trip.kind.id: trip.kind for trip in trips}
        self.of_vehicle: dict[str, list[int]] = defaultdict(list)
        for at, trip in enumerate(trips):
            self.of_vehicle[trip.vehicle].append(at)
        self.patterns: dict[str, Any] = {}
        self.cost_scale = self._cost_scale()
        for unused in set(range(depots)) - set(homes):
            index = self.manager.NodeToIndex(unused)
            self.routing.AddDisjunction([index], 0)
            self.routing.ActiveVar(index).SetValue(0)
        self._add_costs()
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

    def used(self, trip: int) -> Any:
        return self.routing.ActiveVehicleVar(trip)

    def per_node(self, values: list[int]) -> int:
        return int(self.routing.RegisterUnaryTransitVector([0] * self.depots + values))

    def dimension(self, name: str, transits: int | dict[str, int], slack: int = 0) -> Any:
        """`transits` is one callback, or one for each vehicle type."""
        each = [transits if isinstance(transits, int) else transits[t.kind.id] for t in self.trips]
        self.routing.AddDimensionWithVehicleTransits(each, slack, FOREVER, False, name)
        return self.routing.GetDimensionOrDie(name)

    def _cost_scale(self) -> float:
        """Large enough that the smallest rate of time is still a whole number for each unit."""
        rates = [self.scenario.rates(kind) for kind in self.kinds.values()]
        hourly = [rate for r in rates for rate in (r.per_working_hour, r.per_waiting_hour)]
        hourly.append(60 * self.scenario.settings.cost_per_late_min)
        return SCALE * min(max([1, *(1200 / rate for rate in hourly if rate)]), 1000)

    def _add_costs(self) -> None:
        dearest, callbacks = 1.0, {}
        for name, kind in self.kinds.items():
            rates = self.scenario.rates(kind)
            km, minutes = (
                np.nan_to_num(self.legs(matrix, kind), posinf=0)
                for matrix in (self.problem.km, self.problem.minutes)
            )
            costs = rates.per_km * km + rates.per_driving_hour / 60 * minutes
            costs[:, self.depots :] += rates.per_stop
            by_time = (rates.per_working_hour + rates.per_waiting_hour) * 24 * 7
            dearest = max(dearest, 2 * costs.max() + rates.per_vehicle + rates.per_trip + by_time)
            whole = np.rint(costs * self.cost_scale).astype(np.int64)
            callbacks[name] = self.routing.RegisterTransitMatrix(whole.tolist())
        settings = self.scenario.settings
        dearest += settings.max_late_min * settings.cost_per_late_min
        a_vehicle = 10 * dearest if self.scenario.objective == "vehicles" else 0
        for at, trip in enumerate(self.trips):
            rates = self.scenario.rates(trip.kind)
            fixed = rates.per_trip + (0 if trip.number else rates.per_vehicle + a_vehicle)
            self.routing.SetArcCostEvaluatorOfVehicle(callbacks[trip.kind.id], at)
            self.routing.SetFixedCostOfVehicle(round(fixed * self.cost_scale), at)
        # Leaving a visit out costs more than serving it, and more than all those of lower priority.
        penalty = round(10 * (dearest + a_vehicle) * self.cost_scale)
        for priority in sorted({node.order.priority for node in self.nodes.values()}):
            level = [at for at, node in self.nodes.items() if node.order.priority == priority]
            for index in level:
                self.routing.AddDisjunction([index], min(penalty, 2**62 // len(self.nodes)))
            penalty *= len(level) + 1

    def _add_loads(self) -> None:
        for dimension in range(len(self.scenario.dimensions)):
            orders = [node.order for node in self.nodes.values()]
            out = up([amount(order.demand, dimension) for order in orders])
            back = up([amount(order.pickup, dimension) for order in orders])
            capacities = [down(trip.kind.holds(dimension)) for trip in self.trips]
            is_mixed = out.any() and back.any()
            changes = self.per_node((back - out if is_mixed else back + out).tolist())
            name = f"load {dimension}"
            self.routing.AddDimensionWithVehicleCapacity(changes, 0, capacities, not is_mixed, name)
            if is_mixed:  # then a trip sets out with all that it will deliver
                load = self.routing.GetDimensionOrDie(name)
                delivered = self._from_zero(f"delivered {dimension}", self.per_node(out.tolist()))
                for trip in range(len(self.trips)):
                    at_start = load.CumulVar(self.routing.Start(trip))
                    self.solver.Add(at_start == delivered.CumulVar(self.routing.End(trip)))

    def _from_zero(self, name: str, transits: int | dict[str, int]) -> Any:
        dimension = self.dimension(name, transits)
        for trip in range(len(self.trips)):
            dimension.CumulVar(self.routing.Start(trip)).SetValue(0)
        return dimension

    def _add_limits(self) -> None:
        if any(kind.max_km for kind in self.kinds.values()):
            legs = {n: up(self.legs(self.problem.km, k)).tolist() for n, k in self.kinds.items()}
            callbacks = {name: self.routing.RegisterTransitMatrix(legs[name]) for name in legs}
            self._limit(self._from_zero("km", callbacks), "max_km")
        if any(kind.max_stops for kind in self.kinds.values()):
            stops = self.per_node([SCALE] * len(self.nodes))
            self._limit(self._from_zero("stops", stops), "max_stops")
        for trips in self.of_vehicle.values():
            for earlier, later in pairwise(trips):
                if self.trips[later].number:
                    self.solver.Add(self.used(later) <= self.used(earlier))
            if len(firsts := [self.used(at) for at in trips if not self.trips[at].number]) > 1:
                self.solver.Add(self.solver.Sum(firsts) <= 1)

    def _limit(self, dimension: Any, field: str) -> None:
        for trips in self.of_vehicle.values():
            if limit := getattr(self.trips[trips[0]].kind, field):
                totals = [dimension.CumulVar(self.routing.End(trip)) for trip in trips]
                for total in totals:
                    total.SetMax(down(limit))
                self.solver.Add(self.solver.Sum(totals) <= down(limit))

    def _add_permissions(self) -> None:
        siblings = defaultdict(list)
        for index, node in self.nodes.items():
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
            self.problem.holders.get(order.id, trip.vehicle) == trip.vehicle
            and set(order.skills) <= set(kind.skills)
            and kind.holds() <= (order.max_vehicle_capacity or np.inf)
            and not set(order.allowed_vehicles or [kind.id]).isdisjoint((kind.id, trip.vehicle))
        )

    def _add_locks(self) -> None:
        index_of = {node.order.id: index for index, node in self.nodes.items()}
        for lock in self.scenario.locks:
            for trip in self.of_vehicle[lock.vehicle]:
                chain = [self.routing.Start(trip), *(index_of[v.order] for v in lock.route.visits)]
                for before, after in pairwise([*chain, *[self.routing.End(trip)] * lock.closed]):
                    self.routing.NextVar(before).SetValue(after)

    def routes(self) -> list[Route]:
        """The plan at which the solver stands."""
        driven: dict[tuple[str, str], list[tuple[Visit, ...]]] = defaultdict(list)
        for at, trip in enumerate(self.trips):
            visits, index = [], self.routing.Start(at)
            while (index := self.routing.NextVar(index).Value()) in self.nodes:
                order, window = self.nodes[index].order, None
                if order.visits > 1:
                    window = order.patterns[self.patterns[order.id].Min()][self.nodes[index].nth]
                visits.append(Visit(order=order.id, window=window))
            if visits:
                driven[trip.vehicle, trip.home.id].append(tuple(visits))
        return [Route(vehicle=v, depot=d, trips=tuple(trips)) for (v, d), trips in driven.items()]
