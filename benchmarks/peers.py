"""The other open solvers, each set up as its documentation advises, behind one signature."""

import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

import numpy as np

from vrptw_core import Problem, Route


@dataclass(frozen=True)
class Whole:
    """A problem in whole numbers. Times are rounded up, so that a peer's plan stays valid."""

    problem: Problem

    @property
    def factor(self) -> int:
        return 10 if self.problem.scenario.travel.rounding == "dimacs" else 1000

    def scaled(self, value: float | None) -> int:
        return round((value or 0) * self.factor)

    @property
    def km(self) -> Any:
        return np.rint(self.problem.km * self.factor).astype(np.int64)

    @property
    def minutes(self) -> Any:
        return np.ceil(self.problem.minutes * self.factor - 1e-6).astype(np.int64)

    def nodes(self) -> tuple[list[int], list[int], list[int], list[int]]:
        """Demand, ready, due and service for the one depot, then each order."""
        depot, orders = self.problem.scenario.depots[0], self.problem.scenario.orders
        return (
            [0, *(round(order.size) for order in orders)],
            [self.scaled(depot.opens), *(self.scaled(order.windows[0][0]) for order in orders)],
            [self.scaled(depot.closes), *(self.scaled(order.windows[0][1]) for order in orders)],
            [0, *(self.scaled(order.service_min) for order in orders)],
        )

    @property
    def fleet(self) -> tuple[int, int]:
        kind = self.problem.scenario.vehicle_types[0]
        return kind.count or len(self.problem.scenario.orders), round(kind.holds())

    def routes(self, tours: Iterable[Sequence[int]]) -> list[Route]:
        places, kind = self.problem.scenario.places, self.problem.scenario.vehicle_types[0]
        trips = ([places[node].id for node in tour if node] for tour in tours)
        return [
            Route.checked(vehicle=kind.vehicle(number), trips=[trip])
            for number, trip in enumerate(filter(None, trips), start=1)
        ]


# A peer is set up off the clock, and returns the call that is timed.
Peer = Callable[[Whole, float, int], Callable[[], list[Route]]]


def _pyvrp(whole: Whole, seconds: float, seed: int) -> Callable[[], list[Route]]:
    import pyvrp
    from pyvrp.stop import MaxRuntime

    scenario, scaled = whole.problem.scenario, whole.scaled
    depots, types = len(scenario.depots), scenario.vehicle_types
    homes = [whole.problem.index[scenario.homes_of(kind)[0].id] for kind in types]
    km, minutes = [whole.km], [whole.minutes]
    if any(order.allowed_vehicles for order in scenario.orders):
        # As in PyVRP's own reader: a profile for each type, with barred customers far away.
        km, minutes = [whole.km for _ in types], [whole.minutes for _ in types]
        for kind, *matrices in zip(types, km, minutes, strict=True):
            barred = [
                depots + n
                for n, o in enumerate(scenario.orders)
                if kind.id not in o.allowed_vehicles
            ]
            for matrix in matrices:
                matrix[barred, :] = matrix[:, barred] = pyvrp.constants.MAX_VALUE
                np.fill_diagonal(matrix, 0)
    data = pyvrp.ProblemData(
        locations=[pyvrp.Location(place.x or 0, place.y or 0) for place in scenario.places],
        depots=[
            pyvrp.Depot(at, tw_early=scaled(depot.opens), tw_late=scaled(depot.closes))
            for at, depot in enumerate(scenario.depots)
        ],
        clients=[
            pyvrp.Client(
                depots + at,
                delivery=[scaled(order.size)],
                service_duration=scaled(order.service_min),
                tw_early=scaled(order.windows[0][0]),
                tw_late=scaled(order.windows[0][1]),
                release_time=scaled(order.release),
            )
            for at, order in enumerate(scenario.orders)
        ],
        vehicle_types=[
            pyvrp.VehicleType(
                kind.count or len(scenario.orders),
                capacity=[scaled(kind.holds())],
                start_depot=home,
                end_depot=home,
                tw_early=scaled(scenario.depots[home].opens),
                tw_late=scaled(scenario.depots[home].closes),
                shift_duration=scaled(kind.max_working_min or scenario.depots[home].closes),
                reload_depots=[] if kind.max_trips == 1 else [home],
                profile=at if len(km) > 1 else 0,
            )
            for at, (kind, home) in enumerate(zip(types, homes, strict=True))
        ],
        distance_matrices=km,
        duration_matrices=minutes,
    )

    def run() -> list[Route]:
        best = pyvrp.solve(data, MaxRuntime(seconds), seed=seed, collect_stats=False).best
        used, routes = [0] * len(types), []
        for route in best.routes():
            trips: list[list[str]] = []
            for activity in route:
                if activity.is_depot():
                    trips.append([])
                else:
                    trips[-1].append(scenario.orders[activity.idx].id)
            used[route.vehicle_type()] += 1
            vehicle = types[route.vehicle_type()].vehicle(used[route.vehicle_type()])
            routes.append(Route.checked(vehicle=vehicle, trips=trips))
        return routes

    return run


def _commiv(whole: Whole, seconds: float, seed: int) -> Callable[[], list[Route]]:
    import commiv

    (demand, ready, due, service), capacity = whole.nodes(), whole.fleet[1]
    matrix = whole.km.astype(np.uint32)

    def solve(iterations: int) -> Any:
        limits = {"iters": iterations, "wall_ms": int(seconds * 1000)}
        return commiv.solve_vrptw(
            matrix, demand, capacity, ready, due, service, seed=seed + 1, **limits
        )

    def timed(iterations: int) -> float:
        began = time.perf_counter()
        solve(iterations)
        return time.perf_counter() - began

    # It cools by iteration count, so two trial runs size the count to the limit.
    short, longer = timed(1000), timed(21_000)
    iterations = int((0.97 * seconds - short) * 20_000 / max(longer - short, 1e-3))
    return lambda: whole.routes(solve(iterations).routes)


def _vroom(whole: Whole, seconds: float, _: int) -> Callable[[], list[Route]]:
    import vroom

    (demand, ready, due, service), (count, capacity) = whole.nodes(), whole.fleet
    given = vroom.Input()
    given.set_durations_matrix("car", whole.minutes.astype(np.uint32))
    given.set_costs_matrix("car", whole.km.astype(np.uint32))
    hours = vroom.TimeWindow(ready[0], due[0])
    for number in range(count):
        given.add_vehicle(
            vroom.Vehicle(number, start=0, end=0, capacity=[capacity], time_window=hours)
        )
    for node in range(1, len(demand)):
        given.add_job(
            vroom.Job(
                node,
                location=node,
                default_service=service[node],
                delivery=vroom.Amount([demand[node]]),
                time_windows=[vroom.TimeWindow(ready[node], due[node])],
            )
        )

    def run() -> list[Route]:
        # It splits the time among a level's searches, so only a small problem affords the deepest.
        level = 5 if len(demand) <= 101 else 1
        steps = given.solve(level, nb_threads=1, timeout=timedelta(seconds=seconds)).routes
        return whole.routes(list(rows["location_index"]) for _, rows in steps.groupby("vehicle_id"))

    return run


def _ortools(whole: Whole, seconds: float, _: int) -> Callable[[], list[Route]]:
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    (demand, ready, due, service), (count, capacity) = whole.nodes(), whole.fleet
    manager = pywrapcp.RoutingIndexManager(len(demand), count, 0)
    model = pywrapcp.RoutingModel(manager)
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(whole.km.tolist()))
    model.AddDimension(model.RegisterUnaryTransitVector(demand), 0, capacity, True, "load")
    busy = model.RegisterTransitMatrix((whole.minutes + np.array(service)[:, None]).tolist())
    model.AddDimension(busy, due[0], due[0], False, "time")
    clock = model.GetDimensionOrDie("time")
    for node in range(1, len(demand)):
        clock.CumulVar(manager.NodeToIndex(node)).SetRange(ready[node], min(due[node], due[0]))
    for vehicle in range(count):
        clock.CumulVar(model.Start(vehicle)).SetMin(ready[0])
    options = pywrapcp.DefaultRoutingSearchParameters()
    options.first_solution_strategy = (
        routing_enums_pb2.FirstSolutionStrategy.PARALLEL_CHEAPEST_INSERTION
    )
    options.local_search_metaheuristic = (
        routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    )
    options.time_limit.FromMilliseconds(int(seconds * 1000))

    def run() -> list[Route]:
        found = model.SolveWithParameters(options)
        tours: list[list[int]] = []
        for vehicle in range(count if found else 0):
            tours.append([])
            index = model.Start(vehicle)
            while not model.IsEnd(index := found.Value(model.NextVar(index))):
                tours[-1].append(manager.IndexToNode(index))
        return whole.routes(tours)

    return run


PEERS: dict[str, Peer] = {"pyvrp": _pyvrp, "commiv": _commiv, "vroom": _vroom, "ortools": _ortools}
SEEDLESS = {"vroom", "ortools"}
