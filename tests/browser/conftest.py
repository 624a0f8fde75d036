import pytest
from playwright.sync_api import sync_playwright

from tests.needs import need
from tests.town import write_town

from .driving import OFFLINE, App, Tab, chromium


@pytest.fixture(scope="package")
def browser():
    path = need(chromium(), "chromium on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=OFFLINE)


@pytest.fixture(scope="package")
def app(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("app")
    running = App(folder, "--osm", str(write_town(folder))).start()
    yield running
    running.kill()
    assert "Traceback" not in running.log.read_text()


@pytest.fixture
def new_tab(browser):
    """Whatever a test does, no script fails, and nothing but map tiles is asked of the outside."""
    tabs = []

    def make(**options):
        tabs.append(Tab(browser, **options))
        return tabs[-1]

    yield make
    for tab in tabs:
        tab.close()
    for tab in tabs:
        assert not tab.errors
        assert tab.hosts <= {None, "127.0.0.1", "tile.openstreetmap.org"}


@pytest.fixture
def tab(app, new_tab):
    return new_tab().open(app.url)


@pytest.fixture
def own_app(tmp_path):
    """For a test that sets a firm up, after which no visit is a first one."""
    running = App(tmp_path).start()
    yield running
    running.kill()
    assert "Traceback" not in running.log.read_text()
