"""Fleets whose vehicle types use different roads, and orders that some or all cannot reach."""

from dataclasses import replace

import numpy as np
import pytest

from tests.brute_force import best_plan
from tests.cases import line, random_scenario, tours
from tests.plain_days import plain_day
from tests.solvers.road_problems import cannot_reach, on_random_roads, on_roads
from vrptw_core import evaluate, solve
from vrptw_core.examples.planes import plane
from vrptw_core.solvers.search import SEARCH, encoding
from vrptw_core.solvers.search.tours import routes_of, tours_of
from vrptw_core.solvers.search.worker import Worker

LORRY = {"id": "lorry", "profile": "lorry", "costs": {"per_km": 1}}
CAR = {"id": "car", "costs": {"per_km": 1.5}}
BICYCLE = {"id": "bicycle", "profile": "bicycle", "costs": {"per_km": 2}}


def encoded(problem, **options):
    return encoding.Encoding(problem, SEARCH.read_parameters({}), **options)


def types_by_order(plan):
    type_of = plan.scenario.type_of
    return {v.order: type_of(route.vehicle).id for route in plan.sequences for v in route.visits}


def low_bridge(*beyond, detour):
    def change(matrices, index):
        is_beyond = np.isin(list(index), beyond)
        for matrix in matrices:
            matrix += detour * (is_beyond[:, None] != is_beyond)

    return change


@pytest.mark.parametrize("solver", ["auto", "exact"])
@pytest.mark.parametrize(("detour", "vehicle", "cost"), [(4, "lorry", 28), (6, "car", 30)])
def test_a_lorry_goes_round_a_low_bridge_only_if_that_is_cheaper(solver, detour, vehicle, cost):
    scenario = line({"a": {"x": 10}}, vehicle_types=[LORRY, CAR])
    problem = on_roads(scenario, lorry=low_bridge("a", detour=detour))
    plan = solve(problem, solver=solver, iterations=200)
    assert (types_by_order(plan), plan.objective) == ({"a": vehicle}, cost)


def test_a_vehicle_is_timed_on_its_own_roads():
    scenario = line({"a": {"x": 10, "windows": [(0, 12)]}}, vehicle_types=[LORRY, CAR])
    plan = solve(on_roads(scenario, lorry=low_bridge("a", detour=4)), iterations=200)
    assert (types_by_order(plan), plan.status) == ({"a": "car"}, "feasible")


def test_a_problem_that_has_one_vehicle_type_left_keeps_the_roads_of_that_type():
    scenario = line({"a": {"x": 10, "windows": [(0, 12)]}}, vehicle_types=[LORRY, CAR])
    problem = on_roads(scenario, lorry=low_bridge("a", detour=4))
    only_lorries = replace(problem, scenario=problem.scenario.replace(vehicle_types=[LORRY]))
    assert solve(only_lorries, solver="search", iterations=200).routes == ()


def test_an_order_that_only_small_vehicles_reach_is_split_into_enough_parts():
    types = [LORRY | {"capacity": 3000}, BICYCLE | {"capacity": 20}]
    scenario = line({"a": {"x": 1, "demand": 100, "splittable": True}}, vehicle_types=types)
    plan = solve(on_roads(scenario, lorry=cannot_reach("a")), iterations=200)
    assert tours(plan) == ["a"] * 5


def test_a_vehicle_whose_depot_is_off_its_roads_serves_nothing_even_at_that_address():
    scenario = line({"a": {"x": 0}}, vehicle_types=[LORRY, BICYCLE | {"costs": {"per_stop": 5}}])
    plan = solve(on_roads(scenario, lorry=cannot_reach("D", "a")), iterations=200)
    assert (types_by_order(plan), plan.status) == ({"a": "bicycle"}, "feasible")


def test_in_a_large_plan_each_order_gets_the_vehicle_that_suits_its_roads():
    """Lorries are the cheapest, but must go far round to the east, and cannot enter the lanes."""
    orders = {f"w{n}": {"x": -20 - n % 10, "y": n // 10, "demand": 1} for n in range(100)}
    east = {f"e{n}": {"x": 20 + n % 10, "y": n // 10, "demand": 1} for n in range(100)}
    lanes = {f"l{n}": {"x": n % 5, "y": 30 + n // 5, "demand": 1} for n in range(20)}
    types = [kind | {"capacity": 20} for kind in (LORRY, CAR, BICYCLE)]
    scenario = line(orders | east | lanes | {"island": {"x": 3}}, vehicle_types=types)

    def lorry_roads(matrices, index):
        low_bridge(*east, detour=40)(matrices, index)
        cannot_reach("island", *lanes)(matrices, index)

    problem = on_roads(
        scenario,
        lorry=lorry_roads,
        car=cannot_reach("island", *lanes),
        bicycle=cannot_reach("island"),
    )
    assert encoded(problem).is_plain
    plan = solve(problem, iterations=20_000)
    used = {(name[0], vehicle) for name, vehicle in types_by_order(plan).items()}
    assert used == {("w", "lorry"), ("e", "car"), ("l", "bicycle")}
    assert ([order.id for order in plan.unserved], plan.violations) == (["island"], ())


def test_unreachable_orders_leave_the_rest_to_the_plain_kernels():
    scenario = plane("mixed", 100)
    problem = on_roads(scenario, car=cannot_reach("1", "2", "3"))
    assert encoded(problem).is_plain
    plan = solve(problem, iterations=20_000)
    without_them = solve(scenario.replace(orders=scenario.orders[3:]), iterations=20_000)
    assert sorted(order.id for order in plan.unserved) == ["1", "2", "3"]
    assert plan.objective == pytest.approx(without_them.objective, rel=0.02)


def test_one_missing_leg_needs_the_general_kernels():
    def close_one_leg(matrices, index):
        matrices.km[index["1"], index["2"]] = np.inf

    assert not encoded(on_roads(plane("mixed", 30), car=close_one_leg)).is_plain


def test_profiles_with_equal_roads_share_their_matrices():
    problem = on_roads(line({"a": {"x": 10}}, vehicle_types=[LORRY, CAR]))
    assert len(encoded(problem).instance.km) == 1


@pytest.mark.parametrize("seed", range(7))
def test_the_plain_search_finds_the_best_plan(monkeypatch, seed):
    monkeypatch.setattr(encoding, "TINY_PROBLEM_TASKS", 0)
    problem = on_random_roads(plain_day(seed, 4, traffic=False), seed)
    assert encoded(problem).is_plain
    plan = solve(problem, solver="search", iterations=10_000)
    assert plan.rank == pytest.approx(best_plan(problem).rank, abs=1e-3)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("is_plain", [True, False])
def test_the_running_cost_equals_the_evaluators(is_plain, seed):
    without = {"timed traffic", "fewest vehicles first", "using all vehicles", "a window margin"}
    scenario = random_scenario(seed, 40, without=without).replace(locks=())
    if is_plain:
        scenario = plain_day(seed, 50, lunch=False, traffic=False)
    problem = on_random_roads(scenario, seed)
    arrays = encoded(problem, for_proof=not is_plain)
    assert arrays.is_plain == is_plain
    worker = Worker(arrays, seed)
    worker.load(tours_of(arrays, ()))
    worker.anneal(1000, temperature=10, pack=False, halt=np.zeros(1, np.uint8))
    plan = evaluate(problem, routes_of(arrays, worker.current()), explain=False)
    assert not [found for found in plan.violations if found.rule != "intake"]
    assert worker.status["score"] == pytest.approx(plan.objective, abs=0.01)


@pytest.mark.parametrize("seed", range(3))
def test_solving_again_on_two_workers_is_valid_and_no_worse(seed):
    problem = on_random_roads(plain_day(seed, 260), seed)
    first = solve(problem, iterations=2000, workers=2, explain=False)
    again = solve(problem, start=first, iterations=500, workers=2, seed=1, explain=False)
    assert not first.violations and not again.violations
    assert again.rank <= first.rank
