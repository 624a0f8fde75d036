"""OR-Tools with guided local search, on plain time windows."""

from collections.abc import Callable

import numpy as np

from vrptw_core import Route

from .integer_problem import IntegerProblem


def set_up_or_tools(instance: IntegerProblem, seconds: float, _: int) -> Callable[[], list[Route]]:
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    (demand, ready, due, service), (count, capacity) = instance.nodes(), instance.fleet
    manager = pywrapcp.RoutingIndexManager(len(demand), count, 0)
    model = pywrapcp.RoutingModel(manager)
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(instance.km.tolist()))
    model.AddDimension(model.RegisterUnaryTransitVector(demand), 0, capacity, True, "load")
    busy = model.RegisterTransitMatrix((instance.minutes + np.array(service)[:, None]).tolist())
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
        return instance.routes(tours)

    return run
