"""Editing a plan on the board. Ana works to the west, Luis to the east, and Eva to the south."""

import datetime
import re

import pytest
from playwright.sync_api import expect

from tests.cases import HOSTILE
from vrptw_core import Route, Scenario, evaluate
from vrptw_core.store import Database, OrderBook, Scenarios, day_key

from .board import Board, centre, path

# Kilometres east and north of the depot.
PLACES = {
    "a": ("Bakery", -3, 2),
    "b": ("Butcher", -7, 3),
    "c": ("Café Niño", -9, 0),
    "d": ("Dentist", 3, 2),
    "e": ("Florist", 7, 3),
    "f": ("Garage", 9, 0),
    "g": ("Hotel", -3, -3),
    "h": ("Library", 1, -4),
    "i": ("Market", 4, -3),
}
ROUTES = {"Ana": "abc", "Luis": "def", "Eva": "ghi"}


def town(on_globe=True, **changes):
    def at(east, north):
        return (
            {"lat": 40 + north / 111, "lon": east / 85 - 3} if on_globe else {"x": east, "y": north}
        )

    orders = [
        {"id": key, "name": name, **at(*where), "demand": 10, "service_min": 15}
        | changes.get(key, {})
        for key, (name, *where) in PLACES.items()
    ]
    van = {"id": "van", "count": 3, "names": list(ROUTES), "capacity": 60, "shift_start": 480}
    van |= {"costs": {"per_km": 1}} | changes.get("van", {})
    return Scenario(depots=[{"id": "D", **at(0, 0)}], vehicle_types=[van], orders=orders)


def planned(scenario, routes):
    vehicles = enumerate(routes.values(), start=1)
    return evaluate(scenario, [Route(vehicle=f"van-{n}", trips=[list(ids)]) for n, ids in vehicles])


@pytest.fixture
def new_board(app, new_tab):
    def make(scenario=None, routes=ROUTES, **options):
        store, scenario = Scenarios(Database(app.folder / "planner.db")), scenario or town()
        key = store.create(scenario).id
        store.add_plan(key, planned(scenario, routes))
        tab = new_tab(**options)
        return Board(app, tab.open(f"{app.url}/?scenario={key}"), by_touch="touch" in options)

    return make


def test_three_stops_move_in_three_gestures_and_the_map_stays_still(new_board):
    board = new_board()
    for part in (board.frame, board.route("Eva"), board.root.locator(".timeline")):
        expect(part).to_be_in_viewport(ratio=1)
    view, cost = board.view(), board.saved.cost.total

    # On the map, with the price shown before the drop.
    board.down(board.marker("Dentist")).over(board.marker("Butcher"))
    expect(board.ghost).to_contain_text("To Ana, stop 1")
    expect(board.root.locator(".price")).to_have_count(2)
    price = board.ghost.locator(".verdict").inner_text()
    board.tab.photograph("board-drag")
    board.up().says(f"Moved Dentist to Ana. {price}").ready()
    assert price == f"+{board.saved.cost.total - cost:.2f} €"

    # To a driver in the list, and to the end of a row of the timeline.
    board.drag(board.marker("Market"), centre(board.route("Luis"))).says("Moved Market to Luis")
    board.drag(board.marker("Hotel"), centre(board.root.locator(".lane").first, 0.99))
    board.says("Moved Hotel to Ana")
    expect(board.root).to_have_attribute("data-waiting", "false")  # the page refreshes by itself
    board.tab.sees("Edited by hand").settle()
    assert board.tab.clicks() == 3 and board.view() == view
    assert board.routes() == {"Ana": "dabcg", "Luis": "efi", "Eva": "h"}
    assert board.reload().listed("Ana")[::4] == ["1. Dentist (d)", "5. Hotel (g)"]

    # Within the list, and from the timeline to the map.
    board.drag(centre(board.entry("Hotel")), centre(board.entry("Bakery"), down=0.2))
    expect(board.entry("2. Hotel")).to_be_visible()
    board.entry("Butcher").click()
    bar = centre(board.root.locator(".marks .chosen"))
    board.press("Show all routes").drag(bar, board.marker("Library")).says(
        "Moved Butcher to Eva"
    ).ready()
    assert board.routes()["Ana"] == "dgac"


def test_a_neighbourhood_takes_two_gestures_and_can_be_undone_by_key(new_board):
    board = new_board()
    board.lasso("Florist", "Garage")
    expect(board.card).to_contain_text("2 stops selected")
    expect(board.offer("Eva")).to_be_visible()
    board.tab.photograph("board-lasso")
    board.drag(board.marker("Garage"), board.marker("Library")).says("Moved 2 orders to Eva")
    assert board.tab.clicks() == 2
    assert board.ready().routes() == {"Ana": "abc", "Luis": "d", "Eva": "ghife"}
    assert len(board.reload().listed("Eva")) == 5

    board.page.keyboard.press("Control+z")
    assert len(board.says("Undone").ready().listed("Eva")) == 3 and board.routes() == ROUTES
    board.page.keyboard.press("Control+y")
    assert board.says("Redone").routes()["Luis"] == "d"


def test_a_customer_is_found_and_moved_with_the_keyboard_alone(new_board):
    late = {"windows": [[480, 495]], "extra": {"Account": "KX-77"}}
    board = new_board(town(a=late, d={"demand": 35}))
    keys = board.page.keyboard
    keys.press("/")
    keys.type("kx-7")
    expect(board.root.get_by_role("option")).to_contain_text("Account: KX-77")
    keys.press("Enter")
    expect(board.tab.map().locator(".leaflet-popup")).to_contain_text("Bakery")
    expect(board.card.locator(".offer .title")).to_have_text(["Eva", "Luis"])
    expect(board.offer("Luis")).to_contain_text("Over capacity")
    board.tab.photograph("board-found")

    # A move that breaks a rule is made, and marked.
    board.offer("Luis").focus()
    keys.press("Enter")
    board.says("This breaks a rule: over capacity").tab.sees("This plan breaks a rule")
    expect(board.route("Luis")).to_contain_text("Over capacity")
    keys.press("Alt+ArrowDown")
    expect(board.says("time window").tab.map().locator(".stop.broken")).to_have_count(1)
    board.tab.photograph("board-broken")
    assert not board.tab.clicks()
    assert board.ready().listed("Luis")[1] == "2. Bakery (a)" and board.routes()["Luis"][1] == "a"

    for name in ("Florist", "Garage"):
        board.entry(name).press("Shift+Enter")
    expect(board.card).to_contain_text("3 stops selected")

    board.find("cafe nino").press("Lock")
    expect(board.offer("Eva")).to_be_disabled()
    board.press("Unlock").press("Edit").card.get_by_label("Time window").fill("25:70")
    board.press("Save the order").says("25:70").card.get_by_label("Time window").fill("9-11")
    board.press("Save the order").says("Changed Café Niño")
    board.press("Cancel order").tab.sees("8 of 8")
    board.press("Undo").ready().tab.sees("9 of 9")
    assert board.saved.scenario.orders[2].windows == ((540, 660),)


def test_a_route_is_resequenced_reversed_swapped_locked_and_hidden(new_board):
    board = new_board(routes={"Ana": "bacg", "Luis": "def", "Eva": "hi"})
    board.listed("Ana")
    expect(board.tab.map().locator("path.route[stroke-opacity='0.95']")).to_have_count(1)
    board.press("Re-sequence").says("proved optimal").ready()
    best = board.routes()["Ana"]
    assert best in ("abcg", "gcba")
    assert "".join(title[-2] for title in board.listed("Ana")) == best
    assert board.press("Reverse").routes()["Ana"] == best[::-1]

    board.press("By stop").press("Swap drivers").tab.photograph("board-route")
    expect(board.root.locator(".ytick").first).to_contain_text("1. ")
    board.offer("Eva").click()
    assert board.says("Swapped").routes() == {"Ana": "hi", "Luis": "def", "Eva": best[::-1]}
    board.press("Lock route").press("Reverse").says("is locked")
    board.press("Show all routes").drag(board.marker("Dentist"), centre(board.route("Ana")))
    assert board.says("is locked").routes()["Luis"] == "def"

    board.press("Hide Luis")
    expect(board.tab.map().locator("path.route")).to_have_count(2)
    expect(board.root.locator(".ytick")).to_have_count(2)


def test_room_is_made_for_an_unserved_order_and_one_left_out_is_dragged_back(new_board):
    # The market needs 40 of a van's 60, and every van has only 30 to spare.
    board = new_board(town(i={"demand": 40}, g={"demand": 20}), ROUTES | {"Eva": "gh"})
    board.entry("Market").click()
    board.press("Make room").tab.sees("Give Market to Eva").photograph("board-room")
    board.root.locator(".way").first.click()
    board.says("Give Market to Eva").ready().tab.sees("9 of 9")
    assert not board.saved.violations

    view = board.find("Garage").view()
    board.press("Leave out").ready()
    expect(board.entry("Garage")).to_contain_text("left out by hand")
    board.drag(centre(board.entry("Garage")), board.marker("Florist")).ready()
    assert board.routes()["Luis"].count("f") == 1 and board.view() == view
    assert not board.saved.scenario.hand_edits.left_out


def test_fingers_drag_lasso_and_tap_on_a_phone(new_board):
    board = new_board(size=(390, 844), touch=True)
    board.frame.evaluate("frame => frame.scrollIntoView({ block: 'center' })")
    view = board.view()
    board.drag(board.marker("Bakery"), board.marker("Florist")).says("Moved Bakery to Luis")
    board.lasso("Hotel", "Library")
    expect(board.card).to_contain_text("2 stops selected")
    assert board.view() == view
    board.offer("Ana").tap()
    board.says("Moved 2 orders to Ana").route("Ana").tap()
    board.entry("Butcher").evaluate("row => row.scrollIntoView({ block: 'center' })")
    first = board.listed("Ana")[0].removeprefix("1. ")
    grip, last = board.entry(first).locator(".grip"), board.root.locator(".routes .entry").last
    board.drag(centre(grip), centre(last, down=0.8)).says("within the route of Ana").ready()
    assert board.listed("Ana")[-1] == f"4. {first}" and board.routes()["Ana"][-1] == first[-2]
    board.press("Show all routes").frame.evaluate("map => map.scrollIntoView({ block: 'center' })")
    assert board.page.evaluate("document.querySelector('[data-testid=stMain]').scrollWidth") <= 390
    board.page.touchscreen.tap(*board.marker("Butcher"))
    expect(board.card).to_contain_text("Butcher")
    board.tab.photograph("board-phone", 1700)


def test_a_pinch_or_a_swipe_moves_no_stop_but_a_resting_finger_does(new_board):
    board = new_board(size=(390, 844), touch=True)
    board.find("Butcher").frame.evaluate("frame => frame.scrollIntoView({ block: 'center' })")
    (x, y), far = board.marker("Dentist"), board.marker("Bakery")
    board.fingers("touchStart", (x, y))
    board.fingers("touchStart", (x, y), (x + 30, y + 30))
    for first in path([(x, y), far]):
        board.fingers("touchMove", first, (x + 30, y + 30))
    board.up()

    lanes = board.root.locator(".lane")
    for rest, routes in ((0, ROUTES), (600, {"Ana": "abc", "Luis": "df", "Eva": "gehi"})):
        lanes.first.evaluate("lane => lane.scrollIntoView({ block: 'center' })")
        board.down(centre(lanes.nth(1), 0.55)).page.wait_for_timeout(rest)
        assert board.over(centre(lanes.nth(2), 0.4)).up().ready().routes() == routes
    expect(board.message).to_be_in_viewport()


def test_a_double_click_a_cancelled_drag_and_cancelling_all_orders_are_safe(new_board):
    board = new_board()
    board.find("Bakery").offer("Eva").dblclick(delay=150)
    assert "a" in board.ready().routes()["Eva"]
    board.down(board.marker("Dentist")).over(board.marker("Butcher")).page.keyboard.press("Escape")
    assert board.up().ready().routes()["Luis"] == "def"

    # Cancelling every order leaves the board, and its Undo.
    board.root.get_by_label("Find an order").fill("deliver")
    board.root.get_by_role("option", name="Select all 9").click()
    board.press("Cancel orders").ready().tab.sees("0 of 0")
    board.page.keyboard.press("Control+z")
    board.tab.sees("9 of 9")

    # The rest of the page has not been refreshed yet, but a choice there still works.
    board.tab.choose("Scenario", "Seville").sees("16 of 16")
    expect(board.message).to_be_empty()


def test_users_text_stays_text_in_popups_tray_and_search(new_board):
    name = " ".join(HOSTILE)
    hostile = {"name": name, "notes": name, "extra": {name: name}}
    scenario = town(a=hostile, i=hostile | {"demand": 99}, van={"names": [name, "Luis", "Eva"]})
    board = new_board(scenario, ROUTES | {"Eva": "gh"}, dark=True)
    expect(board.root.locator(".missed .title")).to_have_text(f"{name} (i)")
    board.root.get_by_label("Find an order").fill(HOSTILE[0])
    expect(board.root.get_by_role("option").first).to_contain_text(name)
    board.page.keyboard.press("Escape")
    board.page.mouse.click(*board.marker(name))
    expect(board.tab.map().locator(".leaflet-popup")).to_contain_text(name)
    board.drag(board.marker("Hotel"), centre(board.route(name))).says(f"Moved Hotel to {name}")
    expect(board.root.locator(".ytick").first).to_contain_text("<img src=x")
    board.find("(a)").press("Edit")
    expect(board.card.get_by_label("Notes")).to_have_value(name)
    board.tab.photograph("board-text")
    for frame in board.page.frames:
        assert not frame.locator("img[src='x'], img[src='y']").count()


def test_an_edit_of_an_outdated_plan_is_applied_to_the_latest_or_refused(app, new_board, new_tab):
    board = new_board()
    other = Board(app, new_tab().open(board.page.url))
    other.listed("Ana")
    board.drag(board.marker("Bakery"), centre(board.route("Luis"))).ready()
    other.press("Reverse").says("changed elsewhere, so this edit was not made")
    assert other.ready().listed("Ana") == ["1. Butcher (b)", "2. Café Niño (c)"]

    # A drag names its stop, so it holds on a plan in which that stop has another place.
    other.press("Reverse").ready()
    board.drag(board.marker("Butcher"), centre(board.route("Eva"))).says("Moved Butcher to Eva")
    assert board.ready().routes()["Ana"] == "c"

    board.tab.click("Options").choose("Time limit", "5 minutes").page.keyboard.press("Escape")
    board.tab.button("Solve").click()
    board.tab.sees("best so far")
    other.press("Lock route").says("A solve is running")
    board.tab.click("Stop").go("Fleet").fill("Currency", "$").go("Plan")
    board.ready().listed(board.saved.routes[0].name)
    board.press("Lock route").says("out of date")
    assert not board.saved.scenario.locks


def test_a_plan_with_only_x_and_y_has_the_same_actions(new_board):
    board = new_board(town(on_globe=False))
    board.find("Dentist").offer("Ana").click()
    board.says("Moved Dentist to Ana")
    board.drag(centre(board.entry("Dentist")), centre(board.route("Eva"))).says("to Eva")
    ring = centre(board.root.locator(".ring"))
    board.page.keyboard.press("Escape")
    expect(board.card).to_be_hidden()
    board.page.mouse.click(*ring)
    expect(board.card).to_contain_text("Dentist")
    board.tab.photograph("board-plane")
    assert "d" in board.ready().routes()["Eva"]


def test_vehicles_and_the_cursor_follow_the_clock(new_board):
    board = new_board(town(b={"lat": 40 + 2 / 111, "lon": -3 / 85 - 3}))
    expect(board.tab.map().locator(".count")).to_have_text("2")
    stop = board.saved.routes[1].stops[2]
    board.root.get_by_label("Time of day").fill(str(round(stop.start + 7)))
    vehicle = board.root.locator(".vehicle").nth(1)
    assert centre(vehicle) == pytest.approx(board.marker("Florist"), abs=2)
    bar = board.find("Florist").root.locator(".marks .chosen")
    assert centre(board.root.locator(".cursor"))[0] == pytest.approx(centre(bar)[0], abs=12)
    board.press("Play the day")
    expect(board.root.locator(".clock")).to_have_text(re.compile("09:0"))
    board.press("Pause").tab.photograph("board-play")
    assert centre(vehicle) != pytest.approx(board.marker("Florist"), abs=2)


def test_an_area_is_kept_as_a_territory_for_later_days(app, new_tab):
    database, scenario = Database(app.folder / "planner.db"), town()
    book, store = OrderBook(database), Scenarios(database)
    first, second = (datetime.date.today() + datetime.timedelta(days=n) for n in (1, 2))
    book.set_setup(scenario)
    book.add([o.replace(date=d) for d in (first, second) for o in scenario.orders], ["units"])
    store.add_plan(day_key(first), planned(store.open(day_key(first)).scenario, ROUTES))
    board = Board(app, new_tab().open(f"{app.url}/?scenario={day_key(first)}"))
    board.lasso("Butcher", "Café Niño").card.get_by_label("territory").check()
    board.offer("Eva").click()
    board.says("now a territory of Eva").ready().tab.photograph("board-territory")

    board.tab.open(f"{app.url}/?scenario={day_key(second)}").click("Solve")
    assert {"b", "c"} <= set(board.ready().routes()["Eva"])
    expect(board.root.locator(".territory")).to_have_count(1)
    board.press("Help and more").press("Remove the territory of Eva")
    assert not book.setup().settings.territories
