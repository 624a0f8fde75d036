"""Where a plan is fragile: the stops that run late, and the routes that overflow."""

import plotly.graph_objects as go

from ..model import Plan
from ..studies.robustness import RouteRisk
from .charts import ranked_bars
from .style import looks

_MOST_BARS = 10


def late_chart(plan: Plan, risks: list[RouteRisk]) -> go.Figure:
    """The stops that most often miss their windows or ride limits."""
    look = looks(plan)
    stops = [
        (1 - share, risk, call.subject_with_id)
        for risk in risks
        for call, share in zip(risk.calls, risk.on_time, strict=True)
        if share < 1
    ]
    worst = sorted(stops, key=lambda stop: -stop[0])[:_MOST_BARS]
    return ranked_bars(
        [name for _, _, name in worst],
        [100 * late for late, _, _ in worst],
        [f"{late:.1%} ({risk.name[:20]})" for late, risk, _ in worst],
        [look[risk.vehicle].colour for _, risk, _ in worst],
        "Days on which the stop is late (%)",
    )


def overflow_chart(plan: Plan, risks: list[RouteRisk]) -> go.Figure:
    worst, look = sorted(risks, key=lambda risk: -risk.overflow)[:_MOST_BARS], looks(plan)
    return ranked_bars(
        [risk.name for risk in worst],
        [100 * risk.overflow for risk in worst],
        [f"{risk.overflow:.0%}" for risk in worst],
        [look[risk.vehicle].colour for risk in worst],
        "Days on which the load does not fit (%)",
    )
