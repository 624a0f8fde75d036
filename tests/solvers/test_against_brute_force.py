"""Solvers against a brute force over the evaluator, on seeded problems that mix all the rules."""

import pytest

from tests.brute_force import best_rank
from tests.cases import line, random_scenario, with_traffic
from vrptw_core import InputError, Route, build_problem, evaluate, solve
from vrptw_core.solvers import SOLVERS

SIZES = [(seed, 4) for seed in range(40)] + [(seed, 5) for seed in range(40, 50)]
SIZES += [(50, 6), (51, 6), (52, 7)]


def unlocked_if_contradictory(scenario):
    try:
        solve(scenario, iterations=0)
    except InputError:
        return scenario.replace(locks=())
    return scenario


def assert_is_best(plan, rank):
    assert plan.rank == pytest.approx(rank, abs=1e-4)


@pytest.mark.parametrize(("seed", "visits"), SIZES)
def test_the_search_finds_the_best_plan_and_exact_proves_it(seed, visits):
    problem = build_problem(unlocked_if_contradictory(random_scenario(seed, visits)))
    best = best_rank(problem)
    assert_is_best(solve(problem, solver="search", iterations=20_000), best)
    if not problem.scenario.locks:
        # With no iterations the search leaves the work to the proof.
        proved = solve(problem, solver="exact", iterations=0)
        assert_is_best(proved, best)
        assert proved.bound == proved.objective


@pytest.mark.parametrize("seed", range(12))
def test_timed_traffic(seed):
    scenario = with_traffic(
        random_scenario(seed, 4).replace(locks=()), ["tenerife", "rush-hour"][seed % 2]
    )
    problem = build_problem(scenario)
    assert_is_best(solve(problem, solver="search", iterations=20_000), best_rank(problem))


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize(
    "parameters", [{"method": "compact"}, {"method": "columns", "max_routes": 1}]
)
def test_an_unfinished_proof_still_gives_a_true_bound(seed, parameters):
    problem = build_problem(random_scenario(seed, 4, rules=0.15).replace(locks=()))
    plan, best = (
        solve(problem, solver="exact", iterations=0, parameters=parameters),
        best_rank(problem),
    )
    optimum = best[-2] if problem.scenario.objective == "vehicles" else best[-1]
    assert plan.bound is None or plan.bound <= optimum + 1e-6
    assert "discarded" not in " ".join(plan.warnings)
    if plan.status == "optimal":
        assert_is_best(plan, best)


@pytest.mark.parametrize("seed", [415, 484, 666])
def test_hard_cases_of_balance_traffic_and_detours(seed):
    problem = build_problem(random_scenario(seed, 6, rules=[0.3, 0.45][seed % 2]))
    plan = solve(problem, solver="exact", iterations=40_000, seconds=1000)
    assert plan.bound == plan.objective
    assert_is_best(solve(problem, solver="search", iterations=40_000), plan.rank)


def test_legs_that_cost_nothing_do_not_fool_the_bound():
    orders = {name: {"x": x, "demand": 1} for name, x in zip("abc", (5, -4, 0), strict=True)}
    scenario = line(orders, {"count": 2, "capacity": 2, "returns": False})
    start = [Route(vehicle="van-1", trips=[["a", "b"]]), Route(vehicle="van-2", trips=[["c"]])]
    proved = solve(scenario, solver="exact", iterations=0, start=start)
    assert (proved.objective, proved.bound) == (9, 9)


@pytest.mark.parametrize("seed", range(25))
def test_one_van(seed):
    scenario = random_scenario(seed, 5, rules=0.25)
    kind, depot = scenario.vehicle_types[0], scenario.depots[0]
    kept = ("id", "x", "y", "demand", "service_min")
    scenario = scenario.replace(
        depots=[depot.replace(min_daily_intake=0)],
        vehicle_types=[
            kind.replace(
                count=1, capacity=30, depot=None, max_trips=1, max_km=None, max_stops=None
            ).replace(max_working_min=None, driver_break=None)
        ],
        orders=[
            {name: getattr(o, name) for name in kept} | {"windows": o.windows[:1]}
            for o in scenario.orders
        ],
        settings={"objective": scenario.settings.objective},
        travel=scenario.travel.replace(traffic=None),
        locks=(),
    )
    best = best_rank(build_problem(scenario))
    proved = solve(scenario, solver="dp")
    assert_is_best(proved, best)
    assert proved.bound == proved.objective
    assert_is_best(
        solve(scenario, solver="gvns", iterations=4000, parameters={"patience": 3}), best
    )


@pytest.mark.parametrize("seed", range(30))
def test_every_solver_keeps_every_rule_or_refuses_by_name(seed):
    scenario = unlocked_if_contradictory(random_scenario(seed, 10, rules=[0, 0.1, 0.25][seed % 3]))
    for name, solver in SOLVERS.items():
        if name == "exact":
            continue
        if refusal := solver.refusal(scenario):
            with pytest.raises(InputError, match="does not support"):
                solve(scenario, solver=name)
            assert name in refusal
            continue
        plan = solve(scenario, solver=name, iterations=20, seconds=2)
        assert not [found for found in plan.violations if found.rule != "intake"], name
        assert plan.rank == evaluate(scenario, plan.sequences).rank
