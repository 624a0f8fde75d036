"""Runs the OR-Tools model within the limits of its options."""

from ortools.constraint_solver import pywrapcp, routing_enums_pb2

from ...model import Problem, Route
from ..interface import Solution, SolveOptions
from ..interrupt import stop_flag
from .constraints import add_constraints
from .costs import add_costs
from .layout import nodes_of, trips_of
from .model import Model
from .timing import add_times


def solve_with_or_tools(problem: Problem, run: SolveOptions) -> Solution:
    nodes = nodes_of(problem)
    trips = trips_of(problem, len(nodes))
    if not trips:
        return Solution(routes=())
    run = run.with_default_limit(min(max(0.1 * len(nodes), 2), 60))
    model = Model(problem, nodes, trips)
    add_costs(model)
    add_constraints(model)
    add_times(model)
    best: list[Route] = [lock.route for lock in problem.scenario.locks]
    best_cost, found = float("inf"), 0

    def keep_if_best() -> None:
        nonlocal best, best_cost, found
        found += 1
        if (cost := model.routing.CostVar().Min()) < best_cost:
            best_cost, best = cost, model.routes()
            run.report(run.spent, lambda: best)

    options = pywrapcp.DefaultRoutingSearchParameters()
    strategy = str(run.parameters["first_solution"]).upper()
    options.first_solution_strategy = getattr(routing_enums_pb2.FirstSolutionStrategy, strategy)
    metaheuristics = routing_enums_pb2.LocalSearchMetaheuristic
    options.local_search_metaheuristic = metaheuristics.GUIDED_LOCAL_SEARCH
    options.guided_local_search_lambda_coefficient = float(run.parameters["penalty"])
    options.time_limit.FromMilliseconds(max(1, int(1000 * min(run.seconds_left, 3600))))
    if run.iterations is not None:
        options.solution_limit = run.iterations + 1
    model.routing.AddAtSolutionCallback(keep_if_best)
    with stop_flag(run) as halt:
        # Calling back into Python also lets other threads run: OR-Tools holds the interpreter lock.
        model.routing.AddSearchMonitor(model.solver.CustomLimit(lambda: bool(halt[0])))
        model.routing.SolveWithParameters(options)
    warnings = [] if found else ["The solver found no plan in time. Give it more time."]
    return Solution(routes=best, iterations=found, warnings=warnings)
