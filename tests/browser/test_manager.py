"""What-if questions, travel and the solver lab, in a real browser."""

import io
import re

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.town import corner

from .board import Board


def test_close_a_plant_compare_and_open_the_report_offline(open_page, tmp_path):
    tab = open_page("?scenario=milk-uruguay").sees("85 of 85").photograph("milk", 2300)
    tab.go("What-if").shorten_studies().choose("Close a depot", "San José plant").click("Compare")
    tab.sees("San José plant closed: total cost rises").sees("per year of 250 working days")
    tab.photograph("compare", 1400)
    expect(tab.map(0).locator(".depot")).to_have_count(2)
    expect(tab.map(1).locator(".depot")).to_have_count(1)

    report = tmp_path / "report.html"
    report.write_bytes(tab.download("Report"))
    tab.context.set_offline(True)
    tab.page.goto(report.as_uri())
    tab.sees("total cost rises").sees("Travel is an estimate").photograph("report", 3200)
    expect(
        tab.page.locator("iframe").first.content_frame.locator("path.route").first
    ).to_be_visible()
    expect(
        tab.page.locator("iframe").first.content_frame.locator(".leaflet-control-zoom")
    ).to_have_count(0)
    first_page = PdfReader(io.BytesIO(tab.page.pdf(prefer_css_page_size=True))).pages[0]
    text = first_page.extract_text()
    assert round(float(first_page.mediabox.height)) == 842 and "(copy)" not in text
    assert (
        text.index("total cost rises")
        < text.index("Before and after")
        < text.index("Cost of distance")
    )


def test_where_the_depot_should_be_and_what_customers_cost(open_page):
    tab = open_page("what_if").shorten_studies()
    tab.click("Customers").click("Find the cost to serve").sees("costs the most to serve")
    expect(tab.map().locator("path.shaded")).to_have_count(31)
    tab.click("Where should the depot be?").sees("The best site to move the depot to is")
    expect(tab.map().locator(".best")).to_be_visible()
    tab.photograph("depot", 2000).click("Apply as a what-if").sees("31 of 31")
    expect(tab.page.get_by_role("combobox").first).to_have_value(re.compile("Depot moved to"))


def test_a_file_of_new_customers_is_priced(open_page):
    # The answer has a break-even price only if the runs are long enough to agree with each other.
    tab = open_page("what_if").shorten_studies(1)
    tab.tick("Add or remove customers")
    prospects = b"id,name,lat,lon,litres\np1,Hotel,28.05,-16.71,3000\np2,Port,28.03,-16.6,2000\n"
    tab.upload("prospects.csv", prospects, None).sees("2 orders will be added").click("Compare")
    tab.sees("With 2 new orders: driving time rises").sees("each added order must earn")


@pytest.mark.slow
def test_sensitivity_trade_offs_and_robustness(open_page):
    tab = open_page("what_if").shorten_studies()
    tab.click("Sensitivity").click("Run")
    tab.sees("The largest effect is from").photograph("sensitivity", 2300)

    tab.click("Trade-offs").click("Run").sees("between routes can go from")
    tab.page.locator(".scatterlayer .trace").last.locator(".point").first.click(force=True)
    tab.settle().photograph("front", 1200)
    expect(tab.page.locator("strong", has_text="balancing")).to_be_visible()

    tab.click("Robustness").sees("Over 1,000 simulated days")
    assert b"Route over capacity (%)" in tab.download("Robustness report")
    tab.click("Plan with the buffer").sees("With the buffer").photograph("robustness", 1100)
    assert b"Stops on time (%)" in tab.download("Report")
    tab.click("Apply as a what-if").sees("A buffer is built in")


def test_solver_names_show_only_in_the_solver_options_and_the_lab(tab):
    main = tab.sees("Planned in").page.get_by_test_id("stMain")
    assert not re.search(r"(?i)\b(auto|search|solver)\b", main.inner_text())
    tab.click("Options").tick("Solver options").sees(re.compile("Planned by .*search", re.I))
    tab.sees("cannot plan this scenario").search_and_choose("Solver", "savings")
    expect(tab.photograph("solvers").button("Solve")).to_be_disabled()
    tab.sees("timed traffic").tick("Solver options").page.keyboard.press("Escape")
    expect(tab.button("Solve")).to_be_enabled()

    tab.go("Solver lab").fill("Time limit per run (s)", 0.3).click("Run").sees(
        "The best plan is from"
    ).photograph("lab", 1300)
    tab.click("Benchmark instances").fill("Time limit per run (s)", 0.3).click("Run").sees(
        "The best plan is from"
    )
    tab.photograph("bench", 1400).click("Apply as a what-if").sees("100 of 100").photograph(
        "plane", 1300
    )


def test_traffic(open_page):
    tab = open_page("travel").click("Fit a delay model").sees("R² (centred)").photograph("fit")
    tab.click("Traffic").photograph("traffic").choose("Model", "rush hours").photograph("profile")
    tab.click("Use this traffic").go("Plan").sees("out of date")


@pytest.mark.slow
def test_roads_from_a_map_file(app, open_page):
    tab = open_page("travel")
    rows = [
        f"{n},{'order' if n else 'depot'},{','.join(map(str, corner(*at)))}"
        for n, at in enumerate([(1, 1), (9, 4), (3, 10)])
    ]
    tab.upload("town.csv", "\n".join(["id,type,lat,lon", *rows]).encode())
    tab.plan_as_what_if().go("Travel").click("Use town.osm").sees("Travel is by road")
    # Straight lines would make a triangle. Of the equally short ways by road, one is a rectangle.
    assert tab.map().locator("path.route").get_attribute("d").count("L") > 3

    # The legs that an edit makes are new, and get their roads too.
    board = Board(app, tab.go("Plan").click("Solve"))
    board.listed("van-1")
    board.press("Reverse").ready()
    assert tab.map().locator("path.route").get_attribute("d").count("L") > 3


def test_a_phone_in_dark_mode_needs_no_sideways_scrolling(app, new_tab):
    tab = (
        new_tab(size=(390, 844), dark=True).open(app.url).sees("31 of 31").photograph("phone", 2200)
    )
    main = tab.page.get_by_test_id("stMain")
    assert main.evaluate("main => main.scrollWidth - main.clientWidth") <= 0
    expect(tab.map().locator(".dark path.route")).to_have_count(6)
