"""The real app on loopback, and a browser that can reach nothing else."""

import os
import re
import shutil
import subprocess
import sys
import time
from functools import cache
from urllib.parse import urlsplit

import httpx
from playwright.sync_api import expect

from tests.servers import free_port

expect.set_options(timeout=60_000)


# No name resolves, so every outside request fails. Intercepting them would switch the cache off.
OFFLINE = [
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--no-proxy-server",
    "--disable-gpu",
]
_AT_REST = """seen => {
  const isIdle = document.querySelector("[data-test-script-state=notRunning]")
    && !document.querySelector("[data-testid=stProgress], .st-key-in-the-background")
    && !document.querySelector(".st-key-board-place:not(:has(.board[data-waiting=false]))");
  seen.quiet = isIdle ? (seen.quiet ?? 0) + 1 : 0;
  return seen.quiet > 4;
}"""


def chromium():
    return next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)


class App:
    def __init__(self, folder, *flags, command=(sys.executable, "-m", "vrptw_core.cli"), env=None):
        self.command, self.env = command, env
        self.folder, self.flags, self.port = folder, flags, free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.log = folder / "server.log"

    def start(self):
        command = [*self.command, "app", "--no-browser", *self.flags]
        command += ["--port", str(self.port), "--address", "127.0.0.1"]
        folders = {name: str(self.folder) for name in ("VRPTW_DATA_DIR", "VRPTW_CACHE_DIR")}
        with self.log.open("a") as log:
            self.process = subprocess.Popen(
                command,
                cwd=self.folder,
                env=self.env or os.environ | folders,
                stdout=log,
                stderr=log,
            )
        for _ in range(300):
            try:
                httpx.get(f"{self.url}/healthz", trust_env=False)
                return self
            except httpx.TransportError:
                time.sleep(0.1)
        raise AssertionError(self.log.read_text())

    def kill(self):
        self.process.kill()
        self.process.wait()


@cache
def _context(browser, size, dark, touch):
    """Shared, so that the app's scripts are loaded and compiled once."""
    viewport, scheme = {"width": size[0], "height": size[1]}, "dark" if dark else "light"
    context = browser.new_context(
        viewport=viewport, color_scheme=scheme, reduced_motion="reduce", has_touch=touch
    )
    context.set_default_timeout(60_000)
    return context


# A page that has shown the app before keeps its compiled scripts, and opens it in half the time.
_spare_pages = {}


class Tab:
    def __init__(self, browser, *, size=(1366, 768), dark=False, touch=False):
        self.context = _context(browser, size, dark, touch)
        self.page = _spare_pages.pop(self.context, None) or self.context.new_page()
        self.hosts, self.errors = set(), []
        self.listeners = {
            "request": lambda request: self.hosts.add(urlsplit(request.url).hostname),
            "pageerror": lambda error: self.errors.append(str(error)),
        }
        for event, listener in self.listeners.items():
            self.page.on(event, listener)

    def close(self):
        for event, listener in self.listeners.items():
            self.page.remove_listener(event, listener)
        self.page.goto("about:blank")
        self.context.set_offline(False)
        if _spare_pages.setdefault(self.context, self.page) is not self.page:
            self.page.close()

    def open(self, url):
        self.page.goto(url)
        expect(
            self.page.get_by_test_id("stMainBlockContainer").get_by_role("button").first
        ).to_be_visible()
        return self.settle()

    def settle(self):
        """Until the script has been idle for a moment, and no job is showing."""
        self.page.wait_for_function(_AT_REST, arg={}, polling=100, timeout=180_000)
        assert not self.page.get_by_test_id("stException").count()
        return self

    def button(self, name):
        pattern = re.compile(rf"^(\w+ (icon )?)?{re.escape(name)}( \w+)?$")
        found = self.page.get_by_role("button", name=pattern).or_(
            self.page.get_by_role("radio", name=name, exact=True)
        )
        return found.locator("visible=true").last

    def click(self, name):
        self.button(name).click()
        return self.settle()

    def go(self, title):
        self.page.get_by_test_id("stHeader").get_by_role("link", name=title).first.click()
        return self.settle()

    def fill(self, label, value):
        field = self.page.get_by_label(label, exact=True).and_(self.page.locator("input"))
        field.fill(str(value))
        field.press("Enter")
        return self.settle()

    def tick(self, label):
        self.page.get_by_text(label, exact=True).locator("visible=true").last.click()
        return self.settle()

    def try_it_out(self):
        """Plans an upload as a what-if, which leaves the app without a set-up."""
        return self.tick("Only try it out, as a what-if").click("Plan routes")

    def choose(self, label, option):
        box = self.page.get_by_role("combobox", name=re.compile(rf"{re.escape(label)}$")).first
        # A scroll that ends after the click would close the list again.
        box.scroll_into_view_if_needed()
        self.page.wait_for_timeout(150)
        box.click()
        if label == "Scenario":  # what earlier tests saved may push an example out of sight
            box.fill(option)
        self.page.get_by_role("option", name=option).first.click()
        return self.settle()

    def search_and_choose(self, label, text):
        """A long list draws only the options in sight, so this narrows it first."""
        box = self.page.get_by_role("combobox", name=label)
        box.scroll_into_view_if_needed()
        self.page.wait_for_timeout(150)
        box.fill(text)
        self.page.get_by_role("option", name=text).first.click()
        return self.settle()

    def upload(self, name, data, button="Upload orders"):
        return self.upload_all({name: data}, button)

    def upload_all(self, files, button="Upload orders"):
        if button:
            self.click(button)
        kind = "application/octet-stream"
        chosen = [{"name": name, "mimeType": kind, "buffer": data} for name, data in files.items()]
        self.page.locator("input[type=file]").last.set_input_files(chosen)
        self.page.wait_for_timeout(700)
        return self.settle()

    def type_into_table(self, nth, *, row, column, text):
        """The grid is a canvas, so this walks to the cell with the keys."""
        editable = self.page.locator("[data-testid=stForm], [class*=st-key-edit-]")
        grids = editable.get_by_test_id("stDataFrame").locator("visible=true")
        grids.nth(nth).click(position={"x": 45, "y": 50})
        keys = ["Control+Home", *["ArrowDown"] * row, *["ArrowRight"] * column, "Enter"]
        for key in keys:
            self.page.wait_for_timeout(120)
            self.page.keyboard.press(key)
        editor = self.page.locator("#portal textarea, #portal input").first
        editor.fill(text)
        editor.press("Enter")
        self.page.wait_for_timeout(400)
        return self.settle()

    def download(self, name):
        with self.page.expect_download() as started:
            self.button(name).click()
        return started.value.path().read_bytes()

    def sees(self, text):
        expect(self.page.get_by_text(text).locator("visible=true").first).to_be_visible()
        return self

    def photograph(self, name, height=None):
        """Keeps a picture if VRPTW_SCREENSHOTS names a folder."""
        if folder := os.environ.get("VRPTW_SCREENSHOTS"):
            size = self.page.viewport_size
            self.page.set_viewport_size({**size, "height": height or size["height"]})
            self.page.wait_for_timeout(1500)
            self.page.screenshot(path=f"{folder}/{name}.png")
            self.page.set_viewport_size(size)
        return self

    def map(self, nth=0):
        return self.page.locator("iframe[title*=folium]").nth(nth).content_frame
