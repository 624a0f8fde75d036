"""The plain kernels compared with the evaluator and brute force, with strict and relaxed rules."""

from pathlib import Path

import numpy as np
import pytest

from tests.brute_force import best_plan
from tests.cases import line
from tests.plain_days import plain_day
from tests.solvers.stopping import solve_until
from vrptw_core import build_problem, evaluate, load, solve
from vrptw_core.examples.planes import plane
from vrptw_core.solvers.search import SEARCH, encoding, fleet_mix
from vrptw_core.solvers.search.tours import routes_of, tours_of
from vrptw_core.solvers.search.worker import Tolerance, Worker

FULL_FLEETS = Path(__file__).parents[1] / "fixtures" / "full-fleets"
NO_HALT = np.zeros(1, np.uint8)


def filled_worker(scenario, seed=0):
    encoded = encoding.Encoding(build_problem(scenario), SEARCH.read_parameters({}))
    assert encoded.is_plain
    worker = Worker(encoded, seed)
    worker.load(tours_of(encoded, ()))
    worker.fill(worker.unserved)
    return encoded, worker


def relax(worker, price, share):
    tours = worker.current()
    worker.relax(per_unit=price, per_min=price)
    worker.tolerate(Tolerance(overloaded=share, late=share, step=0.02))
    worker.load(tours)


def evaluated(encoded, tours):
    return evaluate(encoded.problem, routes_of(encoded, tours), explain=False)


@pytest.mark.parametrize("seed", range(30))
def test_the_running_cost_equals_the_evaluators(seed):
    encoded, worker = filled_worker(plain_day(seed, 50, lunch=False, traffic=False), seed)
    worker.anneal(2000, temperature=5, pack=False, halt=NO_HALT)
    plan = evaluated(encoded, worker.current())
    assert not plan.violations
    assert worker.status["score"] == pytest.approx(plan.objective, abs=0.01)


@pytest.mark.parametrize("seed", range(30))
def test_with_lunch_and_rush_hours_the_running_cost_is_that_of_a_real_schedule(seed):
    scenario = plain_day(seed, 50, lunch=seed % 3 != 0, traffic=seed % 3 != 1)
    encoded, worker = filled_worker(scenario, seed)
    worker.anneal(2000, temperature=1, pack=False, halt=NO_HALT)
    plan = evaluated(encoded, worker.current())
    assert not plan.violations
    assert plan.objective - 1e-4 <= worker.status["score"] <= plan.objective * 1.03


@pytest.mark.parametrize("seed", range(30))
def test_a_relaxed_search_keeps_only_valid_plans_as_its_best(seed):
    encoded, worker = filled_worker(plain_day(seed, 50), seed)
    relax(worker, price=1, share=0.05)
    worker.anneal(5000, temperature=1, pack=False, halt=NO_HALT)
    best = worker.best()
    plan = evaluated(encoded, best.tours)
    assert not plan.violations and plan.objective <= best.score + 1e-4


@pytest.mark.parametrize(
    ("order", "vehicle", "rule"),
    [
        ({"demand": 1}, {"capacity": 10}, "capacity"),
        ({"service_min": 10, "windows": [(0, 200)]}, {}, "window"),
        ({"service_min": 10}, {"max_working_min": 300}, "max_working_min"),
    ],
)
def test_prices_rise_until_a_broken_rule_is_kept(order, vehicle, rule):
    orders = {f"o{number}": {"x": 100, **order} for number in range(24)}
    encoded, worker = filled_worker(line(orders, vehicle))
    relax(worker, price=0.01, share=0.01)
    worker.anneal(1000, temperature=1, pack=False, halt=NO_HALT)
    assert {found.rule for found in evaluated(encoded, worker.current()).violations} == {rule}
    for _ in range(200):
        worker.anneal(100, temperature=1, pack=False, halt=NO_HALT)
        if not worker.status["infeasible_routes"]:
            break
    assert not evaluated(encoded, worker.current()).violations


@pytest.mark.parametrize("seed", range(7))
def test_the_plain_search_finds_the_best_plan_with_wages_and_lunch(monkeypatch, seed):
    monkeypatch.setattr(encoding, "TINY_PROBLEM_TASKS", 0)
    problem = build_problem(plain_day(seed, 4, traffic=False))
    assert encoding.Encoding(problem, SEARCH.read_parameters({})).is_plain
    plan = solve(problem, solver="search", iterations=10_000)
    assert plan.rank == pytest.approx(best_plan(problem).rank, abs=1e-3)


@pytest.mark.parametrize("seed", range(6))
def test_solving_again_on_two_workers_is_valid_and_no_worse(seed):
    first = solve(plain_day(seed, 260), iterations=3000, workers=2, explain=False)
    again = solve(first.scenario, start=first, iterations=1000, workers=2, seed=1, explain=False)
    assert not first.violations and not again.violations
    assert again.rank <= first.rank


def test_a_search_that_is_stopped_while_relaxed_ends_with_a_valid_plan():
    shares = [0.0]
    plan = solve(
        plane("mixed", 400),
        iterations=100_000,
        on_progress=lambda progress: shares.append(progress.fraction),
        should_stop=lambda: shares[-1] > 0.2,
    )
    assert plan.status == "feasible" and plan.iterations < 100_000


def test_five_vans_are_estimated_to_cost_more_than_two_lorries():
    types = [
        {"id": "van", "capacity": 5, "costs": {"per_vehicle": 100, "per_km": 1}},
        {"id": "lorry", "capacity": 13, "costs": {"per_vehicle": 200, "per_km": 1}},
    ]
    orders = {f"o{number}": {"x": 10, "demand": 1} for number in range(25)}
    encoded, worker = filled_worker(line(orders, vehicle_types=types))
    assert fleet_mix.mix_of(encoded, worker.current()).tolist() == [5, 0]
    mix, _ = fleet_mix.promising(encoded, worker.current())[0]
    assert mix.tolist() == [0, 2]
    moved = fleet_mix.with_mix(encoded, worker.current(), mix)
    assert fleet_mix.mix_of(encoded, moved).tolist() == [0, 2]
    assert sorted(moved["task"]) == list(range(25))


@pytest.mark.parametrize("seed", range(2))
def test_a_full_fleet_serves_as_many_of_each_priority_as_it_can_hold(seed):
    """The orders of priority 2 weigh 3,857 of 4,500 kg. The 32 lightest of priority 1 also fit."""
    scenario = load(FULL_FLEETS / "priorities.json")
    priorities = {order.id: order.priority for order in scenario.orders}

    def unserved(plan):
        left_out = [priorities[order.id] for order in plan.unserved]
        return left_out.count(2), left_out.count(1)

    plan = solve_until(scenario, lambda p: unserved(p) == (0, 41), iterations=150_000, seed=seed)
    assert (unserved(plan), plan.violations) == ((0, 41), ())


@pytest.mark.parametrize("seed", range(2))
def test_a_tight_fleet_leaves_out_only_the_eight_orders_that_capacity_forces(seed):
    scenario = load(FULL_FLEETS / "tight-fleet.json")
    plan = solve_until(scenario, lambda p: len(p.unserved) == 8, iterations=10**6, seed=seed)
    assert (len(plan.unserved), plan.violations) == (8, ())


def test_the_cheapest_mix_of_three_sizes_is_found():
    plan = solve(load(FULL_FLEETS / "fleet-mix.json"), iterations=400_000, workers=1)
    used = [plan.scenario.type_of(route.vehicle).id for route in plan.sequences]
    assert [used.count(size) for size in ("small", "van", "truck")] == [1, 2, 5]
    assert plan.objective < 1560
