"""Routes that are sent, and what a report from a phone does to the day."""

import datetime
import random
import re

import pytest

from vrptw_core import Visit, evaluate
from vrptw_core.dispatch import day, events
from vrptw_core.dispatch.phones import applying
from vrptw_core.dispatch.phones.sending import send_statuses
from vrptw_core.files.exports.actual_times import planned_and_actual
from vrptw_core.store.change_log import changes_to
from vrptw_core.store.driver_reports import DriverReports
from vrptw_core.store.plans import PLANS_KEPT

from . import invariants
from .firm import DATE, SETUP
from .road import Road, order

TWO_TRIPS = SETUP.replace(vehicle_types=[SETUP.vehicle_types[0].replace(max_trips=2)])


@pytest.fixture
def road():
    return Road()


def due(road):
    return [each.driver for each in send_statuses(road.database, DATE, road.plan) if each.is_due]


def test_a_report_moves_that_drivers_later_stops_and_nobody_elses(road):
    ana, luis = road.stops(), road.stops("van-2")
    road.tap("Ana", "a", ana["a"].departure + 30)
    assert road.stops()["d"].start == pytest.approx(ana["d"].start + 30, abs=0.01)
    assert road.stops("van-2") == luis
    assert road.outcomes == {"a": "done"} and road.is_up_to_date


def test_a_report_that_comes_twice_counts_once(road):
    road.tap("Ana", "a", "08:30", "failed", id="one")
    road.tap("Ana", "a", "08:40", "done", id="two")
    road.tap("Ana", "a", "08:30", "failed", id="one")
    assert road.outcomes == {"a": "done"}
    assert [change.who for change in changes_to(road.database, DATE)].count("Ana") == 2


def test_a_skipped_stop_stays_open(road):
    road.tap("Ana", "c", "09:30")
    assert list(road.stops()) == list("cabd") and road.outcomes == {"c": "done"}
    assert due(road) == []


def test_the_goods_of_a_failed_stop_stay_on_board(road):
    road.tap("Ana", "a", "08:30", "failed", note="Nobody there")
    assert road.stops()["d"].load == (10,)
    road.tap("Ana", "a", "08:35", "done")
    assert road.stops()["d"].load == (0,)


def test_a_report_overrules_what_the_clock_assumed(road):
    road.advance("09:30")
    assert road.outcomes.keys() >= set("abc")
    road.tap("Ana", "a", "09:35")
    assert road.outcomes.keys() == set("axy")
    assert road.stops()["b"].start > 9 * 60 + 35
    assert road.scenario.progress.of("van-1").load == (30,)


def test_the_clock_waits_an_hour_for_a_driver_who_reports(road):
    road.tap("Ana", "a", "08:30")
    road.advance("09:45")
    assert road.outcomes.keys() == set("axy") and road.stops()["c"].start > 9 * 60 + 45
    road.advance("12:00")
    assert road.outcomes.keys() == set("abcdxy")


def test_reports_that_arrive_late_keep_their_times(road):
    road.advance("13:00")
    for stop, time in zip("abcd", ("08:40", "09:30", "10:20", "11:10"), strict=True):
        road.tap("Ana", stop, time)
    assert [stop.departure for stop in road.stops().values()] == [520, 570, 620, 670]
    invariants.check_time_runs_forward(road.plan)


def test_an_order_goes_back_to_the_driver_who_delivered_it(road):
    road.arrange({"van-1": ["abd"], "van-2": ["xyc"]})
    road.advance("08:20")
    road.tap("Ana", "c", "09:00")
    assert list(road.stops()) == list("cabd") and list(road.stops("van-2")) == list("xy")
    assert road.scenario.progress.of("van-2").load == (10,)
    assert not road.refused and not road.plan.violations


def test_a_report_of_a_cancelled_order_is_kept_for_the_dispatcher(road):
    with road.changing() as work:
        events.remove_orders(work, ["b"])
    road.tap("Ana", "b", "09:00")
    road.tap("Ana", "a", "09:20")
    assert road.refused == ["The order is no longer on this day; it was cancelled or postponed."]
    assert road.outcomes == {"a": "done"}


def test_an_order_that_is_booked_again_is_not_delivered_twice(road):
    road.tap("Ana", "a", "08:30", "failed")
    day.retry_failed(road.book, DATE, ["a"])
    road.tap("Ana", "a", "09:00", "done")
    assert road.outcomes == {"a": "failed"} and "booked again" in road.refused[0]


def test_undo_restores_the_day(road):
    morning = road.plan.routes
    road.tap("Ana", "a", "08:30")
    after_one = road.plan.routes
    road.tap("Ana", "d", "09:30", "failed")
    road.tap("Ana", "d", "09:31", "open")
    assert road.plan.routes == after_one
    road.tap("Ana", "a", "09:32", "open")
    assert road.plan.routes == morning and road.scenario.progress is None


def test_an_earlier_report_can_be_undone_too(road):
    road.tap("Ana", "a", "08:30")
    road.tap("Ana", "b", "09:00")
    road.tap("Ana", "a", "09:01", "open")
    assert list(road.stops()) == list("bacd") and road.outcomes == {"b": "done"}
    assert road.stops()["d"].load == (0,) and not road.plan.violations


def test_a_stop_of_the_second_trip_does_not_finish_the_first():
    road = Road(setup=TWO_TRIPS, routes={"van-1": ["ab", "cdx"]})
    road.tap("Ana", "a", "08:30")
    road.tap("Ana", "x", "08:35", "failed")
    assert "off the route" in road.refused[0] and "x" not in road.stops()
    road.tap("Ana", "c", "10:00")
    assert road.outcomes == {"a": "done", "c": "done"} and not road.plan.violations
    assert [stop.load for stop in road.stops().values()] == [(10,), (20,), (10,), (0,)]


def test_one_drivers_report_leaves_anothers_preloaded_goods_on_board():
    van = SETUP.vehicle_types[0].replace(start={"lat": 39.9, "lon": -3}, preloaded=True)
    road = Road(setup=SETUP.replace(vehicle_types=[van]))
    luis = road.stops("van-2")
    road.tap("Ana", "a", "09:00")
    assert road.stops("van-2") == luis


@pytest.fixture
def courier():
    parcel = order("p", origin={"lat": 40.1, "lon": -3})
    route = [[Visit(order="p", kind="collect"), "a", "p"]]
    return Road(orders=[order("a"), parcel], routes={"van-1": route})


def test_a_collection_is_reported_apart_from_its_delivery(courier):
    courier.tap("Ana", "collect:1:p", "08:45")
    assert Visit(order="p") in courier.scenario.progress.of("van-1").on_board
    assert not courier.outcomes


def test_collected_goods_may_ride_past_the_depot_until_the_collection_is_undone():
    parcel, collection = (
        order("p", origin={"lat": 40.1, "lon": -3}),
        Visit(order="p", kind="collect"),
    )
    road = Road(
        setup=TWO_TRIPS,
        orders=[*map(order, "ab"), parcel],
        routes={"van-1": [["a", collection, "p"], "b"]},
    )
    road.tap("Ana", "a", "08:30")
    road.advance("09:00")
    road.arrange({"van-1": [["a", collection], "bp"]})
    road.tap("Ana", "collect:1:p", "09:01")
    assert not road.plan.violations
    road.arrange({"van-1": [["a", collection], "bp"]})
    road.tap("Ana", "collect:1:p", "09:02", "open")
    assert not road.plan.violations and list(road.stops()) == list("apb")


def test_a_failed_collection_is_never_counted_as_delivered(courier):
    courier.tap("Ana", "collect:1:p", "08:30", "failed")
    courier.advance("15:00")
    assert "off the route" in courier.refused[0] and courier.outcomes == {"a": "done"}


def test_a_newer_report_replaces_one_that_awaits_a_decision(courier):
    courier.tap("Ana", "collect:1:p", "08:30", "failed")
    courier.tap("Ana", "collect:1:p", "08:40")
    assert not courier.refused and "p" in courier.stops()


def test_a_split_order_has_failed_while_any_part_has():
    part = Visit(order="s", demand=[50])
    road = Road(
        orders=[order("s", demand=100, splittable=True)],
        routes={"van-1": [[part]], "van-2": [[part]]},
    )
    road.tap("Luis", "s", "09:00", "failed")
    for outcome in ("done", "open", "done"):
        road.tap("Ana", "s", "09:10", outcome)
        assert road.outcomes == {"s": "failed"}
    road.tap("Luis", "s", "09:20", "done")
    assert road.outcomes == {"s": "done"}


def test_a_failure_is_recorded_unless_another_driver_was_sent_the_order(road):
    road.arrange({"van-1": ["ab"], "van-2": ["xycd"]})
    road.tap("Ana", "c", "09:00", "failed")
    road.send()
    road.tap("Ana", "d", "09:20", "failed")
    assert road.outcomes == {"c": "failed"}
    assert road.refused == ["The plan now assigns that order to Luis."]


def test_the_stop_that_a_driver_is_overdue_at_can_be_cancelled(road):
    road.tap("Ana", "a", "08:30")
    road.advance("09:15")
    with road.changing() as work:
        events.remove_orders(work, ["b"])
    assert list(road.stops()) == list("acd")


def test_a_trip_that_the_driver_was_not_sent_is_not_counted_as_made():
    road = Road(setup=TWO_TRIPS)
    road.arrange({"van-1": ["x", "abcd"]})
    road.tap("Ana", "a", "08:30")
    assert road.outcomes == {"a": "done"} and list(road.stops()) == list("axbcd")


def test_a_stop_that_changes_trips_is_sent_again():
    road = Road(setup=TWO_TRIPS, routes={"van-1": ["ab", "cd"]})
    road.arrange({"van-1": ["abc", "d"]})
    assert due(road) == ["Ana"]


def test_a_tap_on_another_day_does_not_change_any_time(road):
    planned = road.stops()
    road.tap("Ana", "a", -3 * 60)
    assert road.stops()["d"] == planned["d"] and not road.scenario.progress.reports[0].is_timed


def test_reports_are_applied_again_if_the_day_changes_meanwhile(road, monkeypatch):
    take, edits = applying.apply_report, ["ring twice"]

    def take_while_it_is_edited(*arguments, **more):
        if edits:
            road.edit("d", notes=edits.pop())
        take(*arguments, **more)

    monkeypatch.setattr(applying, "apply_report", take_while_it_is_edited)
    road.tap("Ana", "a", "08:30")
    assert road.outcomes == {"a": "done"} and road.scenario.orders[3].notes == "ring twice"


def test_only_drivers_whose_route_has_changed_are_sent_it_and_keep_their_link(road):
    token = road.links["Ana"].token
    road.edit("b", notes="Back door")
    road.arrange({"van-1": ["abcd"], "van-2": ["xy"]})
    assert road.send() == ["Ana"] and road.send() == []
    assert (road.links["Ana"].token, road.links["Ana"].version) == (token, 2)
    road.arrange({"van-1": ["abcd"], "van-3": ["xy"]})
    assert sorted(road.send()) == ["Eva", "Luis"]


def test_a_link_lasts_until_the_end_of_the_next_day(road):
    end = datetime.datetime.combine(DATE + datetime.timedelta(days=2), datetime.time())
    assert road.links["Ana"].expires_at == end


def test_planned_times_come_from_the_morning_plan_however_many_plans_follow(road):
    planned = road.stops()["b"].departure
    road.tap("Ana", "a", "08:30", "failed", note="Closed")
    for _ in range(PLANS_KEPT):
        road.store.add_plan(road.key, road.plan)
    road.tap("Ana", "b", planned + 25)
    road.advance("09:30")
    morning = road.store.plan(road.store.plans.morning_plan(road.key))
    rows = planned_and_actual(evaluate(morning.scenario, morning.routes), road.plan)
    found = {row["Id"]: row for row in rows}
    assert (found["a"]["State"], found["a"]["Actual departure"]) == ("failed", "08:30")
    assert (found["b"]["Difference (min)"], found["c"]["State"]) == (25, "open")
    assert (found["x"]["State"], found["x"]["Actual departure"]) == ("assumed done", None)


@pytest.mark.parametrize("seed", range(12))
def test_whatever_drivers_report_and_the_dispatcher_plans_no_report_is_lost(seed):
    """Drivers work from what they were last sent, in any sequence, and are sometimes offline."""
    rng = random.Random(seed)
    van = SETUP.vehicle_types[0].replace(max_trips=2, capacity=45)
    orders = [
        order(f"o{n}", lat=40 + rng.uniform(-0.1, 0.1), lon=-3 + rng.uniform(-0.1, 0.1))
        for n in range(15)
    ]
    road = Road(setup=SETUP.replace(vehicle_types=[van]), orders=orders, routes={})
    road.replan()
    road.send()
    now, told, unsent = 490, {}, []
    for _ in range(16):
        now += rng.choice((5, 20))
        link = rng.choice(list(road.links.values()))
        if stops := sorted(key for key in link.stops if key.split(":")[2] not in told):
            stop, outcome = rng.choice(stops), rng.choice(("done", "done", "failed"))
            told[stop.split(":")[2]] = outcome
            unsent.append((link.driver, stop, now, outcome))
        while unsent and rng.random() < 0.7:
            road.tap(*unsent.pop(0))
            invariants.check_time_runs_forward(road.plan)
        if rng.random() < 0.25:
            road.advance(now)
            road.replan(freely=True)
            rng.choice((road.send, lambda: None))()
    for tap in unsent:
        road.tap(*tap)
    refused = DriverReports(road.database).in_state(DATE, "refused")
    assert all(re.search("now assigns that order|off the route", each.problem) for each in refused)
    recorded = {report.order: report.outcome for report in road.scenario.progress.reports}
    assert recorded | {r.stop.split(":")[2]: r.outcome for r in refused} == told
    visits = [visit.order for route in road.plan.sequences for visit in route.visits]
    assert len(visits) == len(set(visits))
    invariants.check_it_reads_back(road.plan)
