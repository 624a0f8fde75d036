"""Charts of a traffic model's delays, and of how well a fitted model matches its trips."""

import plotly.graph_objects as go

from ..evaluation.drives import drive
from ..model import DelayFormula, Scenario, Traffic
from ..model.clock import DAY
from ..model.units import Units
from ..travel.fitting import Fit
from .style import ACCENT, ALERT, COLOURS, QUIET, figure
from .timeline import clock_axis


def delay_chart(traffic: Traffic, speed_kmh: float) -> go.Figure:
    chart = figure(300, x="Departure", y="Delay (min)", legend=True)
    first, last = (
        (traffic.fitted_from, traffic.fitted_until)
        if isinstance(traffic, DelayFormula)
        else (0, DAY)
    )
    times = [first + (last - first) * step / 96 for step in range(96)]
    for km, colour in zip((10, 25, 50, 100), COLOURS, strict=False):
        leg = drive(traffic.replace(worst_case=False), km=km, minutes=60 * km / speed_kmh)
        delays = [leg.arrival(time) - time - leg.free_flow for time in times]
        delays = [max(delays)] * len(times) if traffic.worst_case else delays
        chart.add_scatter(name=f"{km} km", x=times, y=delays, line_color=colour, hoverinfo="y+name")
    clock_axis(chart, Units(Scenario()), first, last)
    return chart.update_yaxes(rangemode="tozero")


def fit_chart(fit: Fit) -> go.Figure:
    chart = figure(340, x="Fitted delay (min)", y="Observed delay (min)", legend=True)
    for name, chosen, marker in (
        ("Trips", ~fit.is_outlier, {"color": ACCENT, "size": 5, "opacity": 0.55}),
        ("Dropped outliers", fit.is_outlier, {"color": ALERT, "size": 7, "symbol": "x"}),
    ):
        chart.add_scatter(
            name=name, x=fit.fitted[chosen], y=fit.observed[chosen], mode="markers", marker=marker
        )
    ends = [0, fit.fitted.max()]
    return chart.add_scatter(
        name="Perfect fit", x=ends, y=ends, mode="lines", line={"color": QUIET, "dash": "dash"}
    )
