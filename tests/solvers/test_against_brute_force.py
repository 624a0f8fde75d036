"""Solvers against the brute force, on seeded problems that mix all the rules."""

from collections import Counter
from functools import cache

import pytest

from tests.brute_force import best_plan, best_rank, tolerance
from tests.cases import line, random_scenario, with_traffic
from tests.solvers.road_problems import on_random_roads
from vrptw_core import InputError, Route, build_problem, evaluate, solve
from vrptw_core.solvers import SOLVERS
from vrptw_core.solvers.rules import ALL_RULES, rules_used
from vrptw_core.solvers.search import SEARCH, encoding

# Seed 40 is left out, since the brute force needs many seconds for it.
MIXED = [(seed, 4 if seed < 60 else 5) for seed in range(80) if seed != 40]
ROAD_SEEDS = range(100, 124)
NOT_IN_EXACT = ALL_RULES - SOLVERS["exact"].supports
ITERATIONS = 10_000


def solved(scenario, make_problem=build_problem):
    """The problem and its best plan. Locks that cannot be kept as they stand are removed."""
    problem = make_problem(scenario)
    best = best_plan(problem)
    if best and not is_refused(problem):
        return problem, best
    return solved(scenario.replace(locks=()), make_problem)


def is_refused(problem):
    """Frozen stops must be valid by themselves, even if a further stop would make them so."""
    try:
        solve(problem, solver="search", iterations=0)
    except InputError as error:
        assert "locked stops" in str(error)
        return True
    return False


def road_case(seed, without=()):
    scenario = random_scenario(seed, 4, without=without)
    return solved(scenario, lambda scenario: on_random_roads(scenario, seed))


@cache
def all_scenarios():
    on_roads = [on_random_roads(random_scenario(seed, 4), seed).scenario for seed in ROAD_SEEDS]
    return [random_scenario(*case) for case in MIXED] + on_roads


def assert_is_best(problem, plan, rank):
    assert plan.rank == pytest.approx(rank, abs=tolerance(problem))


def assert_the_search_finds(problem, best):
    assert_is_best(
        problem, solve(problem, solver="search", iterations=ITERATIONS, explain=False), best.rank
    )


def test_every_rule_is_in_several_of_the_mixed_cases():
    used = Counter()
    for scenario in all_scenarios():
        kinds = scenario.vehicle_types
        used.update(rules_used(scenario))
        used["default window"] += bool(scenario.settings.default_window)
        used["capacity 0"] += any(0 in kind.capacity for kind in kinds)
        used["preloaded"] += any(kind.preloaded for kind in kinds)
        used["names"] += any(kind.names for kind in kinds)
    assert {rule for rule in {*ALL_RULES, *used} if used[rule] < 4} == set()


@pytest.mark.parametrize(("seed", "visits"), MIXED)
def test_the_search_finds_the_best_plan(monkeypatch, seed, visits):
    """Half the cases are solved again with neighbour lists, as a large problem would be."""
    problem, best = solved(random_scenario(seed, visits))
    assert_the_search_finds(problem, best)
    if seed % 2 == 0:
        monkeypatch.setattr(encoding, "TINY_PROBLEM_TASKS", 0)
        assert_the_search_finds(problem, best)


@pytest.mark.parametrize("seed", ROAD_SEEDS)
def test_on_different_roads_the_search_finds_the_best_plan(monkeypatch, seed):
    problem, best = road_case(seed)
    assert_the_search_finds(problem, best)
    monkeypatch.setattr(encoding, "TINY_PROBLEM_TASKS", 0)
    assert_the_search_finds(problem, best)


@pytest.mark.parametrize("seed", ROAD_SEEDS[:12])
def test_on_different_roads_exact_proves_the_best_plan(seed):
    problem, best = road_case(seed, NOT_IN_EXACT)
    proved = solve(problem, solver="exact", iterations=0)
    assert_is_best(problem, proved, best.rank)
    assert proved.bound == proved.objective


@pytest.mark.parametrize("seed", range(12))
def test_the_plain_kernel_finds_the_best_plan(monkeypatch, seed):
    monkeypatch.setattr(encoding, "TINY_PROBLEM_TASKS", 0)
    without = {"paying for working or waiting time"}
    problem, best = solved(random_scenario(seed, 6, rules=0, without=without))
    assert encoding.Encoding(problem, SEARCH.read_parameters({})).is_plain
    assert_the_search_finds(problem, best)


@pytest.mark.parametrize("seed", range(12))
def test_the_search_is_optimal_in_timed_traffic(seed):
    traffic = ["tenerife", "rush-hour"][seed % 2]
    assert_the_search_finds(*solved(with_traffic(random_scenario(seed, 4), traffic)))


@pytest.mark.parametrize("seed", range(15))
def test_of_equal_plans_the_search_takes_fewer_vehicles_then_less_working_time(seed):
    """On a road with the depot in the middle, many plans have the same distance."""
    scenario = random_scenario(seed, 5, rules=0)
    orders = {o.id: {"x": o.x - 30, "windows": o.windows} for o in scenario.orders}
    problem, best = solved(line(orders, {"count": 3}))
    plan = solve(problem, solver="search", iterations=ITERATIONS)
    assert_is_best(problem, plan, best.rank)
    assert (plan.totals.vehicles, plan.totals.working_min) == (best.vehicles, best.working_min)


@pytest.mark.parametrize("seed", range(40))
def test_exact_proves_the_best_plan(seed):
    problem, best = solved(random_scenario(seed, 4 + seed % 2, without=NOT_IN_EXACT))
    # With no iterations the search does not improve its first plan, so the exact method must.
    proved = solve(problem, solver="exact", iterations=0)
    assert_is_best(problem, proved, best.rank)
    assert proved.bound == proved.objective


@pytest.mark.parametrize("seed", range(4))
def test_the_search_equals_exact_beyond_the_reach_of_the_brute_force(seed):
    problem = build_problem(random_scenario(seed, 7, without=NOT_IN_EXACT))
    plan = solve(problem, solver="exact", iterations=40_000, seconds=1000)
    assert plan.bound == plan.objective
    assert_is_best(problem, solve(problem, solver="search", iterations=40_000), plan.rank)


def test_the_bound_is_valid_with_legs_that_cost_nothing():
    orders = {name: {"x": x, "demand": 1} for name, x in zip("abc", (5, -4, 0), strict=True)}
    scenario = line(orders, {"count": 2, "capacity": 2, "returns": False})
    start = [Route(vehicle="van-1", trips=[["a", "b"]]), Route(vehicle="van-2", trips=[["c"]])]
    proved = solve(scenario, solver="exact", iterations=0, start=start)
    assert (proved.objective, proved.bound) == (9, 9)


@pytest.mark.parametrize("seed", range(25))
def test_dp_and_gvns_find_the_best_route_for_one_vehicle(seed):
    scenario = random_scenario(seed, 5, without=ALL_RULES - SOLVERS["dp"].supports)
    scenario = scenario.replace(vehicle_types=[scenario.vehicle_types[0].replace(count=1)])
    problem = build_problem(scenario)
    best = best_rank(problem)
    proved = solve(scenario, solver="dp")
    assert_is_best(problem, proved, best)
    assert proved.bound == proved.objective
    searched = solve(scenario, solver="gvns", iterations=4000, parameters={"patience": 3})
    assert_is_best(problem, searched, best)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("name", ["ortools", "savings", "nearest", "i1", "i2", "i3"])
def test_a_heuristic_keeps_the_rules_that_it_supports(name, seed):
    solver = SOLVERS[name]
    without = ALL_RULES - solver.supports | {"locks"}
    scenarios = (random_scenario(100 * seed + draw, 10, without=without) for draw in range(100))
    scenario = next(each for each in scenarios if not solver.refusal(each))
    plan = solve(scenario, solver=name, iterations=20, seconds=2)
    assert not plan.violations
    assert plan.rank == evaluate(scenario, plan.sequences).rank


@pytest.mark.parametrize("name", [name for name in SOLVERS if SOLVERS[name].supports != ALL_RULES])
def test_a_solver_refuses_by_name_each_rule_that_it_lacks(name):
    lacking = ALL_RULES - SOLVERS[name].supports
    for scenario in all_scenarios():
        if refused := rules_used(scenario) & lacking:
            with pytest.raises(InputError, match=f"{name} solver does not support") as raised:
                solve(scenario, solver=name)
            assert all(rule in str(raised.value) for rule in refused)
