"""What all maps and charts share: a style for each vehicle, and the escaping of users' text."""

import html
from dataclasses import dataclass
from itertools import accumulate
from unicodedata import east_asian_width

import plotly.graph_objects as go

from ..model import Plan

# Petroff's (2021) ten colours, which stay apart under every common kind of colour blindness.
COLOURS = (
    *("#3f90da", "#ffa90e", "#bd1f01", "#832db6", "#94a4a2"),
    *("#e76300", "#a96b59", "#92dadd", "#717581", "#b9ac70"),
)
# With four kinds of line, forty vehicles all look different.
_LINES = (("solid", ""), ("dash", "9 7"), ("dot", "1 7"), ("dashdot", "12 6 1 6"))
# The shapes of markers, each as a class in drawing.css and as a Plotly symbol.
_SHAPES = (("round", "circle"), ("square", "square"), ("leaf", "diamond"), ("shield", "hexagon"))
# The index of each colour's shape. The most similar colours get different shapes.
_SHAPE_BY_COLOUR = (0, 1, 2, 3, 1, 0, 3, 2, 0, 2)
ACCENT, ALERT, QUIET, GOOD = "#2f7fc1", "#d6453d", "#8793a0", "#2a9d8f"
SKIPPED = "#55626e"
GRID = "rgba(135,147,160,0.22)"


@dataclass(frozen=True, kw_only=True)
class RouteStyle:
    colour: str
    dash: str
    dash_array: str
    shape: str
    symbol: str

    @property
    def ink(self) -> str:
        """The colour of text on this colour."""
        red, green, blue = bytes.fromhex(self.colour[1:])
        return "#111" if 0.299 * red + 0.587 * green + 0.114 * blue > 150 else "#fff"


def route_styles(plan: Plan) -> dict[str, RouteStyle]:
    """The style of each vehicle. It stays the same when other vehicles leave the plan."""
    places = {route.vehicle: plan.scenario.fleet_order(route.vehicle) for route in plan.routes}
    highest = dict(sorted(places.values()))
    # A large type reserves styles only for its vehicles in use. Otherwise the next type would
    # repeat its colours.
    sizes = [
        max(kind.count if kind.count and kind.count < len(COLOURS) else 0, len(kind.names))
        for kind in plan.scenario.vehicle_types
    ]
    first_indexes = [0, *accumulate(max(size, highest.get(at, 0)) for at, size in enumerate(sizes))]
    found = {}
    for vehicle, (kind, number) in places.items():
        index = first_indexes[kind] + number - 1
        lap, colour = divmod(index, len(COLOURS))
        dash, dash_array = _LINES[lap % len(_LINES)]
        shape, symbol = _SHAPES[(_SHAPE_BY_COLOUR[colour] + lap) % len(_SHAPES)]
        found[vehicle] = RouteStyle(
            colour=COLOURS[colour],
            dash=dash,
            dash_array=dash_array,
            shape=shape,
            symbol=symbol,
        )
    return found


def escape_label(text: str, most: int = 80) -> str:
    """Shortens and escapes a label.

    Plotly would interpret HTML, and formulas between dollar signs.
    """
    short = text if len(text) <= most else f"{text[: most - 1]}…"
    return html.escape(short, quote=False).replace("$", "&#36;").replace("%{", "%&#123;")


def figure(height: int, *, x: str = "", y: str = "", legend: bool = False) -> go.Figure:
    """An empty chart with no background or text colour, so that it suits light and dark pages."""
    axis = {"gridcolor": GRID, "zerolinecolor": GRID, "automargin": True}
    return go.Figure(
        layout={
            "template": "none",
            "height": height,
            "margin": {"l": 10, "r": 16, "t": 42 if legend else 10, "b": 10},
            "paper_bgcolor": "rgba(0,0,0,0)",
            "plot_bgcolor": "rgba(0,0,0,0)",
            "showlegend": legend,
            "legend": {
                "orientation": "h",
                "x": 0,
                "y": 1,
                "yanchor": "bottom",
                "traceorder": "normal",
            },
            "xaxis": {**axis, "title": {"text": escape_label(x), "font": {"size": 13}}},
            "yaxis": {**axis, "title": {"text": escape_label(y), "font": {"size": 13}}},
        }
    )


def label_rows(chart: go.Figure, labels: list[str], most: int = 34) -> None:
    """Labels rows by index, top down, so that duplicate and numeric labels work."""
    chart.layout.yaxis.update(
        tickvals=list(range(len(labels))),
        ticktext=[f"{escape_label(label, most)} " for label in labels],
        range=[len(labels) - 0.4, -0.6],
        showgrid=False,
        zeroline=False,
        fixedrange=True,
    )
    # To find the margins itself, Plotly would draw every bar three times.
    widest = text_width([label[:most] for label in labels])
    chart.layout.margin.update(l=widest + 16, b=52 if chart.layout.xaxis.title.text else 42)
    chart.layout.xaxis.automargin = chart.layout.yaxis.automargin = False


def text_width(texts: list[str]) -> int:
    """A generous estimate of the width of the widest text, in pixels."""
    widths = (
        sum(13 if east_asian_width(c) in "WF" else 9.5 if c.isupper() else 6.8 for c in text)
        for text in texts
    )
    return round(max(widths, default=0))
