"""Every page and section on every example, without a browser."""

import datetime
import re
import shutil
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

from tests.dispatch.firm import SETUP, Firm
from tests.dispatch.road import Road
from tests.mixed_day import mixed_plan
from vrptw_core import Order, Route, Scenario, evaluate
from vrptw_core.dispatch import events, reports
from vrptw_core.examples import EXAMPLES
from vrptw_core.store import Actor, Database, Scenarios
from vrptw_core.store.change_log import changes_to
from vrptw_ui import example_plans, visitor

ROOT = Path(__file__).parents[2]
PAGES = [f"pages/{page.name}" for page in sorted((ROOT / "pages").glob("*.py"))]
UNFINISHED = {
    "empty": Scenario(),
    "addresses": Scenario(orders=[{"id": "a", "address": "Calle Mayor 1"}]),
    "no depot": Scenario(orders=[{"id": "a", "x": 1, "y": 2}], unitless=True),
}


def opened(scenario):
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
    app.query_params["scenario"] = scenario
    return app.run()


@pytest.mark.parametrize("name", [*EXAMPLES, *UNFINISHED])
def test_every_page_opens(name, monkeypatch):
    monkeypatch.setattr(example_plans, "_SECONDS", 0.3)
    app = opened(Scenarios(Database()).create(UNFINISHED[name]).id if name in UNFINISHED else name)
    check_every_page(app)


def check_every_page(app):
    for page in PAGES:
        app.switch_page(page).run()
        sections = [group for group in app.get("button_group") if group.key.startswith("section")]
        assert not app.exception and not app.error, page
        for section in sections[0].options[1:] if sections else ():
            app.session_state[sections[0].key] = section
            app.run()
            assert not app.exception and not app.error, (page, section)


def test_a_viewer_opens_every_page_of_a_day_and_is_offered_no_edits(monkeypatch):
    monkeypatch.setattr(visitor, "signed_in", lambda: Actor("Vera", "viewer"))
    road = Road()
    before = changes_to(road.database, road.date)
    app = opened(road.key)
    check_every_page(app)
    assert changes_to(road.database, road.date) == before
    captions = [caption.value for caption in app.switch_page("pages/orders.py").run().caption]
    assert "A viewer cannot change this." in captions and "Click the map" not in str(captions)
    app.switch_page("pages/fleet.py").run()
    fields = [*app.number_input, *app.text_input, *app.checkbox]
    assert fields and all(field.disabled for field in fields)


def test_users_see_names():
    store, plan = Scenarios(Database()), mixed_plan()
    key = store.create(plan.scenario).id
    store.add_plan(key, plan)
    app = opened(key)
    for section in ("Routes", "Stops", "Loading", "Unserved"):
        app.session_state["section-plan"] = section
        shown = [table.value.to_csv() for table in app.run().dataframe]
        assert shown and not re.search(r"(van|tanker)-\d", str(shown)), section


def test_a_firm_opens_on_its_own_day_and_every_page_shows_it_under_way():
    firm = Firm(datetime.date.today())
    firm.book.set_setup(SETUP)
    firm.add(*(Order(id=f"o{n}", lat=40 + n / 20, lon=-3, demand=25) for n in range(1, 6)))
    firm.replan()
    with firm.changing() as work:
        reports.report_stops(work, {work.plan.sequences[0].visits[0].order: "failed"}, 490)
        work.advance(490)
        events.make_unavailable(work, "van-2", collect=False)
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120).run()
    assert firm.key in app.query_params["scenario"]
    assert any("In progress" in caption.value for caption in app.caption)
    check_every_page(app)


def test_an_upload_of_the_first_release_can_still_be_reviewed(tmp_path):
    (tmp_path / "data").mkdir()
    shutil.copy(ROOT / "tests/fixtures/planner-v1.db", tmp_path / "data/planner.db")
    app = opened("kept")
    app.session_state["reading-kept"] = True
    app.switch_page("pages/orders.py").run()
    assert not app.exception and "demand" in [box.value for box in app.selectbox]


def test_the_traffic_study_names_drivers():
    scenario = Scenario(
        depots=[{"id": "D", "x": 0, "y": 0}],
        vehicle_types=[{"id": "van", "names": ["Ana"], "count": 1, "max_km": 1}],
        orders=[{"id": "a", "x": 50, "y": 0, "windows": [[0, 1]]}],
    )

    def page(plan):
        from vrptw_ui.travel import traffic_study

        traffic_study._replay(plan)

    plan = evaluate(scenario, [Route(vehicle="van-1", trips=[["a"]])])
    app = AppTest.from_function(page, args=(plan,), default_timeout=60).run()
    assert list(app.dataframe[0].value["Vehicle"]) == ["Ana"]
    assert "Ana" in app.warning[0].value and "window" not in app.warning[0].value


def test_the_form_before_planning_considers_pick_up_places():
    origin = {"address": "Calle Mayor 1", "windows": [[360, 420]]}
    scenario = Scenario(orders=[{"id": "a", "lat": 40, "lon": -3, "origin": origin}])
    app = opened(Scenarios(Database()).create(scenario).id)
    assert "only an address" in app.warning[0].value
    assert (
        next(box for box in app.text_input if box.label == "Working hours").value == "05:00-18:00"
    )


def test_a_link_to_a_missing_scenario_shows_a_warning():
    assert "was not found" in opened("gone").warning[0].value


def test_a_data_folder_that_cannot_be_made_is_named(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("VRPTW_DATA_DIR", str(tmp_path / "file" / "data"))
    app = opened("tenerife")
    assert not app.exception and "cannot be used" in app.error[0].value


@pytest.mark.parametrize(("now", "is_offered"), [("07:00", False), ("08:05", True)])
def test_lateness_for_one_day_is_not_offered_while_it_would_change_the_set_up(now, is_offered):
    def page(key):
        from vrptw_core.store import Database, Scenarios
        from vrptw_ui.day import replanning
        from vrptw_ui.session_state import Workspace

        replanning.form(Workspace(Database(), Scenarios(Database()).open(key)))

    firm = Firm()
    firm.book.set_setup(SETUP)
    firm.add(Order(id="a", lat=40.1, lon=-3))
    firm.replan()
    app = AppTest.from_function(page, args=(firm.key,), default_timeout=120).run()
    app.text_input(key="time-now").set_value(now).run()
    assert not app.exception and bool(app.checkbox) == is_offered
