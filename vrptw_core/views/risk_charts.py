"""Charts of a plan's risks: the stops that are often late, and the routes often overloaded."""

import plotly.graph_objects as go

from ..studies.robustness import RouteRisk
from .charts import ranked_bars
from .style import route_styles

_MAX_BARS = 10


def _colour(risk: RouteRisk) -> str:
    return route_styles(risk.plan)[risk.vehicle].colour


def late_chart(risks: list[RouteRisk]) -> go.Figure:
    """The stops that most often miss their windows or ride limits."""
    stops = [
        (1 - share, risk, call.subject_with_id)
        for risk in risks
        for call, share in zip(risk.calls, risk.on_time, strict=True)
        if share < 1
    ]
    worst = sorted(stops, key=lambda stop: -stop[0])[:_MAX_BARS]
    return ranked_bars(
        [name for _, _, name in worst],
        [100 * late for late, _, _ in worst],
        [f"{late:.1%} ({risk.name[:32]})" for late, risk, _ in worst],
        [_colour(risk) for _, risk, _ in worst],
        "Days on which the stop is late (%)",
    )


def overflow_chart(risks: list[RouteRisk]) -> go.Figure:
    worst = sorted((risk for risk in risks if risk.overflow), key=lambda risk: -risk.overflow)[
        :_MAX_BARS
    ]
    return ranked_bars(
        [risk.name for risk in worst],
        [100 * risk.overflow for risk in worst],
        [f"{risk.overflow:.1%}" for risk in worst],
        list(map(_colour, worst)),
        "Days on which the load does not fit (%)",
    )
