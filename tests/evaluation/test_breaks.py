"""Driving breaks, on one straight road where 1 km takes 1 minute."""

from tests.cases import broken, drive, line
from tests.evaluation.helpers import times, unserved

RULE = {"driving_break": {"after_min": 100, "minutes": 20}}
REST = "driving break"


def test_a_break_is_taken_at_the_limit_as_often_as_needed():
    plan = drive(line({"a": {"x": 250}}, RULE | {"returns": False}), "a")
    assert times(plan) == [("D", 0), (REST, 100), (REST, 220), ("a", 290)]
    totals = plan.totals
    assert (totals.driving_min, totals.break_min, totals.working_min) == (250, 40, 290)


def test_driving_exactly_up_to_the_limit_needs_no_break():
    assert times(drive(line({"a": {"x": 50}}, RULE), "a")) == [("D", 0), ("a", 50), ("D", 100)]


def test_service_does_not_count_as_a_break():
    plan = drive(line({"a": {"x": 60, "service_min": 90}}, RULE), "a")
    assert times(plan) == [("D", 0), ("a", 60), (REST, 190), ("D", 230)]


def waiting(minutes):
    """The van is at b after 60 minutes, and must wait there."""
    opens = 60 + minutes
    return {"a": {"x": 10, "windows": [(10, 10)]}, "b": {"x": 60, "windows": [(opens, 999)]}}


def test_a_long_wait_counts_as_a_break():
    assert times(drive(line(waiting(20), RULE), "ab"))[2:] == [("b", 80), ("D", 140)]


def test_a_short_wait_is_extended_to_a_break():
    plan = drive(line(waiting(15), RULE), "ab")
    assert times(plan)[2:] == [(REST, 60), ("b", 80), ("D", 140)]
    assert plan.totals.waiting_min == 0


def test_no_break_is_added_to_save_the_cost_of_waiting():
    van = {"driving_break": {"after_min": 120, "minutes": 20}, "costs": {"per_waiting_hour": 60}}
    plan = drive(line(waiting(30), van), "ab")
    assert (plan.totals.break_min, plan.objective) == (0, 30)


def test_a_long_lunch_is_a_rest_and_a_short_one_is_not():
    def stops(minutes):
        lunch = {"driver_break": {"minutes": minutes, "earliest": 70, "latest": 90}}
        orders = {"a": {"x": 10, "windows": [(10, 10)]}, "b": {"x": 90}}
        return times(drive(line(orders, RULE | lunch), "ab"))[2:]

    assert stops(20) == [("break", 90), ("b", 110), ("D", 200)]
    assert stops(10) == [("break", 70), ("b", 100), (REST, 110), ("D", 210)]


def test_a_break_that_makes_a_stop_late_is_given_as_the_reason():
    scenario = line({"a": {"x": 110, "windows": [(0, 120)]}}, RULE)
    assert broken(drive(scenario, "a")) == ["window"]
    why = unserved(scenario)
    assert why.reason == "driving_break" and "open until 02:10" in why.remedy
