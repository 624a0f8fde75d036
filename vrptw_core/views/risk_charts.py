"""Where a plan is fragile: the stops that run late, and the routes that overflow."""

import plotly.graph_objects as go

from ..model import Plan
from ..model.units import Units
from ..studies.robustness import RouteRisk
from .charts import ranked_bars
from .style import figure, literal, looks


def on_time_chart(plan: Plan, risks: list[RouteRisk]) -> go.Figure:
    chart = figure(320, x="Stop on its route", y="Days on time (%)", legend=len(risks) <= 12)
    look = looks(plan)
    names, units = {order.id: order.label for order in plan.scenario.orders}, Units(plan.scenario)
    for risk in risks:
        chart.add_scatter(
            name=literal(risk.vehicle, 24),
            x=list(range(1, len(risk.stops) + 1)),
            y=[100 * share for share in risk.on_time],
            mode="lines+markers",
            line={
                "color": look[risk.vehicle].colour,
                "dash": look[risk.vehicle].dash,
                "width": 1.5,
            },
            hovertext=[
                literal(f"{names[stop.id]}, {units.clock(stop.start)}") for stop in risk.stops
            ],
        )
    return chart.update_yaxes(range=[0, 104]).update_xaxes(tickformat="d")


def overflow_chart(plan: Plan, risks: list[RouteRisk]) -> go.Figure:
    worst, look = sorted(risks, key=lambda risk: -risk.overflow)[:12], looks(plan)
    return ranked_bars(
        [risk.vehicle for risk in worst],
        [100 * risk.overflow for risk in worst],
        [f"{risk.overflow:.0%}" for risk in worst],
        [look[risk.vehicle].colour for risk in worst],
        "Days on which the load does not fit (%)",
    )
