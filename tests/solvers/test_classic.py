from functools import cache
from pathlib import Path
from statistics import mean

import pytest

from tests.cases import line, tours
from vrptw_core import build_problem, load, solve
from vrptw_core.examples.planes import plane
from vrptw_core.files.overrides import with_vehicles
from vrptw_core.studies.instances import names_of

# The worked example of Lozada and Cadena (2012).
SEVEN = Path(__file__).parents[1] / "fixtures" / "seven-customers.txt"


@cache
def with_unlimited_fleet(path):
    return build_problem(with_vehicles(load(path), None))


@pytest.mark.parametrize(
    ("solver", "parameters", "distance", "routes"),
    [
        ("i1", {}, 221.4, ["136", "24", "5", "7"]),
        ("nearest", {"delta1": 0.3, "delta2": 0.3, "delta3": 0.4}, 241.2, ["136", "27", "4", "5"]),
        ("savings", {}, 199.6, ["13", "24", "56", "7"]),
    ],
)
def test_seven_customers(solver, parameters, distance, routes):
    plan = solve(load(SEVEN), solver=solver, parameters=parameters)
    assert (round(plan.objective, 1), sorted(tours(plan))) == (distance, routes)


@pytest.mark.parametrize(
    ("solver", "parameters"),
    [
        ("savings", {"mode": "sequential"}),
        ("nearest", {}),
        ("i1", {"first": "deadline"}),
        ("i2", {"first": "combined"}),
        ("i3", {}),
    ],
)
def test_the_improvement_pass_shortens_a_valid_plan(solver, parameters):
    plain, improved = (
        solve(plane("mixed", 50), solver=solver, parameters={**parameters, "improve": flag})
        for flag in ("no", "yes")
    )
    assert plain.status == improved.status == "feasible"
    assert improved.objective < plain.objective


def test_savings_keeps_its_longest_wait():
    scenario = line({"a": {"x": 10, "windows": [(0, 10)]}, "b": {"x": 11, "windows": [(100, 200)]}})
    assert [
        solve(scenario, solver="savings", parameters={"max_wait": most}).totals.vehicles
        for most in (89, 88)
    ] == [1, 2]


def test_a_construction_that_is_stopped_early_gives_a_warning():
    assert (
        "more time"
        in solve(plane("random", 20), solver="savings", should_stop=lambda: True).warnings[0]
    )


def test_routes_beyond_the_fleet_become_unserved_orders():
    plan = solve(with_vehicles(plane("random", 50), 2), solver="savings")
    assert (plan.status, plan.totals.vehicles) == ("partial", 2)


@pytest.mark.parametrize(
    ("solver", "parameters", "means"),
    [
        ("i1", {}, [1430.6, 1000.7, 1598.7, 1346.9, 745.0, 1700.8]),
        ("i1", {"lambda": 2}, [1447.5, 997.5, 1660.0, 1334.3, 784.0, 1663.0]),
        ("i2", {}, [1699.6, 1351.5, 2031.2, 1437.5, 980.9, 1869.1]),
        ("i3", {}, [1708.1, 1321.0, 1979.0, 1493.3, 1096.4, 1885.0]),
        ("nearest", {}, [1624.5, 1409.6, 1822.3, 1705.2, 1085.8, 2091.7]),
        ("savings", {}, [1400.6, 955.1, 1635.5, 1061.4, 739.4, 1296.6]),
    ],
)
def test_the_mean_distances_match_a_textbook_implementation(
    public_instances, solver, parameters, means
):
    def distance(name):
        problem = with_unlimited_fleet(public_instances / "solomon" / f"{name}.txt")
        return solve(problem, solver=solver, parameters=parameters).objective

    found = [
        mean(map(distance, names_of(kind, 100))) for kind in ("R1", "C1", "RC1", "R2", "C2", "RC2")
    ]
    assert found == pytest.approx(means, abs=0.06)
