"""Fractions and defaults in the solvers that do not have every rule."""

from dataclasses import replace

import pytest

from tests.cases import line, tours, with_profiles
from vrptw_core import InputError, solve
from vrptw_core.solvers import SOLVERS

pytestmark = pytest.mark.parametrize("solver", ["ortools", "savings", "i1", "dp", "gvns"])


def served(scenario, solver):
    plan = solve(scenario, solver=solver, iterations=5, seconds=1)
    assert not plan.violations
    return plan.totals.stops


@pytest.mark.parametrize(("excess", "stops"), [(0, 6), (1e-5, 5)])
def test_sixths_of_a_load_fill_a_vehicle_exactly(solver, excess, stops):
    orders = {f"o{n}": {"x": n, "demand": 1 / 6 + excess} for n in range(6)}
    assert served(line(orders, {"count": 1, "capacity": 1}), solver) == stops


@pytest.mark.parametrize("costs", [{}, {"per_working_hour": 30}])
@pytest.mark.parametrize(("excess", "stops"), [(0, 6), (1e-5, 5)])
def test_thirds_of_a_minute_fill_a_shift_exactly(solver, costs, excess, stops):
    orders = {f"o{n}": {"x": 4, "service_min": 1 / 3 + excess} for n in range(6)}
    assert served(line(orders, {"count": 1, "shift_end": 10, "costs": costs}), solver) == stops


def test_the_default_window_applies_to_orders_that_have_none(solver):
    orders = {"a": {"x": 10}, "b": {"x": 30}, "c": {"x": 40, "windows": [(0, 60)]}}
    scenario = line(orders, {"count": 1}, settings={"default_window": (0, 20)})
    assert tours(solve(scenario, solver=solver, iterations=5, seconds=1)) == ["ac"]


def test_a_capacity_of_0_is_not_unlimited(solver):
    orders = {"a": {"x": 1, "demand": [1, 0]}, "b": {"x": 2, "demand": [0, 1]}}
    scenario = line(orders, {"count": 1, "capacity": [0, 5]}, dimensions=["frozen", "dry"])
    assert tours(solve(scenario, solver=solver, iterations=5, seconds=1)) == ["b"]


MIXED_FLEET = [{"id": "lorry", "count": 1, "profile": "lorry"}, {"id": "van"}]


def test_the_one_type_left_of_a_mixed_fleet_keeps_its_own_roads(solver):
    scenario = line({"a": {"x": 1}, "b": {"x": 2}}, vehicle_types=MIXED_FLEET)
    both = with_profiles(scenario, closed={"lorry": ["b"]})
    lorry = replace(both, scenario=both.scenario.replace(vehicle_types=MIXED_FLEET[:1]))
    assert served(lorry, solver) == 1


def test_different_roads_are_supported_or_refused_by_name(solver):
    problem = with_profiles(line({"a": {"x": 1}}, vehicle_types=MIXED_FLEET))
    if solver == "ortools":
        assert served(problem, solver) == 1
        return
    with pytest.raises(InputError, match="vehicles that use different roads"):
        served(problem, solver)


def test_the_title_is_plain_words_followed_by_the_name(solver):
    words, _, name = SOLVERS[solver].title.rpartition(" ")
    assert words and name == f"({solver})"
