"""What-if questions, travel and the solver lab, in a real browser."""

from playwright.sync_api import expect

from tests.town import corner

from .board import Board


def test_close_a_plant_compare_and_open_the_report_offline(tab, tmp_path):
    tab.choose("Scenario", "Milk in Uruguay").sees("85 of 85").photograph("milk", 2300)
    tab.go("What-if").choose("Close a depot", "San José plant").fill("Seconds a run", 1).click(
        "Compare"
    )
    tab.sees("San José plant closed: Total cost rises").photograph("compare", 1400)
    expect(tab.map(0).locator(".depot")).to_have_count(2)
    expect(tab.map(1).locator(".depot")).to_have_count(1)

    report = tmp_path / "report.html"
    report.write_bytes(tab.download("Report"))
    tab.context.set_offline(True)
    tab.page.goto(report.as_uri())
    tab.sees("Total cost rises").sees("Travel is an estimate").photograph("report", 3200)
    expect(
        tab.page.locator("iframe").first.content_frame.locator("path.route").first
    ).to_be_visible()
    expect(tab.page.locator(".js-plotly-plot .bars").first).to_be_attached()


def test_sensitivity_trade_offs_and_robustness(tab):
    tab.go("What-if").click("Sensitivity").fill("Seconds a run", 1).click("Run")
    tab.sees("The largest effect is from").photograph("sensitivity", 2300)

    tab.click("Trade-offs").choose("Cost against", "Balance of working time").fill(
        "Seconds a run", 1
    ).click("Run")
    tab.sees("The spread can go from")
    tab.page.locator(".scatterlayer .trace").last.locator(".point").first.click(force=True)
    tab.settle().photograph("front", 1200)
    expect(tab.page.locator("strong", has_text="Balance weight")).to_be_visible()

    tab.click("Robustness").sees("Over 1,000 simulated days").fill("Seconds a run", 1)
    tab.click("Plan with the buffer").sees("With the buffer").photograph("robustness", 1100)
    tab.click("Open as a scenario").sees("A buffer is built in")


def test_the_solver_lab(tab):
    tab.click("Solver: auto").photograph("solvers")
    expect(tab.button("savings")).to_be_disabled()
    tab.sees("does not support timed traffic").page.keyboard.press("Escape")
    tab.go("Solver lab").fill("Seconds a run", 1).click("Run").sees(
        "The best plan is from"
    ).photograph("lab", 1300)
    tab.click("Benchmark instances").fill("Seconds a run", 1).click("Run").sees(
        "The best plan is from"
    )
    tab.photograph("bench", 1400).click("Open as a scenario").sees("100 of 100").photograph(
        "plane", 1300
    )


def test_traffic(tab):
    tab.go("Travel").click("Fit a delay model").sees("R² (centred)").photograph("fit")
    tab.click("Traffic").photograph("traffic").choose("Model", "rush hours").photograph("profile")
    tab.click("Use this traffic").go("Plan").sees("out of date")


def test_roads_from_a_map_file(app, tab):
    rows = [
        f"{n},{'order' if n else 'depot'},{','.join(map(str, corner(*at)))}"
        for n, at in enumerate([(1, 1), (9, 4), (3, 10)])
    ]
    tab.upload("town.csv", "\n".join(["id,type,lat,lon", *rows]).encode())
    tab.try_it_out().go("Travel").click("Use town.osm").sees("Travel is by road")
    # Straight lines would make a triangle. Of the equally short ways by road, one is a rectangle.
    assert tab.map().locator("path.route").get_attribute("d").count("L") > 3

    # The legs that an edit makes are new, and get their roads too.
    board = Board(app, tab.go("Plan").click("Solve"))
    board.listed("van-1")
    board.press("Reverse").ready()
    assert tab.map().locator("path.route").get_attribute("d").count("L") > 3


def test_a_phone_in_the_dark_needs_no_sideways_scrolling(app, new_tab):
    tab = (
        new_tab(size=(390, 844), dark=True).open(app.url).sees("31 of 31").photograph("phone", 2200)
    )
    main = tab.page.get_by_test_id("stMain")
    assert main.evaluate("main => main.scrollWidth - main.clientWidth") <= 0
    expect(tab.map().locator(".dark path.route")).to_have_count(6)
