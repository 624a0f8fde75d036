"""Small cases of the schedule and the fleet, whose best plans can be worked out by hand."""

import pytest

from tests.cases import line, tours, with_traffic
from vrptw_core import solve

WAGE = {"per_working_hour": 30}
both_solvers = pytest.mark.parametrize("solver", ["search", "exact"])


def best(scenario, solver="search"):
    plan = solve(scenario, solver=solver, iterations=3000)
    assert plan.status == {"search": "feasible", "exact": "optimal"}[solver]
    return plan


def departure(plan):
    return plan.routes[0].stops[0].departure


@both_solvers
@pytest.mark.parametrize("max_working_min", [None, 150])
def test_leaving_for_a_second_window_saves_waiting(solver, max_working_min):
    scenario = line(
        {
            "b": {"x": 20, "windows": [(630, 660), (690, 750)], "service_min": 10},
            "c": {"x": 30, "windows": [(820, 850)]},
        },
        {"count": 1, "shift_start": 480, "costs": WAGE, "max_working_min": max_working_min},
        settings={"max_late_min": 90, "cost_per_late_min": 1},
    )
    plan = best(scenario, solver)
    figures = departure(plan), plan.totals.late_min, plan.totals.waiting_min, plan.objective
    assert figures == pytest.approx((730, 0, 50, 60))


@both_solvers
def test_a_later_start_misses_the_rush_hour_and_keeps_the_working_limit(solver):
    van = {"count": 1, "shift_start": 420, "shift_end": 1080, "max_working_min": 240}
    plan = best(with_traffic(line({"a": {"x": 90, "service_min": 20}}, van), "rush-hour"), solver)
    assert departure(plan) > 420
    assert plan.totals.working_min <= 240


@both_solvers
def test_a_short_wait_for_the_next_window_beats_costly_lateness(solver):
    scenario = line(
        {
            "a": {"x": 10, "windows": [(490, 490)], "service_min": 30},
            "b": {"x": 20, "windows": [(480, 500), (535, 600)]},
        },
        {"count": 1, "shift_start": 480},
        settings={"max_late_min": 60, "cost_per_late_min": 10},
    )
    plan = best(scenario, solver)
    assert (plan.objective, plan.totals.waiting_min) == pytest.approx((40, 5))


@both_solvers
def test_a_start_after_lunch_keeps_the_working_limit(solver):
    van = {"count": 1, "shift_start": 480, "shift_end": 1200, "max_working_min": 240}
    van["driver_break"] = {"minutes": 30, "earliest": 720, "latest": 780}
    plan = best(line({"a": {"x": 30, "service_min": 170, "windows": [(690, 960)]}}, van), solver)
    assert (departure(plan), plan.totals.working_min) == pytest.approx((780, 230))


@both_solvers
def test_a_day_does_not_start_with_a_paid_lunch(solver):
    van = {"count": 1, "shift_start": 480, "shift_end": 1320, "costs": WAGE}
    van["driver_break"] = {"minutes": 60, "earliest": 720, "latest": 840}
    orders = {
        "a": {"x": 10, "windows": [(800, 1000)], "service_min": 120},
        "b": {"x": 20, "windows": [(860, 1200)], "service_min": 240},
    }
    plan = best(line(orders, van), solver)
    assert (departure(plan), plan.objective) == pytest.approx((840, 200))


def test_the_margin_is_used_where_the_next_window_would_outlast_the_shift():
    order = {"x": 50, "windows": [(0, 60), (200, 300)]}
    plan = best(line({"a": order}, {"shift_end": 240}, settings={"window_margin_min": 20}))
    assert (departure(plan), plan.totals.margin_used_min) == (0, 10)


def test_lateness_is_accepted_where_the_next_window_would_outlast_the_shift():
    order = {"x": 50, "windows": [(0, 40), (200, 300)]}
    settings = {"max_late_min": 20, "cost_per_late_min": 1}
    plan = best(line({"a": order}, {"shift_end": 240}, settings=settings))
    assert (departure(plan), plan.totals.late_min) == (0, 10)


def test_lunch_may_begin_while_the_vehicle_waits_for_goods():
    """The turnaround ends at 40, and lunch lasts from 50 to 80."""
    orders = {
        "a": {"x": 10, "windows": [(10, 10)]},
        "b": {"x": 10, "release": 60, "windows": [(0, 90)]},
    }
    lunch = {"minutes": 30, "earliest": 50, "latest": 60}
    van = {"count": 1, "max_trips": 2, "driver_break": lunch}
    assert tours(best(line(orders, van, {"turnaround_min": 20}))) == ["a|b"]


@pytest.mark.parametrize(("use_all", "stops"), [(False, [24]), (True, [8, 8, 8])])
def test_balance_shares_the_work_only_among_the_vehicles_used(use_all, stops):
    orders = {f"c{n}": {"x": n % 6 + 1, "y": n // 6, "demand": 1} for n in range(24)}
    settings = {"balance_weight": 100, "use_all_vehicles": use_all}
    plan = best(line(orders, {"count": 3, "capacity": 100}, settings=settings))
    assert [route.totals.stops for route in plan.routes] == stops


@pytest.mark.parametrize("solver", ["search", "exact", "ortools"])
def test_a_capacity_of_0_keeps_goods_off_a_vehicle(solver):
    scenario = line(
        {"ice": {"x": 10, "demand": [8, 0]}, "flour": {"x": 11, "demand": [0, 15]}},
        dimensions=["frozen", "dry"],
        vehicle_types=[
            {"id": "dry", "count": 1, "capacity": [0, 20]},
            {"id": "cold", "count": 1, "capacity": [10, 5]},
        ],
    )
    plan = solve(scenario, solver=solver, iterations=10, seconds=2)
    carried = {route.vehicle: tour for route, tour in zip(plan.routes, tours(plan), strict=True)}
    assert carried == {"dry-1": "flour", "cold-1": "ice"}


@pytest.mark.parametrize(("skip_cost", "served", "margin_used"), [(500, ["a"], 10), (50, [], 0)])
def test_the_margin_is_given_up_for_an_optional_order_that_pays(skip_cost, served, margin_used):
    order = {"x": 50, "windows": [(0, 60)], "skip_cost": skip_cost}
    plan = best(line({"a": order}, settings={"window_margin_min": 20}))
    assert (tours(plan), plan.totals.margin_used_min) == (served, margin_used)
