"""The Folium map. Its content goes to drawing.js as data, so users' text is never read as HTML."""

import base64
import json
import math
import os
from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from itertools import chain
from typing import Any

import folium
from branca.element import Element, MacroElement
from jinja2 import Template

from ...files.exports.rows import Rows
from ...model import Place, Plan, Scenario
from ...model.attribution import OSM_CREDIT_LINK
from ...travel.roads import road_shapes
from ..scripts import join_modules
from ..style import route_styles
from .backdrop import Box, backdrop
from .layers import Layer, dots, marker, place_layers, route_layers, unserved_layers
from .shading import Shading

TILES_VARIABLE, CREDIT_VARIABLE = "VRPTW_TILES", "VRPTW_TILES_CREDIT"
_OPENSTREETMAP = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
_CONTROLS = ("zoom_control", "scroll_wheel_zoom", "double_click_zoom", "dragging")
_WORLD = [(-45.0, -120.0), (60.0, 140.0)]


def plan_map(
    plan: Plan,
    *,
    dark: bool = False,
    for_print: bool = False,
    numbered: bool = True,
    beside: Sequence[Plan] = (),
) -> folium.Map:
    """The view also covers the plans in `beside`, so that maps side by side have the same scale."""
    table, style, shapes = Rows(plan), route_styles(plan), road_shapes(plan)
    routes = [route_layers(table, route, style[route.vehicle], shapes) for route in plan.routes]
    layers = [*chain(*routes), *unserved_layers(table)]
    legs = (leg for layer in layers for leg in layer["legs"])
    places = [place for each in (plan, *beside) for place in each.scenario.places]
    shown = [*chain(*legs), *_points(places)]
    return _map(plan.scenario, layers, shown, dark=dark, for_print=for_print, onlyDots=not numbered)


def places_map(scenario: Scenario, *, dark: bool = False, pin_clicks: bool = False) -> folium.Map:
    return _map(scenario, place_layers(scenario), [], dark=dark, pinClicks=pin_clicks)


def cost_map(shading: Shading, *, dark: bool = False, for_print: bool = False) -> folium.Map:
    scenario, spots = (
        shading.scenario,
        [spot for spot in shading.spots if spot.place.lat is not None],
    )
    circles = [[s.colour, s.radius, marker(s.place, "", s.place.label, s.about)] for s in spots]
    best = [marker(site, "★", site.label, "The best site") for site in shading.best]
    return _map(
        scenario,
        dots(shading.orders),
        _points([*scenario.places, *(spot.place for spot in spots)]),
        dark=dark,
        for_print=for_print,
        shading={"title": shading.title, "key": shading.key, "circles": circles, "best": best},
    )


def _map(
    scenario: Scenario,
    layers: list[Layer],
    shown: Sequence[tuple[float, float]],
    *,
    dark: bool,
    for_print: bool = False,
    **more: object,
) -> folium.Map:
    """A map for printing has no tiles and no buttons, and cannot be moved."""
    everything = _points(scenario.places) or _WORLD
    tiles = os.environ.get(TILES_VARIABLE, _OPENSTREETMAP)
    if for_print or tiles == "none":
        tiles = ""
    controls: dict[str, Any] = dict.fromkeys(_CONTROLS, not for_print)
    view = folium.Map(location=everything[0], tiles=None, zoom_snap=0.25, **controls)
    view.default_js, view.default_css = _libraries()
    data = {
        **backdrop(_surroundings(everything)),
        "layers": [layer for layer in layers if layer["stops"]],
        "depots": [
            marker(depot, "", depot.label, "Depot")
            for depot in scenario.depots
            if depot.lat is not None
        ],
        "view": _corners(shown or everything),
        "tiles": tiles,
        "credits": _credits(scenario, tiles),
        "dark": dark,
        **more,
    }
    _Drawing(data).add_to(view)
    return view


def _credits(scenario: Scenario, tiles: str) -> list[str]:
    """As HTML. Tiles count as OpenStreetMap's unless the operator set both a URL and a credit."""
    own = os.environ.get(CREDIT_VARIABLE, "") if tiles else ""
    has_osm_tiles = tiles == _OPENSTREETMAP or (tiles and not own)
    osm = OSM_CREDIT_LINK if has_osm_tiles or scenario.travel.roads else ""
    return [credit for credit in (osm, own) if credit]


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
    def inline(name: str, content: bytes) -> tuple[str, str]:
        kind = "css" if name.endswith("css") else "javascript"
        return name, f"data:text/{kind};charset=utf-8;base64,{base64.b64encode(content).decode()}"

    leaflet, own = files("xstatic.pkg.leaflet") / "data", files(__package__)
    # The braces give the script its own scope, so its names cannot clash with the page's.
    drawing = f"'use strict'; {{{join_modules(__package__, 'drawing.js')}}}".encode()
    scripts = {"leaflet.js": (leaflet / "leaflet.js").read_bytes(), "drawing.js": drawing}
    styles = {"leaflet.css": leaflet, "drawing.css": own}
    return (
        [inline(name, content) for name, content in scripts.items()],
        [inline(name, (folder / name).read_bytes()) for name, folder in styles.items()],
    )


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
