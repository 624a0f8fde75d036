"""How quickly the planning board answers, in a real browser that shares the server's cores."""

import datetime
from random import Random
from statistics import median
from time import perf_counter

from tests.browser.board import Board, centre
from vrptw_core import evaluate, solve
from vrptw_core.store import OrderBook, day_key

from .browser import dashboard
from .scale import city

_DRAGS, _LONGEST_PAUSE_MS = 20, 2000
# Notes when the pointer goes down or up, and when a frame that shows the result has been painted.
_STOPWATCH = """board => {
  const times = window.times = {}, map = board.querySelector("iframe").contentWindow;
  for (const page of [window, map]) {
    for (const type of ["pointerdown", "pointerup"]) {
      page.addEventListener(type, () => times[type] = performance.now(), true);
    }
  }
  window.painted = (isShown) => new Promise((resolve) => {
    const look = () => isShown(board)
      ? requestAnimationFrame(() => setTimeout(() => resolve(performance.now())))
      : setTimeout(look, 4);
    look();
  });
}"""
_EXPECT_PRICES = """() => {
  window.shown = painted((board) => board.querySelector(".lane .verdict"));
}"""
_ZOOM_IN = """(frame, point) => {
  frame.contentWindow.planDrawing.map.setView(point, 12, { animate: false });
}"""
_EXPECT_REDRAW = """() => {
  const before = document.querySelector(".board").dataset.stamp;
  window.shown = painted((board) =>
    board.dataset.stamp !== before && !board.querySelector(".figure[aria-busy]"));
}"""
_SINCE = "async (type) => (await window.shown - times[type]) / 1000"


def _timing(seconds: list[float]) -> str:
    return f"{median(seconds):.2f} s (slowest {max(seconds):.2f})"


def _drags(size: int, *, as_a_day: bool) -> str:
    """Each takes a random stop from the map to a route that is on the timeline's page."""
    with dashboard() as (app, tab, store):
        scenario, rng = city(size), Random(0)
        if as_a_day:
            date, book = (
                datetime.date.today() + datetime.timedelta(days=1),
                OrderBook(store.database),
            )
            book.set_setup(scenario)
            book.add([order.replace(date=date) for order in scenario.orders], scenario.dimensions)
        saved = store.open(day_key(date)) if as_a_day else store.create(scenario)
        assert saved
        routes = solve(scenario, seconds=size / 500).sequences
        store.add_plan(saved.id, evaluate(saved.scenario, routes))
        tab.open(app.url)  # so that the browser has the app's scripts
        began = perf_counter()
        tab.page.goto(f"{app.url}/?scenario={saved.id}")
        tab.map().locator("path.route").first.wait_for(state="attached")
        opening = perf_counter() - began
        board = Board(app, tab)
        board.root.evaluate(_STOPWATCH)
        prices, drops = [], []
        for number, route in enumerate(rng.sample(routes[8:], _DRAGS)):
            name = rng.choice(route.visits).order
            if size > 1500:  # then a dot is dragged only after zooming in
                board.frame.evaluate(
                    _ZOOM_IN,
                    next(order.spot for order in scenario.orders if order.id == name),
                )
            start, end = board.marker(name), centre(board.route(f"van-{number % 5 + 1}").first)
            tab.page.mouse.move(*start, steps=20)
            tab.page.evaluate(_EXPECT_PRICES)
            board.down(start).over((start[0] + 8, start[1]))
            prices.append(tab.page.evaluate(_SINCE, "pointerdown"))
            board.over(end).ghost.locator(".verdict").wait_for()
            tab.page.evaluate(_EXPECT_REDRAW)
            board.up()
            drops.append(tab.page.evaluate(_SINCE, "pointerup"))
            tab.page.wait_for_timeout(rng.uniform(0, _LONGEST_PAUSE_MS))
        board.ready()
        began = perf_counter()
        board.find(str(size // 2)).root.locator(".offer").first.wait_for()
        finding = perf_counter() - began
    return (
        f"costs of a drag {_timing(prices)}, a drop redrawn {_timing(drops)}, "
        f"an order found and priced {finding:.2f} s, the page opened {opening:.1f} s"
    )


def board_1000() -> str:
    return _drags(1000, as_a_day=False)


def board_1000_day() -> str:
    """A day's orders are rows of the order book, which take longer to save."""
    return _drags(1000, as_a_day=True)


def board_5000() -> str:
    return _drags(5000, as_a_day=False)


ALL = (board_1000, board_1000_day, board_5000)
