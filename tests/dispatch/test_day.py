import datetime

import pytest

from tests.cases import line, tours
from vrptw_core import InputError, Order, Route, Scenario, Visit, evaluate, solve
from vrptw_core.dispatch import day, edits
from vrptw_core.dispatch.booking import book_orders, book_reading
from vrptw_core.dispatch.late_orders import with_late_orders
from vrptw_core.dispatch.moves import move_stop
from vrptw_core.dispatch.rereading import with_new_reading
from vrptw_core.files.loading import find_tables
from vrptw_core.files.tables import read_tables
from vrptw_core.store import Database, OrderBook, order_book

MONDAY, TUESDAY = datetime.date(2026, 3, 2), datetime.date(2026, 3, 3)


def order(name, hour, **fields):
    return Order(
        **{
            "id": name,
            "lat": 40.01,
            "lon": -3,
            "demand": 1,
            "placed": datetime.datetime(2026, 3, 1, hour),
            **fields,
        }
    )


def reading(text):
    return read_tables(find_tables("f.csv", text.encode()))


@pytest.fixture
def book():
    book = OrderBook(Database())
    book.set_setup(
        Scenario(
            depots=[{"id": "D", "lat": 40, "lon": -3}], vehicle_types=[{"count": 1, "capacity": 2}]
        )
    )
    book_orders(
        book,
        [order("late", 12), order("early", 8), order("noon", 10), order("urgent", 23, priority=1)],
        ["units"],
        MONDAY,
    )
    return book


def ids(booked):
    return sorted(entry.order.id for entry in booked)


def test_the_same_orders_twice_add_nothing(book):
    assert book_orders(book, [order("late", 12), order("new", 1)], ["units"], MONDAY).added == 1


def test_another_order_with_a_booked_id_is_pointed_out(book):
    assert (
        "the id late"
        in book_orders(book, [order("late", 12, demand=2)], ["units"], MONDAY).notices[0]
    )


@pytest.mark.parametrize("seconds", [0.1, 1e-4])
def test_the_lowest_priority_and_newest_orders_are_postponed_only_once(book, seconds):
    first, again = (day.plan_day(book, MONDAY, seconds=seconds) for _ in range(2))
    assert (ids(book.on(MONDAY)), ids(book.on(TUESDAY))) == (["early", "urgent"], ["late", "noon"])
    assert (first.was_planned, again.was_planned, again.plan.sequences) == (
        False,
        True,
        first.plan.sequences,
    )


def test_a_day_under_way_does_not_take_back_postponed_orders(book):
    day.plan_day(book, MONDAY, seconds=0.1)
    day.plan_day(book, MONDAY, seconds=0.1, now=1000)
    assert ids(book.on(TUESDAY)) == ["late", "noon"]


def test_a_first_plan_made_at_14_00_starts_then(book):
    assert day.plan_day(book, MONDAY, seconds=0.1, now=840).plan.routes[0].stops[0].departure == 840


def test_a_postponement_can_be_undone(book):
    postponed = day.plan_day(book, MONDAY, seconds=0.1).postponed
    day.bring_back(book, [entry.key for entry in postponed if entry.order.id == "late"], MONDAY)
    day.plan_day(book, MONDAY, seconds=0.1)
    assert ids(book.on(MONDAY)) == ["late", "urgent"]


def test_an_order_that_can_never_fit_is_listed_and_not_postponed(book):
    book_orders(book, [order("piano", 1, demand=9)], ["units"], MONDAY)
    assert [lost.id for lost in day.plan_day(book, MONDAY, seconds=0.1).plan.unserved] == ["piano"]


def test_a_closed_customer_is_postponed_to_the_next_days_hours(book):
    saturday, sunday = MONDAY - datetime.timedelta(days=2), MONDAY - datetime.timedelta(days=1)
    book_reading(book, reading("id,lat,lon,hours\nshop,40.01,-3,Mo-Fr 8-18; Su 10-12"), saturday)
    assert ids(day.plan_day(book, saturday, seconds=0.1).postponed) == ["shop"]
    (route,) = day.plan_day(book, sunday, seconds=0.1).plan.routes
    assert route.stops[1].window == (600, 720)


def test_a_capacity_follows_its_quantity_when_a_file_is_read_again():
    old, new = reading("lat,lon,kg,pallets\n1,2,5,1"), reading("lat,lon,pallets\n1,2,1")
    scenario = old.scenario().replace(vehicle_types=[{"capacity": [900, 6]}])
    assert with_new_reading(scenario, old, new).vehicle_types[0].capacity == (6,)


def test_a_full_order_book_accepts_no_order(book, monkeypatch):
    monkeypatch.setattr(order_book, "MAX_BOOKED", 5)
    with pytest.raises(InputError, match="at most 5"):
        book_orders(book, [order("x", 1), order("y", 1)], ["units"], MONDAY)
    assert book.dates() == {MONDAY: 4}


THREE = line({"a": {"x": 1}, "b": {"x": 2}, "c": {"x": 3}}, {"count": 2})


def test_moving_a_stop():
    routes = [Route(vehicle="van-1", trips=[["a", "b", "c"]])]
    for to, position, expected in (
        (routes[0], 2, ["bca"]),
        (Route(vehicle="van-2", trips=()), 0, ["bc", "a"]),
        (None, 0, ["bc"]),
    ):
        assert (
            tours(evaluate(THREE, move_stop(routes, Visit(order="a"), to=to, position=position)))
            == expected
        )


def test_locks_hold_through_a_solve():
    def planned(scenario):
        plan = solve(scenario, iterations=500)
        return dict(zip((route.vehicle for route in plan.routes), tours(plan), strict=True))

    odd = Route(vehicle="van-1", trips=[["c", "a"]])
    assert planned(edits.freeze(THREE, odd)) == {"van-1": "ca", "van-2": "b"}
    assert planned(edits.freeze(THREE, odd, 1)) == {"van-1": "cba"}
    assert (
        list(planned(edits.mark_unavailable(THREE, "van-1")))
        == list(planned(edits.hold(THREE, "van-2", ["c"])))
        == ["van-2"]
    )


def test_late_orders_get_the_scenarios_units_and_unique_ids():
    scenario = reading("id,lat,lon,weight (kg)\na,1,2,500").scenario()
    late = with_late_orders(scenario, reading("id,lat,lon,weight (t)\na,1,2,0.5\nb,1,2,2"))
    assert [(each.id, each.demand) for each in late.orders] == [("a", (500,)), ("b", (2000,))]
    assert with_late_orders(scenario, reading("id,lat,lon\na,1,3")).orders[1].id == "a (late)"


def test_fixing_a_row_keeps_later_edits():
    old, new = (
        reading(f"id,lat,lon,demand\na,1,2,1\nb,1,2,{cell}\nc,1,2,1") for cell in ("x", "2")
    )
    edited = old.scenario().replace(orders=[old.orders[0].replace(name="edited")])
    assert [(o.id, o.name) for o in with_new_reading(edited, old, new).orders] == [
        ("a", "edited"),
        ("b", ""),
    ]


def test_a_skipped_optional_order_stays_on_its_date_with_its_price(book):
    book_orders(book, [order("parcel", 1, skip_cost=4)], ["units"], MONDAY)
    plan = day.plan_day(book, MONDAY, seconds=0.1).plan
    assert ([skipped.id for skipped in plan.skipped], plan.cost.skipped) == (["parcel"], 4)
    assert "parcel" in ids(book.on(MONDAY)) and ids(book.on(TUESDAY)) == ["late", "noon"]


def test_a_usual_driver_whom_the_set_up_lacks_is_only_a_notice(book):
    book_orders(book, [order("usual", 9, preferred_vehicle="Ana")], ["units"], TUESDAY)
    plan = day.plan_day(book, TUESDAY, seconds=0.1).plan
    assert tours(plan) and not plan.unserved
    assert "not in the fleet ('Ana')" in plan.scenario.notices[0]
