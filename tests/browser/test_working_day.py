"""Two days of a new firm, from its set-up to changes at 11:00, with every click counted."""

import datetime
from pathlib import Path

import pytest
from playwright.sync_api import expect

from vrptw_core import evaluate
from vrptw_core.store import Database, OrderBook, Scenarios, day_key

FILES = Path(__file__).parents[1] / "fixtures/day"


def files(*names):
    return {name: (FILES / name).read_bytes() for name in names}


def saved_plan(date):
    stored = Scenarios(Database()).current_plan(day_key(date))
    return evaluate(stored.scenario, stored.routes)


def drivers_of(plan):
    return {visit.order: route.name for route in plan.routes for visit in route.route.visits}


def test_two_days(app, tab):
    tab.sees("31 of 31")
    monday = datetime.date.today()
    tuesday = monday + datetime.timedelta(days=1)

    # The first morning, with the set-up: upload, a click on the map, plan and print.
    tab.upload_all(files("monday.csv", "drivers.csv")).sees("First-time set-up").sees("Assumptions")
    tab.map().locator(".leaflet-container").click(position={"x": 300, "y": 410})
    expect(tab.page.get_by_label("Where is the depot?")).not_to_be_empty()
    expect(tab.settle().button("Plan routes")).to_be_in_viewport(ratio=1)
    tab.photograph("set-up").click("Plan routes").sees("118 of 120").click("Print sheets")
    assert "Felipe" in tab.printed() and tab.clicks() == 4
    plan = saved_plan(monday)
    assert [route.name for route in plan.routes] == [
        "Ana",
        "Bruno",
        "Carmen",
        "Diego",
        "Elena",
        "Felipe",
    ]
    assert plan.totals.waiting_min <= 60
    own = {order.id for order in plan.scenario.orders if order.windows}
    stops = [stop for route in plan.routes for stop in route.stops if stop.is_task]
    assert min(stop.start for stop in stops if stop.id not in own) >= 540

    tab.click("Assumptions").photograph("assumptions").click("Confirm these values")
    expect(tab.button("Assumptions")).to_have_count(0)

    # The next morning: a new visit opens on the firm's day, and the drivers are still there.
    tab.open(app.url).sees("118 of 120")
    tab.upload_all(files("tuesday.csv")).sees("Tomorrow").sees("Who is working?").photograph(
        "morning"
    )
    tab.click("Plan routes").sees("115 of 115").click("Print sheets")
    assert "Ana" in tab.printed() and tab.clicks() == 3

    first = drivers_of(saved_plan(tuesday))
    tab.click("Solve").sees("Planned again.")
    assert sum(first[order] != name for order, name in drivers_of(saved_plan(tuesday)).items()) < 10

    # At 11:00 a rush order comes in.
    before, _ = saved_plan(tuesday), tab.clicks()
    tab.click("Add an order").click("A file").upload_all(files("rush.csv"), button=None)
    tab.fill("Time now", "11:00").click("Add 1 order and re-plan").sees("116 of 116")
    assert tab.clicks() == 3
    after = saved_plan(tuesday)
    tab.sees("Status at 11:00").photograph("replanned", 1300)
    for old in before.routes:
        made = [stop for stop in old.stops if stop.is_task and stop.start < 660]
        new = next(route for route in after.routes if route.vehicle == old.vehicle)
        assert [stop for stop in new.stops if stop.is_task][: len(made)] == made
    (route,) = [route for route in after.routes if "RUSH-2" in {stop.id for stop in route.stops}]
    way = route.stops[: [stop.id for stop in route.stops].index("RUSH-2")]
    assert max(stop.departure for stop in way if stop.kind == "depot") >= 660

    # A stop fails and goes to the next day, and a driver runs very late.
    early = min(after.routes, key=lambda route: route.stops[0].departure)
    tab.click("Done or failed").tick("Failed").search_and_choose("Orders", early.stops[1].id)
    tab.tick("Outcome").photograph("report").click("Mark as failed").sees("115 of 116")
    tab.click("Try again the next day").click("Driver late or unavailable").choose(
        "Driver", early.name
    )
    tab.fill("Delay (min)", 400).click("Update the arrival times").sees("at risk")
    tab.photograph("at-risk", 1300).go("Today").sees("116 orders").photograph("today", 900)
    assert "again the next day" not in tab.page.get_by_test_id("stMain").inner_text()
    tomorrow = OrderBook(Database()).on(tuesday + datetime.timedelta(days=1))
    assert [entry.name for entry in tomorrow] == [early.stops[1].id]


@pytest.mark.slow
def test_an_unavailable_driver_a_typed_order_and_a_corrected_customer(open_page, new_tab):
    def orders(first):
        rows = (f"{first + n},Shop {n},Main Street {n},{40.4 + n / 200},-3.7,10" for n in range(4))
        return "\n".join(["id,name,address,lat,lon,weight (kg)", *rows]).encode()

    tab = open_page("travel")
    today = datetime.date.today()
    tab.upload("one.csv", orders(100)).fill("Where is the depot?", "40.39, -3.69")
    tab.fill("Drivers", "Ana, <b>Luis</b>").fill("Capacity per vehicle (kg)", 50).click(
        "Plan routes"
    )
    tab.sees("4 of 4").go("Orders").type_into_table(0, row=1, column=5, text="25")
    tab.sees("1 customer remembered").photograph("remembered").go("Plan")

    tab.upload("two.csv", orders(200)).tick("Ana").click("Plan routes").sees("Unavailable: Ana")
    tab.sees("Remembered from your corrections: Shop 1 (service time)")
    plan = saved_plan(today + datetime.timedelta(days=1))
    assert [route.name for route in plan.routes] == ["<b>Luis</b>"]
    assert [order.service_min for order in plan.scenario.orders] == [0, 25, 0, 0]

    tab.click("Add an order").choose("Customer", "Shop 2").fill("Deliver (kg)", 30)
    tab.click("Add and re-plan").sees("4 of 5").click("Move 1 order to the next day").sees("4 of 4")
    tab.go("Today").click("Bring back 1 order").sees("5 orders").click("Open on the Plan page")
    tab.sees("out of date").click("Driver late or unavailable").choose("Driver", "Ana")
    tab.click("Save and re-plan").sees("5 of 5")

    # One Undo takes back a driver's absence, and a tab that was left open hands out the new plan.
    other = new_tab().open(tab.page.url)
    tab.click("Driver late or unavailable").choose("Driver", "Luis").tick("Is unavailable")
    tab.click("Save and re-plan").sees("moved: ").click("Undo").sees("5 of 5")
    tab.click("Cancel an order").choose("Orders", "Shop 3").tick("Cancel an order").click(
        "Cancel the order"
    )
    assert b"Shop 3" not in other.click("Download").download("Driver sheets")

    tab.go("Fleet").page.locator(".st-key-edit-vehicle_types").hover()
    tab.page.get_by_role("button", name="Add row").first.click()
    tab.settle().page.get_by_test_id("stDataFrame").first.dblclick(position={"x": 220, "y": 88})
    tab.page.locator("#portal textarea").fill("Gema")
    tab.page.keyboard.press("Enter")
    expect(tab.page.get_by_text("Give the new row")).to_have_count(0)
    tab.settle().photograph("new-driver")
    (_, added) = OrderBook(Database()).setup().vehicle_types
    assert (added.names, added.count, added.capacity) == (("Gema",), 1, (50,))
