"""The evaluator's schedule against one found by trying every departure, window and break."""

import random

import pytest

from tests.brute_force import best_schedule, candidate_routes, has_whole_minutes, tolerance
from tests.cases import random_scenario
from vrptw_core import Route, build_problem
from vrptw_core.evaluation import evaluate_routes

RULES_OF_WHOLE_PLANS = {
    "locks",
    "allowed vehicles",
    "preferred vehicles",
    "optional orders",
    "split orders",
    "minimum intake",
}
ROUTES_PER_VEHICLE_TYPE = 15


def random_routes(problem, seed):
    rng = random.Random(seed)
    for kind in problem.scenario.vehicle_types:
        depot = rng.choice(problem.scenario.homes_of(kind))
        routes = list(candidate_routes(problem, kind, depot))
        for trips in rng.sample(routes, min(len(routes), ROUTES_PER_VEHICLE_TYPE)):
            yield kind, depot, trips


def assert_same_schedule(problem, kind, depot, trips):
    route = Route(vehicle=kind.vehicle(1), depot=depot.id, trips=trips)
    plan = evaluate_routes(problem, [route], explain=False)
    best = best_schedule(problem, kind, depot, trips)
    assert bool(plan.violations) == (best is None), (route, plan.violations, best)
    if best is None:
        return
    found = {"margin": plan.totals.margin_used_min, "value": plan.rank[-1]}
    if has_whole_minutes(problem):  # otherwise the grid cannot tell ties from near ties
        found["late"] = plan.totals.late_min
        found["working"] = plan.totals.working_min
        found["departure"] = plan.routes[0].stops[0].departure
    wanted = {name: getattr(best, name) for name in found}
    assert found == pytest.approx(wanted, abs=tolerance(problem)), route


@pytest.mark.parametrize("seed", range(120))
def test_the_evaluator_finds_the_best_schedule(seed):
    scenario = random_scenario(seed, 4, rules=[0.3, 0.5][seed % 2], without=RULES_OF_WHOLE_PLANS)
    problem = build_problem(scenario)
    for route in random_routes(problem, seed):
        assert_same_schedule(problem, *route)
