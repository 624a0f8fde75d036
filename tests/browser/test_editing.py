"""A courier's files, from the upload to edits of orders, vehicles and settings."""

from urllib.parse import parse_qs, urlsplit

import pytest

from vrptw_core.store import Database, Scenarios

ORDERS = b"""Job,Sender,Pickup lat,Pickup lon,Pickup window,Recipient,Dropoff lat,Dropoff lon,\
Weight (kg),Phone,Usual driver,Courier price,Max ride time,Can be split
J1,Bakery,40.4201,-3.7052,08:00-09:30,Cafe,40.4402,-3.6901,12,600 111 222,Ana,50,60,yes
J2,,,,,Hotel,40.4303,-3.6755,4,,,,,no
"""
FLEET = b"""Driver,Home lat,Home lon,Tanks (kg),Max continuous driving,Driving break,Speed factor
Ana,40.3901,-3.7205,80;60;40,270,45,0.9
Luis,40.4602,-3.6804,2 x 50,,,
"""


@pytest.mark.slow
def test_an_edit_changes_only_what_was_typed(app, open_page):
    tab = open_page("fleet")

    def saved():
        [key] = parse_qs(urlsplit(tab.page.url).query)["scenario"]
        return Scenarios(Database(app.folder / "planner.db")).open(key).scenario

    tab.upload("jobs.csv", ORDERS).fill("Where is the depot?", "40.41, -3.7").plan_as_what_if()
    tab.go("Fleet").upload("fleet.csv", FLEET, "Upload vehicles or depots")
    tab.page.keyboard.press("Escape")
    before = saved()
    order, kind = before.orders[0], before.vehicle_types[0]
    assert (order.preferred_vehicle, kind.end.spot) == ("Ana", (40.3901, -3.7205))

    tab.type_into_table(0, row=0, column=3, text="90; 70")
    tab.type_into_table(0, row=0, column=6, text="40.38, -3.73")
    tab.page.get_by_text("Advanced: default time window").click()
    tab.page.wait_for_timeout(700)  # it unfolds slowly, and a click on the way would miss
    tab.tick("Use all vehicles").fill("Cost per reassignment", 5)
    tab.fill("Default time window", "9-17").photograph("courier-fleet", 1100).go("Orders")
    tab.type_into_table(0, row=0, column=7, text="Mill")
    tab.photograph("courier-orders")

    after = saved()
    start = kind.start.replace(lat=40.38, lon=-3.73)
    assert after.vehicle_types[0] == kind.replace(compartments=(90, 70), start=start)
    assert after.orders[0] == order.replace(origin=order.origin.replace(name="Mill"))
    assert after.settings == before.settings.replace(
        use_all_vehicles=True, cost_per_reassignment=5, default_window=(540, 1020)
    )
