"""The search and the solve call as a whole: repeatability, stopping, progress and arguments."""

import pytest

from tests.cases import line, random_scenario, tours, with_traffic
from tests.solvers.stopping import solve_until
from vrptw_core import InputError, solve
from vrptw_core.dispatch.edits import changes
from vrptw_core.examples import example
from vrptw_core.examples.planes import plane
from vrptw_core.solvers import SOLVERS


@pytest.mark.parametrize(
    ("traffic", "minutes"), [("none", 645.77), ("tenerife-worst", 971.53), ("tenerife", 924.82)]
)
def test_tenerife_is_solved_and_proved(traffic, minutes):
    scenario = with_traffic(example("tenerife"), traffic)
    plan = solve_until(scenario, lambda p: p.objective < minutes + 0.005, iterations=200_000)
    assert (plan.objective, plan.totals.vehicles) == (pytest.approx(minutes, abs=0.005), 6)
    assert solve(scenario, solver="exact", start=plan, iterations=0).status == "optimal"


@pytest.mark.parametrize("workers", [1, 2])
def test_the_same_seed_and_iterations_give_the_same_plan(workers):
    first, again, other = (
        solve(plane("mixed", 300), iterations=3000, seed=seed, workers=workers)
        for seed in (1, 1, 2)
    )
    assert first.status == "feasible"
    assert first.sequences == again.sequences != other.sequences


@pytest.mark.parametrize("seed", range(8))
def test_larger_problems_with_every_rule_stay_valid_on_two_workers(seed):
    scenario = random_scenario(seed, 260).replace(locks=())
    scenario = scenario.replace(
        vehicle_types=[kind.replace(count=None) for kind in scenario.vehicle_types]
    )
    plan = solve(scenario, iterations=600, workers=2, explain=False)
    assert plan.routes and not [found for found in plan.violations if found.rule != "intake"]


def test_higher_priority_is_served_first():
    orders = {
        "a": {"x": 1, "demand": 1},
        "b": {"x": 2, "demand": 1},
        "c": {"x": 50, "demand": 2, "priority": 1},
    }
    assert tours(solve(line(orders, {"count": 1, "capacity": 2}), iterations=500)) == ["c"]


def test_fewest_vehicles_may_drive_farther():
    orders = {
        "a": {"x": 10, "windows": [(0, 10)]},
        "b": {"x": -10, "windows": [(30, 30)]},
        "c": {"x": 10, "windows": [(50, 50)]},
    }
    by_distance = solve(line(orders), iterations=500).totals
    by_vehicles = solve(line(orders, settings={"objective": "vehicles"}), iterations=500).totals
    assert (
        by_distance.vehicles,
        by_distance.distance,
        by_vehicles.vehicles,
        by_vehicles.distance,
    ) == (2, 40, 1, 60)


def test_orders_added_to_a_plan_move_no_other_order():
    whole = plane("random", 60)
    before = solve(whole.replace(orders=whole.orders[:57]), iterations=2000)
    after = solve(whole, iterations=0, start=before)
    assert sorted(change.order for change in changes(before, after, minutes=1e9)) == [
        "58",
        "59",
        "60",
    ]


@pytest.mark.parametrize("name", SOLVERS)
def test_stop_ends_any_solver_with_a_valid_plan(name):
    scenario = plane("random", 60)
    if name in ("dp", "gvns"):
        scenario = scenario.replace(
            vehicle_types=[{"count": 1}], depots=[{"id": "0", "x": 0, "y": 0}]
        )
    assert not solve(scenario, solver=name, seconds=3600, should_stop=lambda: True).violations


def test_progress_reports_evaluated_plans():
    seen = []
    plan = solve(
        plane("random", 100),
        seconds=3600,
        on_progress=seen.append,
        should_stop=lambda: len(seen) > 2,
    )
    objectives = [progress.plan.objective for progress in seen]
    assert (
        objectives == sorted(objectives, reverse=True) and plan.objective <= objectives[-1] + 1e-6
    )


def test_auto_proves_one_van_and_searches_a_fleet():
    assert [
        (p.solver, p.status)
        for p in (
            solve(example(name), iterations=100) for name in ("seville-supermarket", "tenerife")
        )
    ] == [
        ("dp", "optimal"),
        ("search", "feasible"),
    ]


@pytest.mark.parametrize("name", SOLVERS)
def test_no_orders_or_no_vehicles_is_an_empty_plan(name):
    assert solve(line({}, {"count": 1}), solver=name, iterations=5).routes == ()
    assert solve(line({"a": {"x": 1}}, {"count": 0}), solver=name, iterations=5).status == "partial"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"seconds": 0}, "time limit"),
        ({"solver": "magic"}, "choose from auto"),
        ({"parameters": {"blink_rate": 2}}, "from 0 to 0.9"),
        ({"solver": "i1", "parameters": {"alpha1": 0.7, "alpha2": 0.7}}, "add up to 1"),
        ({"solver": "savings", "parameters": {"mu": 1}}, "no parameter 'mu'"),
    ],
)
def test_an_invalid_argument_is_named_in_the_error(arguments, message):
    with pytest.raises(InputError, match=message):
        solve(line({"a": {"x": 1}}), **arguments)
