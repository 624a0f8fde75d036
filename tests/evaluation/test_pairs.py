"""Orders that are collected at an origin, and their ride limits."""

import pytest

from tests.cases import broken, drive, line
from tests.evaluation.helpers import at, kinds, times, unserved
from vrptw_core import InputError, Visit
from vrptw_core.evaluation import frozen_violations
from vrptw_core.travel import build_problem

PARCEL = {"x": 30, "demand": 6, "origin": at(10, service_min=5)}
COLLECT = Visit(order="p", kind="collect")


def test_the_goods_are_on_board_only_from_the_origin_to_the_delivery():
    van = {"capacity": 10, "costs": {"per_stop": 1}}
    plan = drive(line({"a": {"x": 5, "demand": 8}, "p": PARCEL}, van), "app")
    stops = plan.routes[0].stops
    assert times(plan) == [("D", 0), ("a", 5), ("p", 10), ("p", 35), ("D", 65)]
    assert kinds(plan) == ["depot", "order", "collect", "order", "depot"]
    assert [stop.place for stop in stops] == ["D", "a", "p (origin)", "p", "D"]
    assert [stop.load[0] for stop in stops] == [8, 0, 6, 0, 0]
    assert [stop.quantity for stop in stops[1:4]] == [(8,), (6,), (6,)]
    assert (plan.status, plan.totals.carried, plan.cost.stops) == ("feasible", 14, 3)
    assert broken(drive(plan.scenario, "pap")) == ["capacity"]


@pytest.mark.parametrize(
    ("trips", "detail"),
    [
        ([["p"]], "does not collect it"),
        ([[COLLECT]], "does not deliver it"),
        ([["p", COLLECT]], "delivered before it is collected"),
        ([[COLLECT], ["p"]], "does not deliver it"),
        ([[COLLECT.replace(demand=4), "p"]], "different quantities"),
    ],
)
def test_a_broken_pair_is_caught(trips, detail):
    plan = drive(line({"p": PARCEL}, {"max_trips": 2}), *trips)
    assert broken(plan) == ["pair"] and detail in plan.violations[0].detail


def test_an_order_without_an_origin_cannot_be_collected():
    with pytest.raises(InputError, match="no origin"):
        drive(line({"p": {"x": 1}}), [COLLECT, "p"])


def test_the_ride_counts_from_leaving_the_origin():
    assert not drive(line({"p": PARCEL | {"max_ride_min": 20}}), "pp").violations
    why = unserved(line({"p": PARCEL | {"max_ride_min": 19}}))
    assert (why.reason, why.remedy) == ("max_ride_min", "Raise the max ride time to 20 min.")


def test_the_van_waits_before_collecting_rather_than_with_the_goods_on_board():
    orders = {
        "a": {"x": 5, "windows": [(5, 5)]},
        "p": PARCEL | {"windows": [(100, 200)], "max_ride_min": 30},
    }
    plan = drive(line(orders), "app")
    assert times(plan) == [("D", 0), ("a", 5), ("p", 65), ("p", 100), ("D", 130)]
    assert [stop.waiting_min for stop in plan.routes[0].stops] == [0, 0, 55, 10, 0]
    assert not plan.violations


def test_the_driving_break_comes_before_a_ride_that_it_would_make_too_long():
    van = {"driving_break": {"after_min": 25, "minutes": 15}, "returns": False}
    plan = drive(line({"p": PARCEL | {"max_ride_min": 20}}, van), "pp")
    assert times(plan) == [("D", 0), ("driving break", 10), ("p", 25), ("p", 50)]


def test_the_window_of_an_origin_is_named():
    why = unserved(line({"p": PARCEL | {"origin": at(10, windows=[(0, 5)])}}))
    assert why.reason == "window" and "the origin of p closes at 00:05" in why.detail


@pytest.mark.parametrize(("closed", "rules"), [(False, []), (True, ["pair"])])
def test_frozen_stops_may_end_after_a_collection_unless_nothing_may_follow(closed, rules):
    lock = {"vehicle": "van-1", "frozen": [[COLLECT]], "closed": closed}
    problem = build_problem(line({"p": PARCEL}, locks=[lock]))
    assert [found.rule for found in frozen_violations(problem)] == rules


def test_a_lock_may_name_both_stops_by_the_order_alone():
    scenario = line({"p": PARCEL}, locks=[{"vehicle": "van-1", "frozen": [["p", "p"]]}])
    assert not drive(scenario, [COLLECT, "p"]).violations
