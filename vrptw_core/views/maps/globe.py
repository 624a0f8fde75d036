"""The Folium map. All that it shows travels as data to drawing.js, which sets text as text."""

import base64
import json
import math
import os
from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from typing import Any

import folium
from branca.element import Element, MacroElement
from jinja2 import Template

from ...files.exports.rows import Rows
from ...model import Order, Place, Plan, Scenario, Stop
from ...model.units import Units, counted
from ...travel.roads import road_shapes
from ..style import ACCENT, ALERT, looks
from .backdrop import Box, backdrop

TILES_VARIABLE, CREDIT_VARIABLE = "VRPTW_TILES", "VRPTW_TILES_CREDIT"
_OPENSTREETMAP = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
_WORLD = [(-45.0, -120.0), (60.0, 140.0)]


def plan_map(
    plan: Plan, *, focus: str | None = None, dark: bool = False, tiles: bool = True
) -> folium.Map:
    """`focus` is a vehicle whose route is zoomed to, while the others fade."""
    table, look, shapes = Rows(plan), looks(plan), road_shapes(plan)
    routes: list[dict[str, Any]] = [
        {
            "name": route.vehicle,
            "about": (
                f"{counted(route.totals.stops, 'stop')}, "
                f"{table.units.distance(route.totals.distance)}"
            ),
            "colour": look[route.vehicle].colour,
            "ink": look[route.vehicle].ink,
            "dash": look[route.vehicle].dash_array,
            "faded": focus not in (None, route.vehicle),
            "legs": table.legs(route, shapes),
            "stops": [
                _marker(
                    order,
                    str(number),
                    f"{route.vehicle}, stop {number}",
                    *_visit(table.units, stop),
                    *_about(table.units, order),
                )
                for number, stop in table.numbered(route)
                if isinstance(order := table.place(stop), Order)
            ],
        }
        for route in plan.routes
    ]
    lost = [
        _marker(table.places[o.id], "!", "Not served", o.detail, o.remedy) for o in plan.unserved
    ]
    shown = [
        point for route in routes if not route["faded"] for leg in route["legs"] for point in leg
    ]
    shown += [] if focus else _points(plan.scenario.places)
    others = {"colour": ALERT, "ink": "#fff", "stops": lost, "legs": [], "faded": bool(focus)}
    return _map(
        plan.scenario,
        [*routes, others],
        shown,
        dark=dark,
        tiles=tiles,
    )


def places_map(scenario: Scenario, *, dark: bool = False, pin_clicks: bool = False) -> folium.Map:
    units = Units(scenario)
    located = (order for order in scenario.orders if order.lat is not None)
    stops = [
        _marker(o, "", "; ".join(map(units.window, o.windows)), *_about(units, o)) for o in located
    ]
    return _map(
        scenario,
        [{"colour": ACCENT, "ink": "#fff", "stops": stops, "legs": []}],
        [],
        dark=dark,
        tiles=True,
        pin_clicks=pin_clicks,
    )


def _marker(place: Place, text: str, *lines: str) -> list[object]:
    return [place.lat, place.lon, text, place.label, *filter(None, lines)]


def _visit(units: Units, stop: Stop) -> list[str]:
    late = f", {units.span(stop.late_min)} late" if stop.late_min else ""
    return [
        f"Served {units.clock(stop.start)}–{units.clock(stop.departure)}{late}",
        f"Window {units.window(stop.window)}",
    ]


def _about(units: Units, order: Order) -> list[str]:
    return [*units.quantities(order), order.address, order.notes]


def _map(
    scenario: Scenario,
    layers: list[dict[str, Any]],
    shown: Sequence[tuple[float, float]],
    *,
    dark: bool,
    tiles: bool,
    pin_clicks: bool = False,
) -> folium.Map:
    everything = _points(scenario.places) or _WORLD
    url = os.environ.get(TILES_VARIABLE, _OPENSTREETMAP) if tiles else ""
    credit = os.environ.get(CREDIT_VARIABLE, "© OpenStreetMap contributors")
    view = folium.Map(location=everything[0], tiles=None, zoom_snap=0.25)
    view.default_js, view.default_css = _libraries()
    data = {
        **backdrop(_surroundings(everything)),
        "layers": layers,
        "depots": [
            _marker(depot, "", "Depot") for depot in scenario.depots if depot.lat is not None
        ],
        "view": _corners(shown or everything),
        "tiles": url if url != "none" else "",
        "credit": credit if (url and url != "none") or scenario.travel.roads else "",
        "dark": dark,
        "pinClicks": pin_clicks,
    }
    _Drawing(data).add_to(view)
    return view


def _points(places: Sequence[Place]) -> list[tuple[float, float]]:
    return [(p.lat, p.lon) for p in places if p.lat is not None and p.lon is not None]


def _corners(points: Sequence[tuple[float, float]]) -> Box:
    lats, lons = zip(*points, strict=True)
    return min(lats), min(lons), max(lats), max(lons)


def _surroundings(points: Sequence[tuple[float, float]]) -> Box:
    south, west, north, east = _corners(points)
    margin = max(north - south, east - west, 0.1) * 2.5
    low, high = (south - margin, west - margin), (north + margin, east + margin)
    rounded = (*(math.floor(v * 10) / 10 for v in low), *(math.ceil(v * 10) / 10 for v in high))
    return max(rounded[0], -85), rounded[1], min(rounded[2], 85), rounded[3]


@cache
def _libraries() -> tuple[list[tuple[str, str]], list[tuple[str, str]]]:
    def inline(package: str, name: str) -> tuple[str, str]:
        content = base64.b64encode(files(package).joinpath(name).read_bytes()).decode()
        return name, f"data:text/{'css' if name.endswith('css') else 'javascript'};base64,{content}"

    leaflet = "xstatic.pkg.leaflet"
    scripts = [inline(leaflet, "data/leaflet.js"), inline(__package__, "drawing.js")]
    return scripts, [inline(leaflet, "data/leaflet.css"), inline(__package__, "drawing.css")]


class _Drawing(MacroElement):
    """Folium runs its output through Jinja again, so the data goes as Base64."""

    _template = Template(
        "{% macro script(this, kwargs) %}"
        'drawPlan({{ this._parent.get_name() }}, JSON.parse(atob("{{ this.data }}")));'
        "{% endmacro %}"
    )

    def __init__(self, data: dict[str, Any]) -> None:
        super().__init__()
        self.data = base64.b64encode(json.dumps(data, separators=(",", ":")).encode()).decode()

    def render(self, **_: Any) -> str:
        # Folium would compile the script, data and all, as a template: slow for a large plan.
        script = Element("{{ this.text }}")
        vars(script)["text"] = self._template.module.script(self, {})
        self.get_root().script.add_child(script, name=self.get_name())  # type: ignore[attr-defined]
        return ""
