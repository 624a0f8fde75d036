"""Times and costs on one straight road, where 1 km takes 1 minute."""

import pytest

from tests.cases import broken, drive, line
from tests.evaluation.helpers import times


def test_the_vehicle_leaves_late_enough_not_to_wait():
    plan = drive(line({"a": {"x": 10, "windows": [(100, 200)], "service_min": 5}}), "a")
    assert times(plan) == [("D", 90), ("a", 100), ("D", 115)]
    assert plan.totals.waiting_min == 0


def test_it_waits_only_where_an_earlier_window_forces_it():
    plan = drive(
        line({"a": {"x": 10, "windows": [(0, 30)]}, "b": {"x": 20, "windows": [(100, 200)]}}), "ab"
    )
    assert times(plan) == [("D", 20), ("a", 30), ("b", 100), ("D", 120)]
    assert plan.totals.waiting_min == 60


def test_both_ends_of_a_window_count():
    assert not drive(line({"a": {"x": 10, "windows": [(10, 10)]}}), "a").violations


def test_a_later_window_is_used_where_it_saves_waiting():
    orders = {
        "a": {"x": 10, "windows": [(0, 20), (180, 200)]},
        "b": {"x": 20, "windows": [(200, 300)]},
    }
    assert times(drive(line(orders), "ab")) == [("D", 180), ("a", 190), ("b", 200), ("D", 220)]


def test_pumping_turnaround_and_release_times_add_up_over_two_trips():
    scenario = line(
        {"a": {"x": 10, "demand": 20}, "b": {"x": 10, "demand": 10, "release": 60}},
        {"capacity": 20, "max_trips": 2, "pump_rate": 2},
        {"turnaround_min": 5, "unload_rate": 4},
    )
    # Pumping takes 10 and the turnaround 5 + 20/4, so leaving at 20 is ready just at the release.
    assert times(drive(scenario, "a", "b")) == [
        ("D", 20),
        ("a", 30),
        ("D", 50),
        ("b", 70),
        ("D", 85),
    ]


def test_a_break_falls_inside_its_window_and_counts_as_work():
    rest = {"driver_break": {"minutes": 30, "earliest": 40, "latest": 50}}
    plan = drive(line({"a": {"x": 60, "windows": [(0, 100)]}}, rest), "a")
    assert times(plan) == [("D", 0), ("break", 40), ("a", 90), ("D", 150)]
    assert times(drive(line({"a": {"x": 10}}, rest), "a")) == [("D", 0), ("a", 10), ("D", 20)]


def test_loads_follow_deliveries_and_pick_ups():
    scenario = line({"a": {"x": 1, "pickup": 6}, "b": {"x": 2, "demand": 6}}, {"capacity": 10})
    assert [stop.load[0] for stop in drive(scenario, "ba").routes[0].stops] == [6, 0, 6, 0]
    assert (broken(drive(scenario, "ba")), broken(drive(scenario, "ab"))) == ([], ["capacity"])


def test_every_cost_rate():
    rates = {"per_vehicle": 100, "per_trip": 10, "per_km": 2, "per_driving_hour": 6}
    rates |= {"per_working_hour": 60, "per_waiting_hour": 30, "per_stop": 3}
    orders = {"a": {"x": 10, "windows": [(0, 5)]}, "b": {"x": 20, "windows": [(80, 90)]}}
    plan = drive(
        line(orders, {"costs": rates}, settings={"max_late_min": 9, "cost_per_late_min": 7}), "ab"
    )
    parts = {"vehicles": 100, "trips": 10, "distance": 80, "driving": 4, "working": 100}
    assert plan.cost.parts == pytest.approx(parts | {"waiting": 30, "stops": 6, "lateness": 35})
    assert (plan.status, plan.objective) == ("feasible", pytest.approx(365))


def test_a_route_that_does_not_return_ends_at_its_last_stop():
    assert drive(line({"a": {"x": 10}}, {"returns": False}), "a").totals.distance == 10


def test_a_load_counts_for_the_day_on_which_it_arrives():
    orders = {"a": {"x": 10, "pickup": 5, "windows": [(1435, 1435)]}}
    plan = drive(line(orders, depot={"closes": 2880, "min_daily_intake": 1}), "a")
    assert [(day.day, day.amount) for day in plan.intake] == [(0, 0), (1, 5)]
    assert broken(plan) == ["intake"]
