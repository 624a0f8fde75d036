"""The planning board, operated with real mouse, touch and key events."""

from itertools import pairwise
from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import expect

from vrptw_core import evaluate
from vrptw_core.store import Database, Scenarios

# Where the marker of the order with this name is drawn, in the page.
_MARKER = """(frame, name) => {
  const spot = frame.contentWindow.planDrawing.spots
    .find((each) => each.entries.some(({ marker }) => marker[3].split("; ").includes(name)));
  const { left, top } = frame.getBoundingClientRect();
  return [left + spot.x, top + spot.y];
}"""
_VIEW = """frame => {
  const { map } = frame.contentWindow.planDrawing, { top, height } = frame.getBoundingClientRect();
  frame.contentWindow.loadedAt ??= Math.random();
  return [frame.contentWindow.loadedAt, map.getBounds().toBBoxString(), top, height];
}"""


def centre(locator, across=0.5, down=0.5):
    box = locator.bounding_box()
    return box["x"] + across * box["width"], box["y"] + down * box["height"]


def path(points, steps=4):
    for (x, y), (to_x, to_y) in pairwise(points):
        for step in range(1, steps + 1):
            yield x + (to_x - x) * step / steps, y + (to_y - y) * step / steps


class Board:
    def __init__(self, app, tab, *, by_touch=False):
        self.app, self.tab = app, tab
        self.root = tab.page.locator(".board")
        self.frame, self.card = self.root.locator("iframe"), self.root.locator(".card")
        self.message, self.ghost = self.root.get_by_role("status"), self.root.locator(".ghost")
        self.touch = tab.context.new_cdp_session(tab.page) if by_touch else None
        self.ready()

    @property
    def page(self):
        return self.tab.page

    def ready(self):
        self.tab.settle()
        expect(self.root.locator(".figure.js-plotly-plot:not([aria-busy])")).to_be_attached()
        if self.frame.count():
            expect(self.tab.map().locator(".depot").first).to_be_attached()
        return self

    def reload(self):
        self.page.reload()
        expect(self.root).to_be_visible()
        return self.ready()

    @property
    def saved(self):
        [key] = parse_qs(urlsplit(self.page.url).query)["scenario"]
        stored = Scenarios(Database(self.app.folder / "planner.db")).current_plan(key)
        return evaluate(stored.scenario, stored.routes)

    def routes(self):
        """As saved: the ids of each driver's orders, joined."""
        return {r.name: "".join(v.order for v in r.route.visits) for r in self.saved.routes}

    def view(self):
        """Equal for as long as the map has neither moved nor been loaded again."""
        return self.frame.evaluate(_VIEW)

    def marker(self, name):
        return tuple(self.frame.evaluate(_MARKER, name))

    def route(self, name):
        return self.root.locator(".heading", has_text=name).locator(".row")

    def entry(self, text):
        return self.root.locator(".entry", has_text=text)

    def listed(self, driver):
        """The stops that the list shows for this driver."""
        if self.route(driver).get_attribute("aria-expanded") != "true":
            self.route(driver).click()
        return self.root.locator(".routes .entry .title").all_inner_texts()

    def find(self, text):
        self.root.get_by_label("Find an order").fill(text)
        self.page.keyboard.press("Enter")
        expect(self.card).to_be_visible()
        return self

    def offer(self, driver):
        return self.root.locator(".offer", has_text=driver)

    def press(self, name):
        """A button that makes an edit."""
        self.root.get_by_role("button", name=name, exact=True).click()
        return self.done()

    def done(self):
        expect(self.root).not_to_have_attribute("aria-busy", "true")
        return self

    def says(self, text):
        expect(self.message).to_contain_text(text)
        return self

    def down(self, point):
        if self.touch:
            self.fingers("touchStart", point)
        else:
            self.page.mouse.move(*point)
            self.page.mouse.down()
        self.at = point
        return self

    def over(self, *points):
        for point in path([self.at, *points]):
            self.fingers("touchMove", point) if self.touch else self.page.mouse.move(*point)
        self.at = points[-1]
        return self

    def up(self):
        self.fingers("touchEnd") if self.touch else self.page.mouse.up()
        return self.done()

    def drag(self, start, end):
        return self.down(start).over(end).up()

    def lasso(self, *names):
        """Around these markers: with Shift, or after holding a finger still."""
        xs, ys = zip(*map(self.marker, names), strict=True)
        left, right, top, bottom = min(xs) - 22, max(xs) + 22, min(ys) - 18, max(ys) + 18
        if not self.touch:
            self.page.keyboard.down("Shift")
        self.down((left, top))
        if self.touch:
            self.says("Draw around")
        self.over((right, top), (right, bottom), (left, bottom), (left, top + 8)).up()
        self.page.keyboard.up("Shift")
        return self

    def fingers(self, kind, *points):
        fingers = [{"x": x, "y": y, "id": at} for at, (x, y) in enumerate(points)]
        self.touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
