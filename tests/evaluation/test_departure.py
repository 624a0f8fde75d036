"""The departure and the windows are the best of all, not just the first that work."""

import pytest

from tests.cases import broken, drive, line, with_traffic
from tests.evaluation.helpers import times

WAGE = {"shift_start": 480, "costs": {"per_working_hour": 30}}


@pytest.mark.parametrize("limit", [None, 150])
def test_it_leaves_for_a_second_window_although_lateness_is_permitted(limit):
    orders = {
        "b": {"x": 20, "windows": [(630, 660), (690, 750)], "service_min": 10},
        "c": {"x": 30, "windows": [(820, 850)]},
    }
    settings = {"max_late_min": 90, "cost_per_late_min": 1}
    plan = drive(line(orders, WAGE | {"max_working_min": limit}, settings=settings), "bc")
    assert times(plan) == [("D", 730), ("b", 750), ("c", 820), ("D", 850)]
    assert (plan.objective, plan.totals.late_min) == (60, 0)


def test_it_leaves_after_the_rush_hour_to_keep_its_working_time():
    van = {"shift_start": 420, "shift_end": 1080, "max_working_min": 240}
    plan = drive(with_traffic(line({"a": {"x": 90, "service_min": 20}}, van), "rush-hour"), "a")
    assert not plan.violations and plan.routes[0].stops[0].departure > 540


@pytest.mark.parametrize("price", [0, 10])
def test_it_waits_for_the_next_window_rather_than_be_late(price):
    orders = {
        "a": {"x": 10, "windows": [(490, 490)], "service_min": 30},
        "b": {"x": 20, "windows": [(480, 500), (535, 600)]},
    }
    settings = {"max_late_min": 60, "cost_per_late_min": price}
    plan = drive(line(orders, {"shift_start": 480}, settings=settings), "ab")
    assert (times(plan)[2], plan.objective) == (("b", 535), 40)


@pytest.mark.parametrize(("price", "departure"), [(0.4, 50), (0.6, 20)])
def test_it_is_late_on_purpose_only_if_that_is_cheaper_than_waiting(price, departure):
    orders = {"a": {"x": 10, "windows": [(0, 30)]}, "b": {"x": 20, "windows": [(100, 200)]}}
    van = {"costs": {"per_working_hour": 30}}
    settings = {"max_late_min": 30, "cost_per_late_min": price}
    assert times(drive(line(orders, van, settings=settings), "ab"))[0] == ("D", departure)


def test_it_leaves_after_the_break_to_keep_its_working_time():
    van = {"shift_start": 480, "shift_end": 1200, "max_working_min": 240}
    van["driver_break"] = {"minutes": 30, "earliest": 720, "latest": 780}
    plan = drive(line({"a": {"x": 30, "service_min": 170, "windows": [(690, 960)]}}, van), "a")
    assert (times(plan), broken(plan)) == ([("D", 780), ("a", 810), ("D", 1010)], [])


def test_the_day_does_not_start_with_a_paid_break():
    orders = {
        "a": {"x": 10, "windows": [(800, 1000)], "service_min": 120},
        "b": {"x": 20, "windows": [(860, 1200)], "service_min": 240},
    }
    van = WAGE | {"driver_break": {"minutes": 60, "earliest": 720, "latest": 840}}
    plan = drive(line(orders, van), "ab")
    assert (times(plan)[0], plan.objective) == (("D", 840), 200)


def test_the_margin_is_kept_even_if_that_means_waiting():
    orders = {"a": {"x": 10, "windows": [(0, 30)]}, "b": {"x": 20, "windows": [(100, 105)]}}
    plan = drive(line(orders, settings={"window_margin_min": 15}), "ab")
    assert times(plan) == [("D", 5), ("a", 15), ("b", 100), ("D", 120)]
    assert plan.totals.margin_used_min == 0 and "margin" not in " ".join(plan.warnings)


def test_the_margin_is_used_to_serve_an_order_and_the_plan_warns_of_it():
    plan = drive(
        line({"a": {"x": 25, "windows": [(0, 30)]}}, settings={"window_margin_min": 15}), "a"
    )
    assert (plan.status, plan.totals.margin_used_min) == ("feasible", 10)
    assert plan.rank == (0, 0, 0, 10, 0, 50)
    assert "van-1: 10 min of it is used" in " ".join(plan.warnings)


def test_a_route_that_breaks_a_window_still_avoids_unnecessary_waiting():
    orders = {
        "a": {"x": 10, "windows": [(100, 200), (300, 400)]},
        "b": {"x": 20, "windows": [(0, 50)]},
    }
    plan = drive(line(orders), "ab")
    assert times(plan) == [("D", 90), ("a", 100), ("b", 110), ("D", 130)]
    assert [(found.rule, found.order) for found in plan.violations] == [("window", "b")]
