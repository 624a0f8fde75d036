"""The real app on loopback, and a browser that can reach nothing else."""

import json
import os
import re
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from urllib.parse import urlsplit

import httpx
from playwright.sync_api import expect

from tests.servers import free_port
from tests.ui.waiting import until

expect.set_options(timeout=60_000)


# No name resolves, so every outside request fails. Intercepting them would switch the cache off.
OFFLINE = [
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--no-proxy-server",
    "--disable-gpu",
]
# Runs in every frame. It counts clicks, keeps the text of a frame that prints itself, and watches
# Streamlit's socket, so that a test can wait for the server's answer instead of for a fixed time.
_OBSERVERS = """
addEventListener("pointerdown", () => { top.clicks = (top.clicks ?? 0) + 1; }, true);
window.print = () => { top.printed = document.body.textContent; };
window.socket = { reruns: 0, messages: 0, isWaiting: false };
{
  const RERUN_TAG = 0x5a, send = WebSocket.prototype.send;
  const onMessage = () => { socket.messages += 1; socket.isWaiting = false; };
  WebSocket.prototype.send = function (bytes) {
    this.addEventListener("message", onMessage);
    if (bytes[0] === RERUN_TAG) { socket.reruns += 1; socket.isWaiting = true; }
    send.call(this, bytes);
  };
}
"""
_IS_IDLE = """seen => {
  // The board refreshes the page a second after the last edit. A test need not wait that long.
  const board = document.querySelector(".board[data-waiting=true]")?.parentElement.planningBoard;
  if (board && !board.connection.pending) board.connection.refreshNow();
  const isIdle = !socket.isWaiting && socket.messages === seen.messages
    && document.querySelector("[data-test-script-state=notRunning]")
    && !document.querySelector("[data-testid=stProgress], .st-key-in-the-background")
    && !document.querySelector(".st-key-board-place:not(:has(.board[data-waiting=false]))");
  seen.messages = socket.messages;
  seen.idlePolls = isIdle ? (seen.idlePolls ?? 0) + 1 : 0;
  return seen.idlePolls >= 3;
}"""


def chromium():
    return next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)


class App:
    stdin = None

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
                env={"VRPTW_MAP_SOURCE": "off"} | (self.env or os.environ | folders),
                stdin=self.stdin,
                stdout=log,
                stderr=log,
            )
        with httpx.Client(trust_env=False) as client:
            for _ in range(1200):
                try:
                    client.get(f"{self.url}/healthz")
                    return self
                except httpx.TransportError:
                    if self.process.poll() is not None:
                        break
                    time.sleep(0.1)
        raise AssertionError(self.log.read_text())

    def kill(self):
        self.process.kill()
        self.process.wait()


class SharedApp(App):
    """One server for many tests. See shared_server.py."""

    stdin = subprocess.PIPE

    def __init__(self, folder, *flags):
        script = Path(__file__).with_name("shared_server.py")
        super().__init__(folder, *flags, command=(sys.executable, "-P", script))

    def use(self, folder, timezone, map_source="off"):
        folder.mkdir(exist_ok=True)
        confirmation = folder / "in-use"
        confirmation.unlink(missing_ok=True)
        variables = {"VRPTW_DATA_DIR": str(folder), "TZ": timezone, "VRPTW_MAP_SOURCE": map_source}
        self.process.stdin.write(f"{json.dumps(variables)}\n".encode())
        self.process.stdin.flush()
        until(confirmation.exists)
        self.folder = folder


def posix_timezone(seconds_behind_utc):
    hours, minutes = divmod(abs(seconds_behind_utc) // 60, 60)
    return f"LOC{'-' * (seconds_behind_utc < 0)}{hours}:{minutes:02}"


@cache
def _context(browser, size, dark, touch):
    """Shared, so that the app's scripts are loaded and compiled once."""
    viewport, scheme = {"width": size[0], "height": size[1]}, "dark" if dark else "light"
    context = browser.new_context(
        viewport=viewport, color_scheme=scheme, reduced_motion="reduce", has_touch=touch
    )
    context.set_default_timeout(60_000)
    context.add_init_script(_OBSERVERS)
    return context


# A page that has shown the app before keeps its compiled scripts, and opens it in half the time.
_spare_pages = {}


class Tab:
    _in_front = None

    def __init__(self, browser, *, size=(1366, 768), dark=False, touch=False):
        self.context = _context(browser, size, dark, touch)
        self._page = _spare_pages.pop(self.context, None) or self.context.new_page()
        self.hosts, self.errors = set(), []
        self.listeners = {
            "request": lambda request: self.hosts.add(urlsplit(request.url).hostname),
            "pageerror": lambda error: self.errors.append(str(error)),
        }
        for event, listener in self.listeners.items():
            self.page.on(event, listener)

    @property
    def page(self):
        """Chromium draws a tab that is behind another only once per second."""
        if Tab._in_front is not self:
            Tab._in_front = self
            self._page.bring_to_front()
        return self._page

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
        """Waits until the server has answered, the page is drawn, and no job is showing."""
        self.page.wait_for_function(_IS_IDLE, arg={}, polling=35, timeout=180_000)
        assert not self.page.get_by_test_id("stException").count()
        return self

    @contextmanager
    def expect_rerun(self):
        """For an action that reaches the server only after a delay."""
        before = self.page.evaluate("socket.reruns")
        yield
        self.page.wait_for_function("before => socket.reruns > before", arg=before, polling=20)

    def clicks(self):
        """The number of real clicks since this was last called."""
        return self.page.evaluate("() => [window.clicks ?? 0, window.clicks = 0][0]")

    def printed(self):
        """The text of the next page that is sent to the printer."""
        self.page.wait_for_function("window.printed")
        return self.page.evaluate("() => [window.printed, window.printed = ''][0]")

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

    def plan_as_what_if(self):
        """Plans an upload as a what-if, which leaves the app without a set-up."""
        return self.tick("Plan as a what-if only").click("Plan routes")

    def shorten_studies(self, seconds=0.3):
        self.click("Assumptions").fill("Time limit per run (s)", seconds)
        self.page.keyboard.press("Escape")
        return self.settle()

    def choose(self, label, option):
        box = self.page.get_by_role("combobox", name=re.compile(rf"{re.escape(label)}$")).first
        # A scroll that ends after the click would close the list again.
        box.scroll_into_view_if_needed()
        self.page.wait_for_timeout(150)
        box.click()
        if label == "Scenario":  # a long list draws only the options in sight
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
        with self.expect_rerun():
            self.page.locator("input[type=file]").last.set_input_files(chosen)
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
        self.page.wait_for_timeout(250)  # the grid reports an edit after 150 ms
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
