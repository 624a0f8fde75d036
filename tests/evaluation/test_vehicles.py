"""Where vehicles start and end, how fast they are, and what they are called."""

import pytest

from tests.cases import broken, drive, line, with_traffic
from tests.evaluation.helpers import at, kinds, times, unserved
from vrptw_core import evaluate

DEPOT = {"turnaround_min": 10}


def test_a_van_from_home_loads_at_the_depot_once_it_is_open():
    scenario = line({"a": {"x": 20, "demand": 3}}, {"start": at(-5)}, DEPOT | {"opens": 60})
    plan = drive(scenario, "a")
    assert times(plan) == [("start", 55), ("D", 60), ("a", 90), ("D", 110)]
    assert kinds(plan) == ["start", "depot", "order", "depot"]
    assert [stop.load[0] for stop in plan.routes[0].stops] == [0, 3, 0, 0]


def test_a_preloaded_van_goes_straight_there_once_the_load_is_released():
    van = {"start": at(5, id="home"), "preloaded": True}
    plan = drive(line({"a": {"x": 20, "demand": 3, "release": 30}}, van, DEPOT), "a")
    assert times(plan) == [("home", 30), ("a", 45), ("D", 65)]
    assert plan.routes[0].stops[0].load == (3,)


def test_it_calls_at_the_depot_on_its_way_home_only_to_unload():
    orders = {"a": {"x": 20}, "b": {"x": 20, "pickup": 4}}
    scenario = line(orders, {"end": at(25)}, DEPOT | {"min_daily_intake": 4})
    assert times(drive(scenario, "a")) == [("D", 0), ("a", 20), ("end", 25)]
    plan = drive(scenario, "b")
    assert times(plan) == [("D", 0), ("b", 20), ("D", 40), ("end", 75)]
    assert (plan.intake[0].amount, plan.routes[0].stops[1].picked_up) == (4, (4,))


def test_the_depot_hours_apply_only_to_stops_at_the_depot():
    van = {"start": at(5), "end": at(5)}
    orders = {"a": {"x": 50}, "b": {"x": 50, "pickup": 1}}
    scenario = line(orders, van, {"closes": 10})
    assert (broken(drive(scenario, "a")), broken(drive(scenario, "b"))) == ([], ["depot_hours"])


def test_a_distant_start_is_named_in_the_reason():
    why = unserved(line({"a": {"x": 10, "windows": [(0, 30)]}}, {"start": at(-50)}))
    assert why.reason == "window" and why.remedy.endswith("Or let van start at the depot.")


def test_parking_is_spent_once_for_stops_at_one_place():
    order = {"x": 10, "parking_min": 4, "service_min": 1}
    plan = drive(line({"a": order, "b": order, "c": order | {"x": 11}}), "abc")
    assert times(plan) == [("D", 0), ("a", 14), ("b", 15), ("c", 21), ("D", 33)]
    assert (plan.totals.parking_min, plan.totals.waiting_min) == (8, 0)


@pytest.mark.parametrize("traffic", ["none", "tenerife", "tenerife-worst", "rush-hour-worst"])
def test_half_the_speed_takes_twice_as_long(traffic):
    def first_leg(factor):
        van = {"speed_factor": factor, "shift_start": 720}
        scenario = with_traffic(line({"a": {"x": 50}}, van, {"closes": 720}), traffic)
        stop = drive(scenario, "a").routes[0].stops[1]
        return stop.driving_min, stop.delay_min

    assert first_leg(0.5) == pytest.approx([2 * minutes for minutes in first_leg(1)])


def test_overtime_is_paid_on_top():
    van = {"overtime_after_min": 90, "costs": {"per_working_hour": 30, "per_overtime_hour": 10}}
    plan = drive(line({"a": {"x": 60}}, van), "a")
    assert (plan.totals.overtime_min, plan.cost.overtime, plan.objective) == (30, 5, 65)


def test_another_driver_than_the_usual_one_costs_extra():
    orders = {"a": {"x": 10, "preferred_vehicle": "Ana"}}
    scenario = line(orders, {"names": ["Ana", "Ben"]}, settings={"cost_per_reassignment": 7})
    plans = [drive(scenario, "a", vehicle=vehicle) for vehicle in ("van-1", "van-2")]
    assert [(plan.routes[0].name, plan.objective) for plan in plans] == [("Ana", 20), ("Ben", 27)]


def test_a_violation_shows_the_name_and_keeps_the_id():
    orders = {"a": {"x": 1, "allowed_vehicles": ["van-2"]}}
    (found,) = drive(line(orders, {"names": ["Ana", "Ben"]}), "a").violations
    assert (found.detail, found.vehicle) == ("a can only be served by Ben", "van-1")


def test_idle_vehicles_count_in_the_rank_unless_they_are_unavailable():
    out = [{"vehicle": "van-3", "closed": True}]
    scenario = line({"a": {"x": 10}}, {"count": 3}, settings={"use_all_vehicles": True}, locks=out)
    plan = drive(scenario, "a")
    assert plan.rank == (0, 0, 0, 1, 0, 20)
    assert "All vehicles should be used, but 1 vehicle stays idle." in plan.warnings


def test_a_skipped_order_adds_its_skip_cost_and_the_plan_stays_feasible():
    plan = evaluate(line({"a": {"x": 10, "skip_cost": 15, "priority": 9}}), [])
    assert (plan.status, plan.cost.skipped, plan.rank) == ("feasible", 15, (0, 0, 0, 0, 15))
    assert (plan.unserved[0].reason, plan.unserved[0].is_optional) == ("cheaper_to_skip", True)


def test_an_optional_order_that_cannot_be_served_gets_the_real_reason():
    assert unserved(line({"a": {"x": 10, "skip_cost": 5}}, {"max_km": 19})).reason == "max_km"
    out = [{"vehicle": "van-1", "closed": True}]
    assert (
        unserved(line({"a": {"x": 10, "skip_cost": 5}}, {"count": 1}, locks=out)).reason == "lock"
    )


def test_the_default_window_is_for_orders_without_one_and_not_for_origins():
    orders = {"a": {"x": 10, "windows": [(5, 10)]}, "p": {"x": 30, "origin": at(20)}}
    plan = drive(line(orders, settings={"default_window": (60, 90)}), "app")
    assert times(plan) == [("D", 0), ("a", 10), ("p", 20), ("p", 60), ("D", 90)]
