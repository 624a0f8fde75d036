"""The examples with tanks and with couriers, from the first visit to the drivers' sheets."""

import pytest
from playwright.sync_api import expect

from .board import Board


def open_sheets(tab, folder):
    sheets = folder / "drivers.html"
    sheets.write_bytes(tab.click("Download").download("Driver sheets"))
    tab.page.goto(sheets.as_uri())
    return tab


@pytest.mark.slow
def test_tankers_get_loading_plans_and_couriers_start_at_home(app, open_page, tmp_path):
    tab = open_page("travel")
    tab.choose("Scenario", "Three fuels").go("Plan").sees("32 of 32").click("Loading")
    tab.photograph("fuels", 1700)
    open_sheets(tab, tmp_path).sees("Loading plan, trip 2").sees("part of 40,000 L diesel")

    tab.open(f"{app.url}/?scenario=edinburgh-couriers").sees("skipped, at a cost of")
    tab.photograph("couriers", 1800)
    for kind in ("collection", "home", "skipped"):
        expect(tab.map().locator(f".{kind}").first).to_be_visible()
    Board(app, tab).find("Collect for Laboratory (S1)").press("Leave out").ready()
    tab.click("Show all routes")
    expect(tab.sees("1 order is not served").map().locator(".missed")).to_have_count(1)
    open_sheets(tab, tmp_path).sees("At most 1 h 30 min on board").sees("Optional orders, skipped")
