"""Published values, on instances that the project does not contain."""

import re

import pytest

from vrptw_core import Route, evaluate, load, solve
from vrptw_core.studies.instances import instance


@pytest.mark.parametrize(
    ("name", "optimum"), [("C101", 191.3), ("C102", 190.3), ("C103", 190.3), ("RC101", 461.1)]
)
def test_25_customer_optima(public_instances, name, optimum):
    scenario, _ = instance(name, 25, folder=public_instances)
    assert solve(scenario, iterations=20_000).objective == pytest.approx(optimum)
    proved = solve(scenario, solver="exact", iterations=0)
    assert (proved.status, proved.objective) == ("optimal", pytest.approx(optimum))


@pytest.mark.parametrize(
    ("folder", "rounding", "scale"),
    [
        ("multi-depot", "exact", 1000),
        ("site-dependent", "exact", 1000),
        ("multi-trip", "dimacs", 10),
    ],
)
def test_the_evaluator_reproduces_best_known_costs(public_instances, folder, rounding, scale):
    files = sorted((public_instances / folder).glob("*.vrp"))
    assert files
    for file in files:
        scenario, text = load(file), file.with_suffix(".sol").read_text()
        vehicles = [
            kind.vehicle(n + 1) for kind in scenario.vehicle_types for n in range(kind.count)
        ]
        routes = [
            Route(
                vehicle=vehicles[int(number) - 1],
                trips=[trip.split() for trip in re.split(r"\b0\b", stops)],
            )
            for number, stops in re.findall(r"Route #(\d+):(.*)", text)
        ]
        plan = evaluate(scenario.replace(travel=scenario.travel.replace(rounding=rounding)), routes)
        assert plan.status == "feasible"
        assert plan.objective == pytest.approx(
            float(re.search(r"Cost:? *([\d.]+)", text)[1]) / scale, abs=0.05
        )


def test_a_thousand_customers(public_instances):
    assert (
        solve(load(public_instances / "homberger" / "R1_10_4.vrp"), iterations=2000).status
        == "feasible"
    )


@pytest.mark.parametrize(("name", "optimum"), [("n40w60.001", 494), ("rc_203.1", 453.48)])
@pytest.mark.parametrize("solver", ["dp", "gvns"])
def test_dp_and_gvns_reach_the_best_known_cost(public_instances, solver, name, optimum):
    plan = solve(load(public_instances / "tsptw" / f"{name}.txt"), solver=solver, iterations=5000)
    assert plan.objective == pytest.approx(optimum, abs=0.01)
