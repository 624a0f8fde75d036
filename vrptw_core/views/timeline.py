"""The timeline chart, with a row for each vehicle, or for each stop of one route."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import plotly.graph_objects as go

from ..files.exports.calls import Call
from ..files.exports.rows import Rows
from ..model import Plan, RoutePlan
from ..model.units import Units
from .spans import Span, spans
from .style import ALERT, GOOD, QUIET, RouteStyle, escape_label, figure, label_rows, route_styles

# Each activity's thickness and colour. None means the vehicle's own colour.
_ACTIVITIES: dict[str, tuple[float, str | None]] = {
    "Driving": (0.14, None),
    "Traffic delay": (0.26, "#5d6875"),
    "Waiting": (0.44, "rgba(135,147,160,0.15)"),
    "Parking": (0.26, "#e58fb5"),
    "Service": (0.44, None),
    "Collection": (0.44, "#fff"),
    "Turnaround": (0.44, "#c4b2e6"),
    "Break": (0.44, GOOD),
    "Late": (0.12, ALERT),
}
_PATTERNS = {
    "Waiting": {"shape": "/", "fgcolor": QUIET},
    "Break": {"shape": ".", "fgcolor": "#fff"},
}
_WINDOW_LANES = 4
_COMPACT_ROW = 20
# Beyond this many stops, windows and single legs would be a blur, and slow to draw.
_MAX_DETAILED_STOPS = 120


class _Bar(NamedTuple):
    row: float
    start: float
    length: float
    style: RouteStyle
    hover: str
    text: str


def timeline(
    plan: Plan,
    routes: Sequence[RoutePlan] | None = None,
    *,
    by_stop: bool = False,
    is_compact: bool = False,
) -> go.Figure:
    """`by_stop` gives each stop of a single route a row, with its window behind it.

    `is_compact` makes the rows low, and leaves out the windows that would lie between them.
    """
    routes, table, style = plan.routes if routes is None else routes, Rows(plan), route_styles(plan)
    labels = [table.names[route.vehicle] for route in routes]
    if by_stop:
        labels = [call.title for call in table.calls(routes[0])][1:]
    row_height = 26 if by_stop else 42 if len(labels) <= 12 else 30
    chart = figure(max(190, 100 + len(labels) * row_height), legend=True)
    first = min((route.stops[0].departure for route in routes), default=0)
    last = max((route.stops[-1].departure for route in routes), default=60)
    margin = (last - first) * 0.03 + 1
    is_crowded = not by_stop and sum(route.totals.stops for route in routes) > _MAX_DETAILED_STOPS
    is_dense = is_crowded or (is_compact and not by_stop)
    if not is_dense:
        _add_windows(chart, table, routes, last + margin, by_stop)

    bars: dict[str, list[_Bar]] = defaultdict(list)
    for row, route in enumerate(routes):
        calls = table.calls(route)
        for span in _simplified_spans(route) if is_crowded else spans(route):
            length = span.end - span.start
            is_service = span.activity in ("Service", "Collection")
            if length > 1e-6 or is_service:
                call = calls[span.stop]
                has_label = is_service and not by_stop and length > margin * 0.6
                bar = _Bar(
                    row=span.stop - 1 if by_stop else row if is_dense else row - 0.1,
                    start=span.start,
                    length=max(length, margin / 12) if is_service else length,
                    style=style[route.vehicle],
                    hover=_hover(table.units, span, call),
                    text=str(call.number) if has_label else "",
                )
                bars[span.activity].append(bar)
    thickness = 1.65 if is_compact else 1.3 if by_stop or is_crowded else 1
    for activity in _ACTIVITIES:
        if bars[activity]:
            _add_bars(chart, activity, bars[activity], thickness)
    if (progress := plan.scenario.progress) and first < progress.now < last:
        chart.add_vline(progress.now, line={"color": ALERT, "width": 1.5, "dash": "dot"})
    _add_legend(chart, style[routes[0].vehicle].colour if routes else QUIET)
    label_rows(chart, labels, 16 if is_compact and not by_stop else 34)
    clock_axis(chart, table.units, first - margin, last + margin)
    if is_compact:
        chart.update_xaxes(fixedrange=True, tickangle=0)
        margins = {"t": 0, "b": 20, "r": 12}
        height = 20 + _COMPACT_ROW * max(len(labels), 1)
        return chart.update_layout(height=height, margin=margins, showlegend=False)
    # On a phone the time labels are vertical, and those of later days are long.
    return chart.update_layout(margin_b=62 if last > 1440 else 42)


def _simplified_spans(route: RoutePlan) -> list[Span]:
    """Simplified spans: legs that are separated only by services become one line under them."""
    found: list[Span] = []
    line: Span | None = None
    for span in spans(route):
        if span.activity == "Driving":
            line = replace(line or span, end=span.end, stop=0)
            continue
        if line and span.activity in ("Waiting", "Break", "Turnaround") and span.end > span.start:
            found.append(line)
            line = None
        found.append(span)
    return [*found, line] if line else found


def _hover(units: Units, span: Span, call: Call) -> str:
    when = units.period(span.start, span.end)
    if not span.stop:
        return f"On the road {when}"
    text = f"<b>{escape_label(call.title)}</b><br>{span.activity} {when}"
    text += f" ({units.duration(span.end - span.start)})"
    return f"{text}<br>Time window {units.window(call.stop.window)}" if call.task else text


def _add_bars(chart: go.Figure, activity: str, bars: list[_Bar], thickness: float) -> None:
    width, colour = _ACTIVITIES[activity]
    marker: dict[str, object] = {"color": colour or [bar.style.colour for bar in bars]}
    inks = [bar.style.ink for bar in bars]
    if activity == "Collection":  # hollow, as on the map
        marker["line"] = {"width": 2, "color": [bar.style.colour for bar in bars]}
        inks = ["#111"] * len(bars)
    if activity in _PATTERNS:
        marker["pattern"] = {**_PATTERNS[activity], "size": 5, "fillmode": "overlay"}
    chart.add_bar(
        name=activity,
        showlegend=colour is not None,
        orientation="h",
        y=[bar.row - (0.3 if activity == "Late" else 0) for bar in bars],
        base=[bar.start for bar in bars],
        x=[bar.length for bar in bars],
        width=width * thickness,
        marker={"line": {"width": 0}, **marker},
        hovertext=[bar.hover for bar in bars],
        hoverinfo="text",
    )
    if any(bar.text for bar in bars):
        chart.data[-1].update(
            text=[bar.text for bar in bars],
            textposition="inside",
            insidetextanchor="middle",
            textangle=0,
            constraintext="none",
            textfont={"size": 10, "color": inks},
        )


def _add_legend(chart: go.Figure, colour: str) -> None:
    """Driving and service have each vehicle's colour; the legend shows them in the first's."""
    key = {"x": [None], "y": [None], "line_color": colour, "legendrank": 0}
    square = {"symbol": "square", "size": 13, "color": colour}
    chart.add_scatter(name="Driving", mode="lines", line_width=4, **key)
    chart.add_scatter(name="Service", mode="markers", marker=square, **key)
    chart.update_layout(barmode="overlay", legend_itemclick=False, legend_itemdoubleclick=False)


def _add_windows(
    chart: go.Figure,
    table: Rows,
    routes: Sequence[RoutePlan],
    end: float,
    by_stop: bool,
) -> None:
    found = []
    for row, route in enumerate(routes):
        for at, call in enumerate(table.calls(route)):
            number, stop = call.number, call.stop
            if number and stop.window:
                y = at - 1 if by_stop else row + 0.19 + 0.075 * ((number - 1) % _WINDOW_LANES)
                opens = stop.window[0]
                closes = end if stop.window[1] is None else stop.window[1]
                window = table.units.window(stop.window)
                hover = f"<b>{escape_label(call.title)}</b><br>Time window {window}"
                found.append((y, opens, closes - opens, hover))
    if found:
        ys, starts, lengths, hovers = zip(*found, strict=True)
        chart.add_bar(
            name="Time window",
            orientation="h",
            y=ys,
            base=starts,
            x=lengths,
            width=0.86 if by_stop else 0.045,
            marker={"color": f"rgba(135,147,160,{0.2 if by_stop else 0.5})", "line": {"width": 0}},
            hovertext=hovers,
            hoverinfo="text",
        )


def clock_axis(chart: go.Figure, units: Units, first: float, last: float) -> None:
    chart.update_xaxes(range=[first, last], zeroline=False, showgrid=True)
    if units.scenario.unitless:
        return
    steps = (10, 15, 30, 60, 120, 180, 360, 720, 1440)
    step = next(
        (step for step in steps if (last - first) / step <= 13),
        1440 * math.ceil((last - first) / 18_000),
    )
    ticks = list(range(max(0, math.ceil(first / step)) * step, int(last) + 1, step))
    chart.update_xaxes(tickvals=ticks, ticktext=list(map(units.clock, ticks)))
    for midnight in (tick for tick in ticks if tick and tick % 1440 == 0):
        chart.add_vline(midnight, line={"color": QUIET, "width": 1, "dash": "dot"})
