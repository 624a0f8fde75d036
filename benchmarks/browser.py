"""How quickly the dashboard answers, in a real browser that shares the server's cores."""

import re
import resource
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from statistics import median
from time import perf_counter

from playwright.sync_api import sync_playwright

from tests.browser.driving import OFFLINE, App, Tab, chromium
from vrptw_core import solve
from vrptw_core.store import Database, Scenarios

from .scale import city

# Notes when the script has ended and the browser has painted what it sent.
_STOPWATCH = """() => {
  const app = document.querySelector("[data-testid=stApp]");
  const end = () => window.ended = performance.now();
  const paint = () => requestAnimationFrame(() => setTimeout(end));
  document.addEventListener("pointerdown", () => window.began = performance.now(), true);
  new MutationObserver(() => app.dataset.testScriptState === "notRunning" && paint())
    .observe(app, { attributeFilter: ["data-test-script-state"] });
}"""


@contextmanager
def dashboard() -> Iterator[tuple[App, Tab, Scenarios]]:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        app = App(Path(folder)).start()
        try:
            tab = Tab(playwright.chromium.launch(executable_path=chromium(), args=OFFLINE))
            yield app, tab, Scenarios(Database(app.folder / "planner.db"))
        finally:
            app.kill()


def clicks() -> str:
    """With 1,000 orders: the median of three, from the press to the painted page."""
    with dashboard() as (app, tab, store):
        key = store.create(scenario := city(1000)).id
        store.add_plan(key, solve(scenario, seconds=2))
        tab.open(f"{app.url}/?scenario={key}").page.evaluate(_STOPWATCH)
        steps: dict[str, Callable[[], object]] = {
            **{name: partial(tab.click, name) for name in ("Stops", "Routes", "Costs")},
            **{name: partial(tab.go, name) for name in ("Orders", "Fleet", "Travel", "What-if")},
            **{name: partial(tab.click, name) for name in ("Robustness", "Compare")},
            **{name: partial(tab.go, name) for name in ("Today", "Solver lab", "Plan")},
        }
        times: dict[str, list[float]] = {name: [] for name in steps}
        for name, step in [*steps.items()] * 3:
            step()
            times[name].append(tab.page.evaluate("(window.ended - window.began) / 1000"))
    return ", ".join(f"{name} {median(seconds):.2f} s" for name, seconds in times.items())


def ten_tabs() -> str:
    """Each asks for a solve of its own copy of the first example. Most are queued."""
    with dashboard() as (app, tab, _):
        pages = [tab.page, *(tab.context.new_page() for _ in range(9))]
        for tab.page in pages:
            tab.open(app.url)
            tab.click("Options").choose("Time limit", "5 minutes").page.keyboard.press("Escape")
            tab.settle()
        waits = []
        for tab.page in pages:
            began = perf_counter()
            tab.button("Solve").click()
            tab.sees(re.compile("best so far|Waiting for its turn"))
            waits.append(perf_counter() - began)
        began = perf_counter()
        tab.button("Stop").click()
        tab.page.get_by_test_id("stProgress").wait_for(state="detached")
        return (
            f"the first answers in {waits[0]:.1f} s, and the slowest in {max(waits):.1f} s; "
            f"Stop ends one in {perf_counter() - began:.1f} s"
        )


def server_memory() -> str:
    """Resident memory, as Linux counts it, while one tab solves 1,000 orders again and again."""
    with dashboard() as (app, tab, store):
        key = store.create(scenario := city(1000)).id
        store.add_plan(key, solve(scenario, seconds=1))
        tab.open(f"{app.url}/?scenario={key}")
        sizes = []
        for _ in range(40):
            tab.button("Solve").click()
            tab.sees("best so far").click("Stop")
            pages = Path(f"/proc/{app.process.pid}/statm").read_text("utf-8").split()[1]
            sizes.append(int(pages) * resource.getpagesize() / 1e6)
    tens = ", ".join(f"{median(sizes[first : first + 10]):.0f}" for first in range(0, 40, 10))
    return f"the median of each ten solves is {tens} MB"


ALL = (clicks, ten_tabs, server_memory)
