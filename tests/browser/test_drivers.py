"""Drivers on their phones, the dispatcher at the board, a viewer, and the printer."""

import datetime
import io
import re
from urllib.parse import unquote

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.dispatch.firm import SETUP
from tests.dispatch.road import Road, order
from tests.ui.waiting import until
from vrptw_core.files.exports.driver_sheets import driver_sheets
from vrptw_core.store.accounts import Users
from vrptw_core.store.change_log import changes_to
from vrptw_core.store.driver_reports import DriverReports

from .board import Board, centre
from .driving import posix_timezone

HOSTILE = '</script><img src=x onerror="top.hacked=1">{{7*7}}'
PASSWORD = "correct horse"
TODAY = datetime.date.today()
# Under a service worker, Chromium's offline mode sometimes lets a request through. This does not.
FAKE_NETWORK = """
const realFetch = fetch;
window.fetch = async (url, options) => {
  if (sessionStorage.noSignal) throw new TypeError("No signal");
  const response = await realFetch(url, options);
  if (!url.endsWith("/reports")) return response;
  sessionStorage.reportsSent = Number(sessionStorage.reportsSent ?? 0) + 1;
  if (!sessionStorage.losesAnAnswer) return response;
  delete sessionStorage.losesAnAnswer;
  throw new TypeError("The answer was lost");
};
"""


@pytest.fixture
def morning(app):
    """The server, in the time zone in which it is 08:30 today."""
    utc = datetime.datetime.now(datetime.UTC).replace(tzinfo=None)
    behind = round((utc - datetime.datetime.combine(TODAY, datetime.time(8, 30))).total_seconds())
    app.use(app.folder, posix_timezone(behind))
    return app


@pytest.fixture
def phone(browser):
    contexts, errors = [], []

    def open_link(url, locale="en-GB"):
        size = {"width": 360, "height": 740}
        contexts.append(browser.new_context(viewport=size, has_touch=True, locale=locale))
        page = contexts[-1].new_page()
        page.add_init_script(FAKE_NETWORK)
        page.on("pageerror", lambda error: errors.append(error))
        page.on("request", lambda each: "127.0.0.1" in each.url or errors.append(each.url))
        page.goto(url)
        return page

    yield open_link
    for context in contexts:
        context.close()
    assert not errors


def signed_in(tab, app, road, name, role="dispatcher"):
    Users(road.database).add(name, role, PASSWORD)
    tab.page.goto(app.url)
    tab.page.get_by_label("Name").fill(name)
    tab.page.get_by_label("Password").fill(PASSWORD)
    tab.page.get_by_role("button", name="Sign in").click()
    return tab.sees(re.compile(f"{name}.* Sign out")).sees("Print sheets").settle()


def set_signal(page, is_on):
    page.evaluate("(isOn) => sessionStorage.noSignal = isOn ? '' : 'yes'", is_on)
    page.context.set_offline(not is_on)


def tap(page, name):
    page.wait_for_timeout(650)  # any sooner would be a double tap
    page.get_by_role("button", name=name, exact=True).locator("visible=true").first.tap()


def test_two_stops_reported_with_no_signal_reach_the_board_once_and_feed_a_replan(
    morning, new_tab, phone
):
    first = order("a", phone="+34 600 11 22 33", notes=HOSTILE, windows=[(480, 600)])
    road = Road(TODAY, orders=[first, *map(order, "bcdxy")], is_sent=False)
    tab = signed_in(new_tab(), morning, road, "Marta").click("Send to drivers")
    expect(tab.page.get_by_role("dialog").locator("img[src^='data:image/png']")).to_have_count(2)
    url = tab.page.get_by_role("dialog").locator("code", has_text="/d/").first.inner_text()
    tab.photograph("drivers-links").page.keyboard.press("Escape")

    page = phone(url)
    card = page.locator(".next")
    for text in ("1. Shop A", "Time window 08:00–10:00", "Deliver 10 kg", HOSTILE):
        expect(card).to_contain_text(text)
    links = {a.inner_text(): unquote(a.get_attribute("href")) for a in card.locator("a").all()}
    assert links["Navigate"].endswith("destination=40.07,-3")
    assert links["Call"] == "tel:+34600112233" and re.search(r"about 08:[34]", links["Message"])
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.evaluate("navigator.serviceWorker.ready")

    set_signal(page, False)
    card.get_by_role("button", name="Done").dblclick()
    tap(page, "Failed")
    page.get_by_label("Nobody there").check()
    page.get_by_label("Note").fill("Shutters down")
    tap(page, "Report as failed")
    page.reload()
    expect(page.get_by_text("2 reports are saved on this phone")).to_be_visible()
    expect(card).to_contain_text("3. Shop C")
    assert not DriverReports(road.database).of(TODAY, "Ana")

    page.evaluate("sessionStorage.losesAnAnswer = 1")  # so the phone sends a report twice
    set_signal(page, True)
    expect(page.get_by_text("Up to date")).to_be_visible()
    assert page.evaluate("sessionStorage.reportsSent") == "3"
    tab.sees("1 done, 1 failed").sees("Nobody there: Shutters down").settle()
    tab.photograph("reported")
    stored = DriverReports(road.database).of(TODAY, "Ana")
    assert [(each.stop, each.state) for each in stored] == [
        ("order:1:a", "applied"),
        ("order:1:b", "applied"),
    ]
    assert 0.6 < (stored[1].made_at - stored[0].made_at).total_seconds() < 60

    road.add(order("rush", demand=0, pickup=5, allowed_vehicles=["van-1"]))
    tab.sees("This plan is out of date").click("Re-plan").click("Plan the rest of the day")
    assert list(road.stops())[:2] == ["a", "b"] and "rush" in road.stops()
    assert road.outcomes["b"] == "failed" and "c" not in road.outcomes
    assert "rush" not in page.request.get(f"{url}/route").text()
    tab.click("Send changes").page.keyboard.press("Escape")
    expect(page.get_by_text("Your route has changed.")).to_be_visible()
    expect(page.locator(".stop, .next", has_text="Shop RUSH")).to_contain_text("New")
    tap(page, "OK")
    until(lambda: road.links["Ana"].seen_version == 2)

    table = tab.settle().click("Planned and actual").download("Download these times").decode()
    assert re.search(r"Ana,b,Shop B,failed,.*,08:3\d,-\d+,Ana,Nobody there: Shutters down", table)
    assert {"Ana", "Marta"} <= {change.who for change in changes_to(road.database, TODAY)}


def test_in_spanish_with_a_wrong_clock_an_undo_and_a_withdrawn_link(morning, new_tab, phone):
    road = Road(TODAY, is_sent=False)
    tab = new_tab().open(morning.url).click("Send to drivers").sees("on this computer only")
    page = phone("about:blank", "es-MX")
    page.clock.set_system_time(datetime.datetime(2001, 1, 1))
    page.goto(f"{morning.url}/d/{road.links['Luis'].token}")
    tap(page, "Hecho")
    until(lambda: road.outcomes == {"x": "done"})
    assert 510 <= road.scenario.progress.reports[0].time < 520
    tap(page, "Deshacer")
    until(lambda: not road.outcomes)

    set_signal(page, False)
    tap(page, "Hecho")
    tab.click("Withdraw").sees("The link is withdrawn.")
    set_signal(page, True)
    expect(page.get_by_text("Sin enviar; avisa a la oficina: Shop X")).to_be_visible()
    tab.click("Make a link")
    page.goto(f"{morning.url}/d/{road.links['Luis'].token}")
    until(lambda: road.outcomes == {"x": "done"})


def test_work_on_the_board_survives_reports_and_ends_with_the_session(morning, new_tab):
    road = Road(TODAY)
    tab = signed_in(new_tab(), morning, road, "Marta")
    board = Board(morning, tab)
    board.find("Shop D")
    board.press("Edit")
    board.card.get_by_label("Notes").fill("Back door")
    road.tap("Luis", "x", "08:29")
    tab.page.wait_for_function(  # until the board has noticed the report
        "document.querySelector('.board').parentElement.planningBoard.connection.isPageBehind"
    )
    board.press("Save the order")
    tab.sees("1 done")
    assert road.scenario.orders[3].notes == "Back door"

    tab.settle()
    Users(road.database).set_password("Marta", "another horse")
    tab.page.wait_for_timeout(1100)
    tab.button("Routes").click()
    expect(tab.page.get_by_label("Password")).to_be_visible()


def test_a_viewer_looks_and_tries_a_copy(morning, new_tab):
    road = Road(TODAY)
    tab = signed_in(new_tab(), morning, road, "Vera", "viewer").photograph("viewer")
    before = changes_to(road.database, TODAY)
    expect(
        tab.page.get_by_role("button", name=re.compile("Solve|Re-plan|links|Send"))
    ).to_have_count(0)

    tab.click("Print one driver").page.get_by_role("menuitem", name="Luis").click()
    printed = tab.printed()
    assert "Shop X" in printed and "Shop A" not in printed

    def drag():
        board = Board(morning, tab)
        board.drag(board.marker("Shop D"), centre(board.route("Luis")))
        return board

    drag().says("A viewer can change only their own what-ifs")
    tab.go("What-if").shorten_studies().click("Robustness").click("Plan with the buffer").sees(
        "With the buffer,"
    )
    tab.go("Plan").click("Try changes in a copy")
    assert "d" in drag().done().routes()["Luis"]
    assert changes_to(road.database, TODAY) == before and "d" in road.stops()
    tab.page.get_by_role("link", name="Sign out").click()
    tab.page.get_by_role("button", name="Sign out").click()
    expect(tab.page.get_by_label("Password")).to_be_visible()


def test_every_printed_page_has_a_name_a_date_and_a_number(browser):
    names = ['Ana "}</style>', "Luis"]
    van = SETUP.vehicle_types[0].replace(capacity=9999, shift_end=None, names=names)
    many = [order(f"o{n}", lat=40 + n / 999) for n in range(30)]
    road = Road(
        datetime.date(2030, 3, 4),
        setup=SETUP.replace(vehicle_types=[van]),
        orders=[*many, *map(order, "xyz")],
        routes={"van-1": [[each.id for each in many]], "van-2": ["xy"]},
    )
    page = browser.new_page(viewport={"width": 360, "height": 740})

    def printed(vehicle=None):
        page.set_content(driver_sheets(road.plan, vehicle).decode())
        return [each.extract_text() for each in PdfReader(io.BytesIO(page.pdf(format="A4"))).pages]

    *of_ana, of_luis, unserved = printed()
    assert len(of_ana) > 1 and "Not served" in unserved
    for number, text in enumerate(of_ana, start=1):
        assert names[0] in text and "Monday 4 March 2030" in text and f"Page {number}" in text
    assert "Page 1" in of_luis and "Ana" not in of_luis
    assert re.findall(r"Shop [XY]", of_luis) == ["Shop X", "Shop Y", "Shop Y", "Shop X"]
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert printed("van-2") == [of_luis]
    page.close()
