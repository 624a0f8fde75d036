"""A day is one record, whoever changes it: its orders, who is off, its plans and its progress."""

import datetime

import pytest

from vrptw_core import Costs, InputError, Order, Route, Scenario
from vrptw_core.dispatch import daily_upload, day, edits, events, plan_history, reports
from vrptw_core.store import Customers

from .firm import DATE, NEXT, SETUP, Firm


def shop(name, north, /, **fields):
    place = {
        "name": f"Shop {name}",
        "address": f"{name} Street",
        "lat": 40 + north / 100,
        "lon": -3,
    }
    return Order(**{"id": name, **place, "demand": 10, **fields})


@pytest.fixture
def firm():
    firm = Firm()
    firm.book.set_setup(SETUP)
    firm.add(shop("a", 1), shop("b", 2), shop("c", 3))
    firm.replan()
    return firm


def routes(plan):
    return {route.name: "".join(v.order for v in route.route.visits) for route in plan.routes}


def by_hand(firm, order, *new_routes):
    with firm.changing() as work:
        is_served = any(order in stops for _, stops in new_routes)
        changed = [Route(vehicle=vehicle, trips=[list(stops)]) for vehicle, stops in new_routes]
        work.take(edits.placed_by_hand(work.scenario, [order], is_served=is_served), changed)


def test_planning_unattended_keeps_every_edit_and_late_order(firm):
    firm.edit("a", service_min=9)
    firm.store.save(firm.saved, firm.scenario.replace(orders=(*firm.scenario.orders, shop("l", 4))))
    with firm.changing() as work:
        events.make_unavailable(work, "van-3")
    by_hand(firm, "l", ("van-1", "abc"))
    by_hand(firm, "c", ("van-1", "ab"), ("van-2", "c"))
    firm.add(shop("a", 1), shop("d", 2))
    plan = day.plan_day(firm.book, DATE, seconds=0.1).plan
    assert "c" in routes(plan)["Luis"] and "Eva" not in routes(plan)
    assert [(order.id, order.reason) for order in plan.unserved] == [("l", "left_out")]
    assert [(o.id, o.service_min) for o in plan.scenario.orders][:2] == [("a", 9), ("b", 0)]
    assert firm.is_up_to_date and firm.states["d"] == "planned"


def test_a_sequence_made_by_hand_is_kept_when_a_late_order_is_added(firm):
    by_hand(firm, "a", ("van-1", "cab"))
    firm.add(shop("d", 2))
    assert routes(firm.replan())["Ana"].replace("d", "") == "cab"


def test_a_cancelled_order_stays_cancelled_when_its_file_comes_again(firm):
    with firm.changing() as work:
        events.remove_orders(work, ["b"])
    assert firm.add(shop("a", 1), shop("b", 2)).added == 0
    assert firm.states == {"a": "planned", "b": "cancelled", "c": "planned"} and firm.is_up_to_date


def test_a_changed_lock_makes_the_plan_out_of_date(firm):
    firm.store.save(firm.saved, edits.mark_unavailable(firm.scenario, "van-1"))
    assert not firm.is_up_to_date


def test_undo_and_redo_restore_hand_edits_and_delete_no_plan(firm):
    first = firm.plan.sequences
    by_hand(firm, "c", ("van-1", "ab"))
    plan_history.go_to_plan(firm.store, firm.key, plan_history.undo_target(firm.store, firm.key))
    assert (firm.plan.sequences, firm.scenario.hand_edits.left_out) == (first, ())
    plan_history.go_to_plan(firm.store, firm.key, plan_history.redo_target(firm.store, firm.key))
    assert (routes(firm.plan), firm.scenario.hand_edits.left_out) == ({"Ana": "ab"}, ("c",))
    assert len(firm.store.plan_ids(firm.key)) == 2 and firm.is_up_to_date


def test_undo_does_not_take_back_a_delivery(firm):
    with firm.changing() as work:
        reports.report_stops(work, {"a": "done"}, 600)
        work.advance(600)
    with pytest.raises(InputError, match="cannot be undone"):
        plan_history.go_to_plan(
            firm.store, firm.key, plan_history.undo_target(firm.store, firm.key)
        )


def test_a_failed_order_goes_to_the_next_day_once_and_only_on_request(firm):
    with firm.changing() as work:
        reports.report_stops(work, {"a": "failed"}, 600, note="Closed")
        work.advance(600)
    assert not firm.book.on(NEXT)
    day.retry_failed(firm.book, DATE, ["a"])
    assert [(entry.name, "Closed" in entry.why_moved) for entry in firm.book.on(NEXT)] == [
        ("a", True)
    ]
    assert firm.states["a"] == "failed" and firm.is_up_to_date
    with pytest.raises(InputError, match="already booked again"):
        day.retry_failed(firm.book, DATE, ["a"])


def test_clearing_the_progress_does_not_deliver_a_retried_order_twice(firm):
    with firm.changing() as work:
        reports.report_stops(work, {"a": "failed", "b": "failed"}, 600)
        work.advance(600)
    day.retry_failed(firm.book, DATE, ["a"])
    firm.store.save(firm.saved, day.with_progress_cleared(firm.book, firm.scenario, DATE))
    firm.replan()
    assert firm.scenario.progress is None
    assert firm.states == {"a": "cancelled", "b": "planned", "c": "planned"}
    assert Firm(NEXT).states == {"a": "booked"}


def test_saved_corrections_fill_in_later_orders_unless_the_file_has_its_own_values(firm):
    ahead = Firm(NEXT)
    ahead.add(shop("a", 1, id="booked before"))
    firm.edit("a", lat=40.5, service_min=12, windows=[(600, 700)], preferred_vehicle="Eva")
    ahead.add(
        shop("a", 1, id="same", name=" SHOP A"),
        shop("a", 1, id="only an address", lat=None, lon=None),
        shop("a", 7, id="own values", service_min=3, windows=[(500, 550)], preferred_vehicle="Ana"),
        shop("a", 1, id="other branch", address="Elsewhere"),
    )
    found = [(o.lat, o.service_min, o.windows, o.preferred_vehicle) for o in ahead.scenario.orders]
    assert found == [
        *[(40.5, 12, ((600, 700),), "Eva")] * 3,
        (40.07, 3, ((500, 550),), "Ana"),
        (40.01, 0, (), ""),
    ]
    assert ahead.book.on(NEXT)[1].remembered == "position, service time, hours, usual driver"
    assert list(routes(ahead.replan())).count("Eva") == 1
    assert len(Customers(firm.book.database).all()) == 1


def test_a_change_of_the_set_up_applies_to_days_that_have_not_begun(firm):
    ahead = Firm(NEXT)
    ahead.add(shop("z", 1))
    with firm.changing() as work:
        work.advance(500)
    more_expensive = [SETUP.vehicle_types[0].replace(costs=Costs(per_km=2))]
    ahead.store.save(ahead.saved, ahead.scenario.replace(vehicle_types=more_expensive))
    assert (
        firm.book.setup().has_cost_rates and Firm(NEXT.replace(year=2090)).scenario.has_cost_rates
    )
    assert not firm.scenario.has_cost_rates and firm.is_up_to_date


def test_a_corrected_file_replaces_its_orders_and_keeps_drivers_unavailable(firm):
    corrected = Scenario(
        dimensions=["t"], orders=[shop("a", 1, demand=0.01), shop("b", 2, demand=0.04)]
    )
    draft = firm.store.create(corrected, is_draft=True)
    assert daily_upload.corrections(firm.book, draft, DATE) == ["b"]
    daily_upload.start_day(firm.book, draft, DATE, off=["van-1"], replacing=["b"])
    assert {order.id: order.demand for order in firm.scenario.orders} == {
        "a": (10,),
        "b": (40,),
        "c": (10,),
    }
    assert "Ana" not in routes(firm.replan()) and firm.store.open(draft.id) is None


def test_a_corrected_file_is_for_the_day_that_has_its_orders():
    firm = Firm(today := datetime.date.today())
    firm.book.set_setup(SETUP)
    firm.add(*(orders := [shop(name, 1) for name in "abcd"]))
    firm.replan()
    with firm.changing() as work:
        work.advance(481)
    corrected = Scenario(dimensions=["kg"], orders=[*orders[:2], shop("c", 1, demand=3)])
    assert daily_upload.likely_date(firm.book, corrected) == today
    assert (
        daily_upload.no_longer_listed(firm.book, firm.store.create(corrected), today)[0].id == "d"
    )
    another = corrected.replace(orders=[shop(name, 1, demand=4) for name in "abcd"])
    assert daily_upload.likely_date(firm.book, another) == today + datetime.timedelta(days=1)


def test_routes_and_days_off_follow_drivers_through_a_change_of_the_list(firm):
    by_hand(firm, "c", ("van-3", "abc"))
    ahead = Firm(NEXT)
    ahead.store.save(ahead.saved, edits.mark_unavailable(ahead.scenario, "van-3"))
    fewer = SETUP.vehicle_types[0].replace(id="small van", count=2, names=["Luis", "Eva"])
    firm.store.save(firm.saved, edits.with_vehicle_types(firm.scenario, [fewer]))
    assert list(routes(firm.replan())) == ["Eva"]
    assert [ahead.scenario.name_of(vehicle) for vehicle in ahead.scenario.unavailable] == ["Eva"]


def test_a_rule_broken_by_hand_stays_broken_until_its_orders_change(firm):
    firm.edit("a", windows=[(480, 485)])
    by_hand(firm, "a", ("van-1", "cba"))
    firm.add(shop("d", 2))
    assert routes(plan := firm.replan()) == {"Ana": "cba", "Luis": "d"} and plan.violations
    firm.edit("b", demand=11)
    assert not firm.replan().violations


def test_the_others_keep_their_orders_when_not_all_of_an_absent_drivers_fit(firm):
    firm.add(shop("d", 4, demand=50))
    with firm.changing() as work:
        work.take(
            work.scenario,
            [Route(vehicle=v, trips=[t]) for v, t in (("van-1", list("abc")), ("van-2", ["d"]))],
        )
        for vehicle in ("van-1", "van-3"):
            events.make_unavailable(work, vehicle)
    day.plan_day(firm.book, DATE, seconds=0.1)
    assert firm.states == {"a": "planned", "b": "postponed", "c": "postponed", "d": "planned"}


def test_a_time_before_any_shift_does_not_begin_the_day(firm):
    with firm.changing() as work:
        work.advance(420)
    assert firm.scenario.progress is None
