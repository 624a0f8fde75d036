"""An x-y plot, for scenarios that have x and y coordinates or only a travel matrix."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import plotly.graph_objects as go

from ...files.exports.rows import Rows
from ...model import Place, Plan, RoutePlan, Scenario
from ..style import ACCENT, ALERT, QUIET, SKIPPED, RouteStyle, escape_label, figure, route_styles
from .shading import BEST, Shading

_MAX_NUMBERS = 130
_HOME = {"symbol": "pentagon", "size": 16}


def positions(scenario: Scenario) -> dict[str, tuple[float, float]]:
    """The x and y of each place.

    With only a matrix, they are chosen to approximate the distances.
    """
    matrix = scenario.travel.matrix
    if matrix is None or scenario.on_plane:
        return {p.id: (p.x, p.y) for p in scenario.places if p.x is not None and p.y is not None}
    km = np.array(matrix.km, float)
    km = np.nan_to_num(np.fmin(km, km.T), nan=np.nanmax(km)) ** 2
    values, vectors = np.linalg.eigh((km.mean(0) + km.mean(1)[:, None] - km - km.mean()) / 2)
    points = np.pad(vectors * np.sqrt(values.clip(0)), ((0, 0), (1, 0)))[:, :-3:-1]
    rows = {name: (x, y) for name, (x, y) in zip(matrix.ids, points.tolist(), strict=True)}
    named = zip(scenario.places, scenario.matrix_ids, strict=True)
    return {place.id: rows[name] for place, name in named if name in rows}


def plane_plot(
    scenario: Scenario, plan: Plan | None = None, *, height: int = 460, numbered: bool = True
) -> go.Figure:
    plot = _Plot(positions(scenario), figure(height))
    if plan:
        table, style = Rows(plan), route_styles(plan)
        in_detail = numbered and plan.totals.stops <= _MAX_NUMBERS
        for route in plan.routes:
            plot.route(table, route, style[route.vehicle], in_detail)
        missed = [table.places[order.id] for order in plan.missed]
        plot.places(missed, "(not served)", marker={"color": ALERT, "symbol": "x", "size": 10})
        skipped = [table.places[order.id] for order in plan.skipped]
        ring = {"color": QUIET, "symbol": "circle-open", "size": 9}
        plot.places(skipped, "(optional, skipped)", marker=ring)
    else:
        plot.places(scenario.orders, marker={"color": ACCENT, "size": 7})
        origins = [order.origin_place for order in scenario.orders]
        square = {"color": ACCENT, "symbol": "square-open", "size": 8}
        plot.places([place for place in origins if place], "(collection)", marker=square)
        homes = [p for k in scenario.vehicle_types for p in (k.start_place, k.end_place) if p]
        plot.places(homes, marker={"color": ACCENT, **_HOME})
    return plot.finished(scenario)


def cost_plot(shading: Shading, *, height: int = 460) -> go.Figure:
    scenario = shading.scenario
    own = {s.place.id: (s.place.x, s.place.y or 0) for s in shading.spots if s.place.x is not None}
    plot = _Plot(positions(scenario) | own, figure(height, legend=True))
    for colour, label in shading.key:
        spots = [s for s in shading.spots if s.colour == colour and s.place.id in plot.at]
        plot.chart.add_scatter(
            name=escape_label(label),
            x=[plot.at[spot.place.id][0] for spot in spots],
            y=[plot.at[spot.place.id][1] for spot in spots],
            mode="markers",
            marker={"color": colour, "size": [2 * spot.radius for spot in spots], "opacity": 0.9},
            hoverinfo="text",
            hovertext=[escape_label(f"{spot.place.label}: {spot.about}") for spot in spots],
        )
    plot.places(shading.orders, marker={"color": SKIPPED, "size": 4})
    plot.places(
        shading.best, "(the best site)", marker={"color": BEST, "symbol": "star", "size": 18}
    )
    legend = {
        "title": {"text": escape_label(shading.title), "side": "top"},
        "itemsizing": "constant",
    }
    return plot.finished(scenario).update_layout(legend=legend)


@dataclass(frozen=True)
class _Plot:
    at: dict[str, tuple[float, float]]
    chart: go.Figure

    def places(self, places: Sequence[Place], about: str = "", **style: object) -> None:
        if known := [place for place in places if place.id in self.at]:
            self.chart.add_scatter(
                x=[self.at[place.id][0] for place in known],
                y=[self.at[place.id][1] for place in known],
                hovertext=[escape_label(f"{place.label} {about}") for place in known],
                **{"hoverinfo": "text", "mode": "markers", "showlegend": False, **style},
            )

    def finished(self, scenario: Scenario) -> go.Figure:
        """Returns the chart, with the depots drawn on top."""
        edge = {"color": QUIET, "width": 1}
        depot = {"color": "#17212b", "symbol": "square", "size": 20, "line": edge}
        letter: dict[str, Any] = {
            "mode": "markers+text",
            "text": "D",
            "textfont": {"color": "#fff"},
        }
        self.places(scenario.depots, "(depot)", marker=depot, **letter)
        self.chart.update_xaxes(visible=scenario.on_plane, zeroline=False, constrain="domain")
        return self.chart.update_yaxes(visible=scenario.on_plane, zeroline=False, scaleanchor="x")

    def route(self, table: Rows, route: RoutePlan, style: RouteStyle, in_detail: bool) -> None:
        name, calls = table.names[route.vehicle], table.calls(route)
        # The planning board fades and hides a route by its group.
        common: dict[str, Any] = {"name": escape_label(name), "legendgroup": route.vehicle}
        arrows = {"symbol": "arrow", "angleref": "previous", "size": 10, "standoff": 9}
        self.places(
            [call.place for call in calls if call.place],
            mode="lines+markers" if in_detail else "lines",
            line={"color": style.colour, "dash": style.dash, "width": 2 if in_detail else 1.3},
            marker={"color": style.colour, **arrows},
            hoverinfo="skip",
            **common,
        )
        solid: dict[str, object] = {"color": style.colour, "symbol": style.symbol}
        hollow = {"color": "#fff", "symbol": "square", "line": {"color": style.colour, "width": 2}}
        for kind, about, marker, ink in (
            ("order", name, solid, style.ink),
            ("collect", f"{name} collects", hollow, "#111"),
        ):
            chosen = [call for call in calls if call.stop.kind == kind]
            self.places(
                [call.place for call in chosen if call.place],
                f"({about})",
                mode="markers+text" if in_detail else "markers",
                text=[call.number for call in chosen],
                textfont={"color": ink, "size": 10},
                marker={"size": 17 if in_detail else 5, **marker},
                **common,
            )
        homes = [c.place for c in calls if c.place and c.stop.kind in ("start", "end")]
        self.places(homes, f"({name})", marker={"color": style.colour, **_HOME}, **common)
