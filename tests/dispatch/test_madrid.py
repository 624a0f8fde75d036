"""Two generated days of six named drivers, with the values that a new set-up starts with."""

from pathlib import Path

import pytest

from vrptw_core import Costs, build_problem, load, solve
from vrptw_core.dispatch import edits
from vrptw_core.dispatch.assumptions import Assumptions, likely_hours, with_rates_for_all
from vrptw_core.dispatch.replanning import PreviousPlan, moved_orders, replan
from vrptw_core.files.overrides import with_depot
from vrptw_core.views.style import route_styles

FILES = Path(__file__).parents[1] / "fixtures/day"
NAMES = ["Ana", "Bruno", "Carmen", "Diego", "Elena", "Felipe"]
LIMIT = {"iterations": 20_000}


def as_read(orders, fleet="drivers.csv"):
    return with_depot(load(FILES / orders, fleet=FILES / fleet), {"lat": 40.395, "lon": -3.69})


def set_up(orders):
    scenario = as_read(orders)
    return Assumptions.proposed(scenario, 6).applied_to(scenario)


@pytest.mark.parametrize("fleet", ["drivers.csv", "drivers-by-id.csv"])
def test_drivers_are_known_by_their_names(fleet):
    scenario = as_read("rush.csv", fleet)
    assert [scenario.name_of(vehicle) for vehicle in scenario.vehicles] == NAMES


@pytest.mark.parametrize("has_drivers", [True, False])
def test_mondays_plan_is_usable_with_the_default_set_up(has_drivers):
    scenario = as_read("monday.csv")
    if not has_drivers:
        start, end = likely_hours(scenario)
        vans = {"count": 6, "capacity": 800, "shift_start": start, "shift_end": end}
        scenario = scenario.replace(vehicle_types=[vans])
    plan = solve(Assumptions.proposed(scenario, 6).applied_to(scenario), **LIMIT)
    own = {order.id for order in scenario.orders if order.windows}
    stops = [stop for route in plan.routes for stop in route.stops if stop.is_task]
    assert all(stop.start >= 540 for stop in stops if stop.id not in own)
    assert all(stop.start <= stop.window[1] - 5 + 1e-6 for stop in stops)
    assert plan.totals.waiting_min <= 60 and plan.spread < 60 and len(plan.routes) == 6
    assert [order.reason for order in plan.unserved] == ["capacity", "window"]


@pytest.mark.parametrize("prepare", [set_up, as_read])
def test_drivers_keep_their_routes_and_colours(prepare):
    scenario = prepare("tuesday.csv")
    first = solve(scenario, **LIMIT)
    before = PreviousPlan(scenario, first.sequences)
    again = replan(build_problem(scenario), before, seed=1, **LIMIT)
    assert len(moved_orders(first.sequences, again.sequences)) <= 5
    for route in first.sequences:
        problem = build_problem(edits.mark_unavailable(scenario, route.vehicle))
        plan = replan(problem, before, iterations=5_000)
        own = {visit.order for visit in route.visits}
        others = set(moved_orders(first.sequences, plan.sequences)) - own
        assert not plan.unserved and len(others) <= 0.15 * (115 - len(own))
        assert all(
            route_styles(first).get(v, look) == look for v, look in route_styles(plan).items()
        )


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_a_free_search_swaps_no_routes_between_named_drivers(seed):
    first = solve(as_read("tuesday.csv"), iterations=50_000)
    again = solve(first.scenario, start=first, seed=seed, iterations=100_000)
    had = {route.vehicle: {visit.order for visit in route.visits} for route in first.sequences}
    for route in again.sequences:
        orders = {visit.order for visit in route.visits}
        assert all(
            len(orders & old) < 0.9 * len(orders) for v, old in had.items() if v != route.vehicle
        )


def test_there_is_a_warning_if_only_one_driver_has_a_cost_rate():
    scenario = as_read("rush.csv")
    first, *others = scenario.vehicle_types
    scenario = scenario.replace(vehicle_types=[first.replace(costs=Costs(per_km=0.3)), *others])
    assert "Driving costs nothing for Bruno, Carmen" in solve(scenario, iterations=0).warnings[0]
    assert {kind.costs.per_km for kind in with_rates_for_all(scenario).vehicle_types} == {0.3}
