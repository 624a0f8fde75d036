"""A plain plot, for scenarios with x and y or with nothing but a matrix."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from ...model import Place, Plan, Scenario
from ..style import ACCENT, ALERT, QUIET, figure, literal, looks

_MOST_NUMBERS = 130


def positions(scenario: Scenario) -> dict[str, tuple[float, float]]:
    """With only a matrix, places are laid out to keep their distances as nearly as a plane can."""
    matrix = scenario.travel.matrix
    if matrix is None or scenario.on_plane:
        return {p.id: (p.x, p.y) for p in scenario.places if p.x is not None and p.y is not None}
    km = np.array(matrix.km, float)
    km = np.nan_to_num(np.fmin(km, km.T), nan=np.nanmax(km)) ** 2
    values, vectors = np.linalg.eigh((km.mean(0) + km.mean(1)[:, None] - km - km.mean()) / 2)
    points = np.pad(vectors * np.sqrt(values.clip(0)), ((0, 0), (1, 0)))[:, :-3:-1]
    return {name: (x, y) for name, (x, y) in zip(matrix.ids, points.tolist(), strict=True)}


def plane_plot(
    scenario: Scenario, plan: Plan | None = None, *, focus: str | None = None, height: int = 460
) -> go.Figure:
    at, chart = positions(scenario), figure(height)
    places = {place.id: place for place in scenario.places}

    def draw(these: Sequence[Place], about: str = "", **style: object) -> None:
        known = [place for place in these if place.id in at]
        chart.add_scatter(
            x=[at[place.id][0] for place in known],
            y=[at[place.id][1] for place in known],
            hovertext=[literal(f"{place.label} {about}") for place in known],
            **{"hoverinfo": "text", "mode": "markers", **style},
        )

    styles = looks(plan) if plan else {}
    for route in plan.routes if plan else ():
        assert plan
        look, is_faded = styles[route.vehicle], focus not in (None, route.vehicle)
        in_full = not is_faded and (bool(focus) or plan.totals.stops <= _MOST_NUMBERS)
        common: dict[str, Any] = {
            "opacity": 0.18 if is_faded else 1,
            "name": literal(route.vehicle),
        }
        line = {"color": look.colour, "dash": look.dash, "width": 2 if in_full else 1.3}
        arrows = {
            "symbol": "arrow",
            "angleref": "previous",
            "size": 10,
            "standoff": 9,
            "color": look.colour,
        }
        passed = [places[stop.id] for stop in route.stops if stop.kind != "break"]
        draw(
            passed,
            mode="lines+markers" if in_full else "lines",
            line=line,
            marker=arrows,
            hoverinfo="skip",
            **common,
        )
        draw(
            [places[visit.order] for visit in route.route.visits],
            f"({route.vehicle})",
            mode="markers+text" if in_full else "markers",
            text=list(range(1, route.totals.stops + 1)),
            textfont={"color": look.ink, "size": 10},
            marker={"color": look.colour, "size": 17 if in_full else 5},
            **common,
        )
    if plan:
        lost = [places[order.id] for order in plan.unserved]
        draw(lost, "(not served)", marker={"color": ALERT, "symbol": "x", "size": 10})
    else:
        draw(scenario.orders, marker={"color": ACCENT, "size": 7})
    depot = {
        "color": "#17212b",
        "symbol": "square",
        "size": 20,
        "line": {"color": QUIET, "width": 1},
    }
    draw(
        scenario.depots,
        "(depot)",
        mode="markers+text",
        text="D",
        textfont={"color": "#fff"},
        marker=depot,
    )
    chart.update_xaxes(visible=scenario.on_plane, zeroline=False, constrain="domain")
    chart.update_yaxes(visible=scenario.on_plane, zeroline=False, scaleanchor="x")
    return chart
