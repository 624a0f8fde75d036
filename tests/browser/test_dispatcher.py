"""A dispatcher's day, in a real browser."""

import csv
import io

import pytest
from playwright.sync_api import expect

from tests.cases import HOSTILE
from vrptw_core.examples import data_file
from vrptw_core.store import Database, Scenarios

from .board import Board
from .driving import App

SPANISH = """Pedido;Cliente;Latitud;Longitud;Peso (kg);Hora inicio;Hora fin;Observaciones
001;Panadería Peña;37,3891;-5,9845;120,5;9:00;13:00;Llamar antes
002;Cafetería Niño;37,4020;-5,9950;80;9:00;13:00;
003;Frutería Muñoz;37,3750;-5,9700;200,25;10:00;14:00;
004;Bodega Ramón;37,3820;-6,0070;150;9:00;18:00;
005;Mesón Andrés;37,3960;-5,9600;90;12:00;18:00;
""".encode("cp1252")
FIRST_DOT = """path => {
  const at = path.getPointAtLength(0), { x, y } = at.matrixTransform(path.getScreenCTM());
  return [x, y];
}"""


def test_the_first_visit_shows_tenerife_planned(app, tab):
    tab.sees("31 of 31").photograph("plan", 1500)
    expect(tab.map().locator("path.route")).to_have_count(6)
    expect(tab.map().locator(".stop")).to_have_count(31)
    expect(tab.map().locator(".town").first).to_be_visible()

    board = Board(app, tab)
    board.route("tanker-2").click()
    expect(tab.map().locator("path.route[stroke-opacity='0.95']")).to_have_attribute(
        "stroke", "#ffa90e"
    )
    tab.photograph("focus").map().locator(".stop").first.click()
    expect(tab.map().locator(".leaflet-popup")).to_contain_text("tanker-2, stop 1")
    tab.map().locator(".leaflet-popup-close-button").click()
    dots = tab.map().locator("path.dots").first
    x, y = dots.evaluate(FIRST_DOT)
    tab.map().locator("body").click(position={"x": x, "y": y})
    expect(tab.map().locator(".leaflet-popup").last).to_contain_text("tanker-1, stop 1")

    # The first edit makes a copy of the example, under the same map.
    view = board.view()
    board.press("Lock").ready().tab.sees("your own copy")
    assert board.saved.scenario.locks and board.view() == view
    board.press("Undo").ready()
    tab.click("How good is this plan?").sees("Proved optimal")


def test_upload_solve_and_download(open_page):
    tab = open_page("travel")
    tab.upload("orders.csv", data_file("template-orders.csv")).sees("First-time set-up")
    tab.fill("Capacity per vehicle (units)", 250).plan_as_what_if().sees("3 of 3")
    expect(tab.map().locator("path.route")).to_have_count(2)
    expect(tab.page.locator(".timeline .bars .point").first).to_be_attached()
    tab.click("Download")
    rows = list(csv.DictReader(io.StringIO(tab.download("CSV").decode("utf-8-sig"))))
    assert sorted(row["Id"] for row in rows if row["Kind"] == "order") == ["1", "2", "3"]
    assert tab.download("Excel workbook").startswith(b"PK")

    tab.page.keyboard.press("Escape")
    tab.upload("photo.csv", bytes(range(256)) * 4).sees("is not a table").sees("3 of 3")


@pytest.mark.slow
def test_a_spanish_file_from_upload_to_driver_sheets_across_a_restart(new_tab, tmp_path):
    app = App(tmp_path).start()
    try:
        # A link to a page, as the very first visit, must bring the navigation with it.
        tab = new_tab().open(f"{app.url}/fleet").go("Orders").upload("pedidos.csv", SPANISH)
        tab.sees("Where is the depot?")
        tab.map().locator(".leaflet-container").click(position={"x": 300, "y": 200})
        expect(tab.page.get_by_label("Where is the depot?")).not_to_be_empty()
        tab.settle().fill("Capacity per vehicle (kg)", 450).photograph("question")
        tab.click("Plan routes").sees("5 of 5")

        Board(app, tab).find("Cafetería Niño").offer("van-3").click()
        expect(tab.map().locator("path.route")).to_have_count(3)
        link = tab.page.url
        tab.page.goto("about:blank")
        app.kill()
        app.start()

        tab.open(link).sees("Edited by hand").click("Download")
        sheets = tab.download("Driver sheets").decode()
        assert "Cafetería Niño" in sheets.split("<h1>van-3</h1>")[1]
        assert "Llamar antes" in sheets and "destination=37.389100,-5.984500" in sheets
        tab.page.keyboard.press("Escape")
        tab.click("What changed").sees("Compared with the previous plan").click("Undo")
        expect(tab.map().locator("path.route")).to_have_count(2)
        tab.click("Redo")
        expect(tab.map().locator("path.route")).to_have_count(3)
    finally:
        app.kill()


def test_flagged_rows_are_named_and_swapped_coordinates_fixed_in_a_click(open_page):
    tab = open_page("travel")
    rows = [f"{n},{40.4 + n / 100},{-3.7 + n / 200},5,09:00" for n in range(8)]
    text = "\n".join(
        ["id,lat,lon,demand,window_start", *rows, "8,-3.71,40.41,5,", "9,40.4,-3.6,5,25:70"]
    )
    tab.upload("flagged.csv", text.encode()).sees("2 rows cannot be used").sees("25:70")
    tab.photograph("flags", 1300).click("Swap latitude and longitude in 1 row")
    tab.sees("1 row cannot be used").sees("9 orders")

    tab.type_into_table(0, row=0, column=5, text="10:00").click("Read the corrected rows").sees(
        "10 orders"
    )


@pytest.mark.slow
def test_editing_outdates_the_plan_and_a_vehicle_can_be_unavailable(app, open_page):
    tab = open_page("fleet").type_into_table(0, row=0, column=2, text="19000")
    tab.go("Orders").type_into_table(0, row=0, column=6, text="25:70").sees("is not a time window")
    tab.type_into_table(0, row=1, column=6, text="12:00-19:00").sees("is not a time window")
    tab.go("Plan").sees("out of date").photograph("outdated").click("Download")
    tab.sees("before you download it").page.keyboard.press("Escape")
    assert not tab.page.get_by_role("button", name="Driver sheets").count()
    saved = Scenarios(Database(app.folder / "planner.db")).open(tab.page.url.split("=")[1])
    assert saved.scenario.orders[1].windows == ((720, 1140),)
    tab.click("Plan again").sees("31 of 31").sees("Planned again.")
    tab.click("During the day").click("Driver late or unavailable").choose("Driver", "tanker-1")
    tab.tick("Is unavailable").click("Save and re-plan").sees("Unavailable: tanker-1").sees(
        "31 of 31"
    )
    tab.click("Add an order").click("A file")
    tab.upload("late.csv", b"id,lat,lon,demand\nL1,28.47,-16.26,100", button=None)
    tab.click("Add 1 order and re-plan").sees("32 of 32")


def test_a_deleted_row_stays_deleted(open_page):
    tab = open_page("orders").click("Manage").click("Make a copy")
    for left in (30, 29):
        tab.page.locator("[class*=st-key-edit-] [data-testid=stDataFrame]").click(
            position={"x": 15, "y": 50}
        )
        tab.page.wait_for_timeout(300)
        tab.page.keyboard.press("Delete")
        tab.sees(f"{left} orders").settle()
    tab.go("Plan").sees("out of date").go("Orders").sees("29 orders")


def test_two_tabs_do_not_overwrite_each_other_or_the_example(open_page, new_tab):
    tab = open_page("fleet").click("Manage").fill("Name", "Shared")
    other = new_tab().open(tab.page.url)
    tab.click("Manage").fill("Name", "First")
    other.go("Travel").go("Fleet").sees("changed or deleted in another tab")
    other.fill("Currency", "$").sees("saved as a copy")
    assert other.page.url.split("=")[1] != tab.page.url.split("=")[1]
    expect(open_page("fleet").page.get_by_role("combobox").first).to_have_value(
        "Example: Fuel delivery on Tenerife"
    )

    tab.click("Manage").click("Delete this scenario")
    expect(tab.page.get_by_text("Start an empty scenario")).to_be_hidden()
    tab.click("Cancel")
    tab.click("Manage").click("Delete this scenario").sees("cannot be undone").click("Delete")
    assert tab.page.url.endswith("scenario=tenerife")


def test_a_solve_survives_a_reload_and_stop_keeps_its_plan(tab):
    tab.click("Options").choose("Time limit", "5 minutes").page.keyboard.press("Escape")
    tab.button("Solve").click()
    tab.sees("best so far")
    tab.page.reload()
    expect(tab.sees("best so far").map().locator("path.route").first).to_be_attached()
    tab.photograph("solving").click("Stop").sees("31 of 31")


def test_users_text_stays_text(app, open_page):
    tab = open_page("travel")
    name = " ".join(HOSTILE)
    lines = io.StringIO()
    csv.writer(lines).writerows(
        [
            ["id", "name", "type", "lat", "lon", "demand", "notes"],
            ["D", name, "depot", 40.40, -3.70, "", ""],
            [name, name, "order", 40.42, -3.68, 1, name],
            [HOSTILE[0], "", "order", 40.43, -3.72, 99, ""],
        ]
    )
    tab.upload("text.csv", lines.getvalue().encode()).fill(
        "Capacity per vehicle (units)", 5
    ).plan_as_what_if()
    tab.sees("Even as the only order").click("Manage").fill("Name", name)
    tab.go("Fleet").type_into_table(0, row=0, column=0, text=name)
    tab.go("Plan").click("Plan again")
    board = Board(app, tab)
    tab.map().locator(".stop.visit").first.click()
    expect(tab.map().locator(".leaflet-popup")).to_contain_text(f"{name}-1, stop 1")
    expect(tab.page.locator(".timeline .ytick").first).to_contain_text("<img src=x")
    board.press("Lock route").says(f"{name}-1").ready().tab.photograph("text", 1500)
    for frame in tab.page.frames:
        assert not frame.locator("img[src='x'], img[src='y']").count()

    tab.click("Download")
    for document in (tab.download("Driver sheets"), tab.download("Report for stakeholders")):
        page = tab.context.new_page()
        page.set_content(document.decode())
        expect(page.locator("body")).to_contain_text(name)
        assert not any(frame.locator("img[src='x']").count() for frame in page.frames)
        page.close()
