"""Undoes swaps of routes between vehicle types that gain nothing, so drivers keep their routes."""

from collections import Counter
from collections.abc import Sequence
from itertools import islice, takewhile

import numpy as np

from ..evaluation import evaluate_routes
from ..evaluation.route import evaluate_route
from ..model import Problem, Route
from ..model.fleet import free_vehicles
from ..solvers.naming import named_vehicles

# Trying more routes than this on other vehicle types would cause a noticeable delay.
_MAX_TRIALS = 2_000


def with_same_drivers(
    problem: Problem, found: Sequence[Route], before: Sequence[Route]
) -> Sequence[Route]:
    """Gives routes to the vehicles that had most of their stops, if the plan is then no worse."""
    had = {visit.order: route.vehicle for route in before for visit in route.visits}
    if all(
        had.get(v.order, route.vehicle) == route.vehicle for route in found for v in route.visits
    ):
        return found
    plan = evaluate_routes(problem, found, explain=False)
    scenario, fixed = problem.scenario, named_vehicles(problem.scenario)
    routes = [planned for planned in plan.routes if planned.vehicle not in fixed]
    vehicles = [
        name
        for kind in scenario.vehicle_types
        for name in islice(takewhile(scenario.has_vehicle, free_vehicles(kind, fixed)), len(routes))
    ]
    vehicles += [planned.vehicle for planned in routes if planned.vehicle not in vehicles]
    specs = {k.id: k.replace(id="any", count=1, names=()) for k in scenario.vehicle_types}
    spec_of = {name: specs[name.rpartition("-")[0]] for name in vehicles}
    samples = {spec: name for name, spec in spec_of.items()}
    if plan.violations or not 0 < len(routes) * len(samples) <= _MAX_TRIALS:
        return plan.sequences
    scores = np.full((len(routes), len(vehicles)), -np.inf)
    for row, planned in enumerate(routes):
        shared = Counter(had.get(visit.order) for visit in planned.route.visits)
        suits = {spec_of[planned.vehicle]}
        for spec, name in samples.items():
            if spec not in suits and spec.depot in (None, planned.depot):
                tried = evaluate_route(problem, planned.route.replace(vehicle=name))
                is_as_cheap = tried.cost.total <= planned.cost.total + 1e-6
                suits |= {spec} if is_as_cheap and not tried.violations else set()
        for column, name in enumerate(vehicles):
            if spec_of[name] in suits:
                scores[row, column] = shared[name] + 1e-3 * (name == planned.vehicle)

    from scipy.optimize import linear_sum_assignment  # slow to import, and rarely needed

    pairs = zip(*linear_sum_assignment(scores, maximize=True), strict=True)
    names = {routes[row].vehicle: vehicles[column] for row, column in pairs}
    renamed = [r.replace(vehicle=names.get(r.vehicle, r.vehicle)) for r in plan.sequences]
    renamed.sort(key=lambda route: scenario.fleet_order(route.vehicle))
    *counts, value = evaluate_routes(problem, renamed, explain=False).rank
    return renamed if (*counts, value - 1e-6) <= plan.rank else plan.sequences
