"""Every page and section on every example, without a browser."""

import shutil
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

from vrptw_core import Scenario
from vrptw_core.examples import EXAMPLES
from vrptw_core.store import Database, Scenarios
from vrptw_ui import plans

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
    monkeypatch.setattr(plans, "_EXAMPLE_SECONDS", 0.3)
    app = opened(Scenarios(Database()).create(UNFINISHED[name]).id if name in UNFINISHED else name)
    for page in PAGES:
        app.switch_page(page).run()
        sections = [group for group in app.get("button_group") if group.key.startswith("section")]
        assert not app.exception and not app.error, page
        for section in sections[0].options[1:] if sections else ():
            app.session_state[sections[0].key] = section
            app.run()
            assert not app.exception and not app.error, (page, section)


def test_an_upload_of_the_first_release_can_still_be_reviewed(tmp_path):
    (tmp_path / "data").mkdir()
    shutil.copy(ROOT / "tests/fixtures/planner-v1.db", tmp_path / "data/planner.db")
    app = opened("kept")
    app.session_state["reading-kept"] = True
    app.switch_page("pages/orders.py").run()
    assert not app.exception and "demand" in [box.value for box in app.selectbox]


def test_a_dead_link_says_so():
    assert "not saved here" in opened("gone").warning[0].value


def test_a_data_folder_that_cannot_be_made_is_named(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("VRPTW_DATA_DIR", str(tmp_path / "file" / "data"))
    app = opened("tenerife")
    assert not app.exception and "cannot be used" in app.error[0].value
