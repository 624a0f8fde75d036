"""Changes in the middle of a day, on one road where a km takes a minute."""

import pytest

from tests.cases import broken, line, tours
from vrptw_core import InputError, Order, Route, build_problem, evaluate, solve
from vrptw_core.dispatch import events, reports
from vrptw_core.dispatch.clock import WorkingPlan, read_time
from vrptw_core.dispatch.replanning import PreviousPlan, moved_orders, replan, saving

STOP = {"demand": 1, "service_min": 5}
ORDERS = {"a": {"x": 10, **STOP}, "b": {"x": 20, **STOP}, "c": {"x": 30, **STOP}}


def morning(vehicle=None, orders=None, **fields):
    """van-1 serves a at 10, b at 25 and c at 40, and is back at 75."""
    scenario = line(ORDERS | (orders or {}), {"count": 1, **(vehicle or {})}, **fields)
    return WorkingPlan(build_problem(scenario), [Route(vehicle="van-1", trips=[list("abc")])])


def again(work, **options):
    return replan(
        work.problem, PreviousPlan(work.scenario, work.plan.sequences), iterations=300, **options
    )


def add(work, **fields):
    order = Order(**{"id": "r", "x": 15, "y": 0, "demand": 1, **fields})
    work.take(work.scenario.replace(orders=(*work.scenario.orders, order)))


def times(plan, at=0):
    return [(stop.id, stop.start) for stop in plan.routes[at].stops]


def test_a_stop_that_has_begun_is_done_and_the_next_one_is_fixed():
    work = morning()
    work.advance(17)
    (state,) = work.progress.vehicles
    assert work.progress.outcomes == {"a": "done"}
    assert ([v.order for v in state.visits], [v.order for v in state.on_board]) == (
        ["a", "b"],
        ["c"],
    )
    assert tours(evaluate(work.scenario, [Route(vehicle="van-1", trips=[list("cba")])])) == ["abc"]


def test_the_clock_does_not_run_backwards():
    work = morning()
    work.advance(17)
    with pytest.raises(InputError, match="recorded up to 00:17"):
        work.advance(10)


def test_new_goods_go_on_a_vehicle_that_is_still_at_the_depot():
    work = morning({"count": 2})
    work.advance(5)
    add(work)
    plan = again(work)
    assert tours(plan) == ["abc", "r"] and times(plan, 1)[:2] == [("D", 5), ("r", 20)]
    on_the_way = evaluate(work.scenario, [Route(vehicle="van-1", trips=[list("arbc")])])
    assert broken(on_the_way) == ["goods"]


def test_a_vehicle_returns_for_new_goods_only_if_it_may_reload():
    for vehicle, settings, expected in (
        ({}, {}, ["abc"]),
        ({"max_trips": 2}, {}, ["a|rbc"]),
        ({}, {"reload_for_late_orders": True}, ["a|rbc"]),
    ):
        work = morning(vehicle, settings=settings)
        work.advance(5)
        add(work, windows=[(0, 40)])
        assert tours(plan := again(work)) == expected
        assert [order.reason for order in plan.unserved] == ["max_trips"] * (expected == ["abc"])
    assert [stop.load for stop in plan.routes[0].stops[1:3]] == [(2,), (3,)]


def test_a_pick_up_needs_no_depot_but_needs_room():
    work = morning({"capacity": 3})
    work.advance(5)
    add(work, demand=0, pickup=2)
    assert tours(again(work))[0] in ("abrc", "abcr", "acbr")


def test_without_any_quantities_every_order_is_goods():
    work = morning(orders={name: {"x": order["x"]} for name, order in ORDERS.items()})
    work.advance(5)
    add(work, demand=0)
    assert [order.id for order in again(work).unserved] == ["r"]


def test_goods_kept_for_a_later_trip_take_up_room():
    work = morning({"capacity": 3, "max_trips": 2})
    work.advance(5)
    add(work, x=11, demand=0, pickup=3, windows=[(0, 20)], priority=1)
    deferred = [Route(vehicle="van-1", trips=[list("ar"), list("bc")])]
    assert broken(evaluate(work.scenario, deferred)) == ["capacity"]
    assert not again(work).violations


def test_a_late_driver_arrives_later_and_puts_a_stop_at_risk():
    work = morning(orders={"c": {"x": 30, **STOP, "windows": [(0, 50)]}})
    reports.run_late(work, "van-1", 12, now=30)
    work.advance(30)
    assert times(work.plan) == [("D", 0), ("a", 10), ("b", 37), ("c", 52), ("D", 87)]
    assert work.progress.outcomes == {"a": "done"}
    assert [(stop.id, stop.late_min) for _, stop in reports.at_risk(work.plan)] == [("c", 2)]
    (lost,) = again(work).unserved
    assert lost.id == "c" and "on board with van-1" in lost.detail


def test_a_driver_who_has_not_left_leaves_later():
    work = morning({"shift_start": 60})
    reports.run_late(work, "van-1", 20, now=50)
    work.advance(50)
    assert times(work.plan)[0] == times(again(work))[0] == ("D", 80)


def test_a_reported_time_moves_the_stops_after_it():
    work = morning()
    reports.report_stops(work, {"a": "done"}, now=45, at=42)
    work.advance(45)
    assert times(work.plan)[1:4] == [("a", 37), ("b", 52), ("c", 67)]


def test_a_stop_done_out_of_sequence_leaves_the_others_open():
    work = morning()
    reports.report_stops(work, {"c": "done"}, now=20)
    work.advance(20)
    assert tours(work.plan) == ["acb"] and set(work.progress.outcomes) == {"a", "c"}
    assert times(work.plan)[1:4] == [("a", 10), ("c", 35), ("b", 45)]


def test_a_frozen_route_that_runs_late_stays_and_the_others_are_planned():
    lock = {"vehicle": "van-1", "frozen": [list("abc")], "closed": True}
    work = morning({"count": 2}, {"c": {"x": 30, **STOP, "windows": [(0, 50)]}}, locks=[lock])
    reports.run_late(work, "van-1", 30, now=5)
    work.advance(5)
    add(work)
    plan = again(work)
    assert (tours(plan), broken(plan)) == (["abc", "r"], ["window"])


def test_goods_that_nobody_can_collect_are_said_to_be_in_the_vehicle():
    work = morning()
    work.advance(17)
    events.make_unavailable(work, "van-1")
    assert all("goods are in van-1's vehicle" in order.detail for order in again(work).unserved)
    assert len(again(work).unserved) == 2


def test_failed_and_cancelled_goods_stay_on_board():
    work = morning()
    reports.report_stops(work, {"a": "failed"}, now=12)
    work.advance(12)
    events.remove_orders(work, ["c"])
    assert work.plan.failed == ["a"] and work.plan.routes[0].stops[-2].load == (2,)
    with pytest.raises(InputError, match="already been to 'a'"):
        events.remove_orders(work, ["a"])


def test_the_goods_of_a_broken_vehicle_are_collected_or_listed():
    def broken_down(collect):
        work = morning({"count": 2})
        work.advance(17)
        events.make_unavailable(work, "van-1", collect=collect)
        return again(work)

    plan = broken_down(True)
    assert times(plan) == [("D", 0), ("a", 10), ("end", 25)]
    collected = {s.id: s.start for s in plan.routes[1].stops if s.kind == "collect"}
    assert set(collected) == {"b", "c"} and min(collected.values()) == 17 + 20
    assert not plan.unserved and not plan.violations
    assert [(o.id, o.reason) for o in broken_down(False).unserved] == [
        ("b", "stranded"),
        ("c", "stranded"),
    ]


def test_limits_count_the_whole_day():
    for limit in ({"max_working_min": 100}, {"max_km": 80}, {"max_stops": 3}):
        work = morning({"max_trips": 2, **limit})
        work.advance(80)
        add(work)
        assert [order.reason for order in again(work).unserved] == list(limit)


def test_a_break_that_is_taken_is_not_taken_again():
    work = morning(
        {"driver_break": {"minutes": 30, "earliest": 12, "latest": 50}},
        {"a": {"x": 10, **STOP, "windows": [(0, 10)]}},
    )
    for now in (5, 20, 48, 60):
        work.advance(now)
        assert again(work).totals.break_min == 30


def test_driving_before_now_counts_toward_the_next_break():
    work = morning({"driving_break": {"after_min": 45, "minutes": 15}})
    before = times(work.plan)
    work.advance(27)
    assert times(work.plan) == before and ("driving break", 60) in before


def test_a_replan_ignores_a_small_saving_unless_it_plans_freely():
    places = {"a": (20, 0), "b": (0, 20), "c": (10, 11)}
    orders = {name: {"x": x, "y": y, "demand": 1} for name, (x, y) in places.items()}
    problem = build_problem(line(orders, {"count": 2, "capacity": 2}))
    routes = [Route(vehicle="van-1", trips=[list("ac")]), Route(vehicle="van-2", trips=[["b"]])]
    work = WorkingPlan(problem, routes)
    stable, free = again(work), again(work, freely=True)
    assert moved_orders(routes, stable.sequences) == [] != moved_orders(routes, free.sequences)
    assert saving(stable, free) == pytest.approx(stable.objective - free.objective) != 0
    assert stable.scenario == problem.scenario


def test_only_the_search_plans_a_day_that_is_under_way():
    work = morning()
    work.advance(5)
    with pytest.raises(InputError, match="a day that is under way"):
        solve(work.scenario, solver="savings")


def test_after_midnight_is_the_next_morning_for_a_night_shift():
    night = line({}, {"shift_start": 1320, "shift_end": 1800})
    assert [read_time(night, text) for text in ("23:00", "02:00")] == [1380, 1560]
    with pytest.raises(InputError, match="write it as 11:00"):
        read_time(night, "11")
