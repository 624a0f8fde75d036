import time

import pytest
from playwright.sync_api import sync_playwright

from tests.needs import need
from tests.town import write_town
from vrptw_core.store import data_folder

from .driving import OFFLINE, SharedApp, Tab, chromium, posix_timezone


@pytest.fixture(scope="package")
def browser():
    path = need(chromium(), "chromium on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=OFFLINE)


@pytest.fixture(scope="package")
def shared_server(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("app")
    running = SharedApp(folder, "--osm", str(write_town(folder))).start()
    yield running
    running.kill()


@pytest.fixture
def app(shared_server):
    """The dashboard, with this test's own empty data folder."""
    shared_server.use(data_folder(), posix_timezone(-time.localtime().tm_gmtoff))
    start = shared_server.log.stat().st_size
    yield shared_server
    assert b"Traceback" not in shared_server.log.read_bytes()[start:]


@pytest.fixture
def new_tab(browser):
    """Also checks that no script fails, and that only map tiles are requested from outside."""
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
def open_page(app, new_tab):
    """Opens a page directly, for a test that does not need the example's planning board."""
    return lambda path: new_tab().open(f"{app.url}/{path}")
