"""Who does what when: a row for each vehicle, or for each stop of one route."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import plotly.graph_objects as go

from ..files.exports.rows import Rows
from ..model import Plan, RoutePlan, Stop
from ..model.units import Units
from .style import ALERT, GOOD, QUIET, figure, label_rows, literal, looks

# Each activity's thickness and colour. None stands for the vehicle's own colour.
_ACTIVITIES: dict[str, tuple[float, str | None]] = {
    "Driving": (0.14, None),
    "Traffic delay": (0.26, "#5d6875"),
    "Waiting": (0.44, "rgba(135,147,160,0.15)"),
    "Service": (0.44, None),
    "Turnaround": (0.44, "#c4b2e6"),
    "Break": (0.44, GOOD),
    "Late": (0.12, ALERT),
}
_PATTERNS = {"Waiting": "/", "Break": "."}
_WINDOW_LANES = 4


@dataclass(frozen=True, slots=True)
class Span:
    activity: str
    start: float
    end: float
    stop: int
    """Its place in the route's stops."""


def spans(route: RoutePlan) -> Iterator[Span]:
    now, rest = route.stops[0].departure, None
    for at, stop in enumerate(route.stops[1:], start=1):
        if stop.kind == "break":
            rest = stop
            yield Span("Break", stop.start, stop.departure, at)
            continue
        delay = max(stop.delay_min, 0)
        for activity, minutes in (("Driving", stop.driving_min - delay), ("Traffic delay", delay)):
            if rest and now + minutes > rest.start:  # the break interrupts the drive
                yield Span(activity, now, rest.start, at)
                now, minutes, rest = rest.departure, minutes - max(rest.start - now, 0), None
            yield Span(activity, now, now + minutes, at)
            now += minutes
        if rest:
            yield Span("Waiting", now, rest.start, at)
            now, rest = rest.departure, None
        yield Span("Waiting", now, stop.start, at)
        if stop.kind == "order":
            yield Span("Service", stop.start, stop.departure, at)
            yield Span("Late", stop.start - stop.late_min, stop.start, at)
        else:
            ready = max(stop.start, stop.departure - stop.waiting_min)
            yield Span("Turnaround", stop.start, ready, at)
            yield Span("Waiting", ready, stop.departure, at)
        now = stop.departure


def timeline(
    plan: Plan, routes: Sequence[RoutePlan] | None = None, *, by_stop: bool = False
) -> go.Figure:
    """`by_stop` gives each stop of a single route a row, with its window behind it."""
    routes, table, look = plan.routes if routes is None else routes, Rows(plan), looks(plan)
    labels = (
        [_name(table, *pair) for pair in table.numbered(routes[0])][1:]
        if by_stop
        else [r.vehicle for r in routes]
    )
    chart = figure(
        90 + len(labels) * (26 if by_stop else 42 if len(labels) <= 12 else 30), legend=True
    )
    first = min((route.stops[0].departure for route in routes), default=0)
    last = max((route.stops[-1].departure for route in routes), default=60)
    margin = (last - first) * 0.03 + 1
    _add_windows(chart, table, routes, (first - margin, last + margin), by_stop)

    bars: dict[str, list[tuple[float, float, float, str, str, str]]] = defaultdict(list)
    for row, route in enumerate(routes):
        numbered = list(table.numbered(route))
        for span in spans(route):
            if span.end - span.start > 1e-6 or span.activity == "Service":
                number, stop = numbered[span.stop]
                when = f"{table.units.clock(span.start)}–{table.units.clock(span.end)}"
                hover = f"<b>{literal(_name(table, number, stop))}</b><br>{span.activity} {when}"
                hover += f" ({table.units.span(span.end - span.start)})"
                hover += f"<br>Window {table.units.window(stop.window)}" if number else ""
                length = max(span.end - span.start, margin / 12 * (span.activity == "Service"))
                is_roomy = span.activity == "Service" and not by_stop and length > margin * 0.6
                y = span.stop - 1 if by_stop else row - 0.1
                bars[span.activity].append(
                    (y, span.start, length, route.vehicle, hover, str(number) * is_roomy)
                )
    for activity, (width, colour) in _ACTIVITIES.items():
        if not bars[activity]:
            continue
        ys, starts, lengths, vehicles, hovers, texts = zip(*bars[activity], strict=True)
        chart.add_bar(
            name=activity,
            showlegend=colour is not None,
            orientation="h",
            y=[y - 0.3 for y in ys] if activity == "Late" else ys,
            base=starts,
            x=lengths,
            width=width * (1.3 if by_stop else 1),
            marker={
                "color": colour or [look[vehicle].colour for vehicle in vehicles],
                "line": {"width": 0},
                "pattern": {
                    "shape": _PATTERNS.get(activity, ""),
                    "fgcolor": QUIET if activity == "Waiting" else "#fff",
                    "size": 5,
                    "fillmode": "overlay",
                },
            },
            hovertext=hovers,
            hoverinfo="text",
            text=texts,
            textposition="inside",
            insidetextanchor="middle",
            textangle=0,
            constraintext="none",
            textfont={"size": 10, "color": [look[vehicle].ink for vehicle in vehicles]},
        )
    own = look[routes[0].vehicle].colour if routes else QUIET
    key = {"x": [None], "y": [None], "line_color": own, "legendrank": 0}
    chart.add_scatter(name="Driving", mode="lines", line_width=4, **key)
    chart.add_scatter(
        name="Service", mode="markers", marker={"symbol": "square", "size": 13, "color": own}, **key
    )
    chart.update_layout(barmode="overlay", legend_itemclick=False, legend_itemdoubleclick=False)
    label_rows(chart, labels)
    clock_axis(chart, table.units, first - margin, last + margin)
    return chart


def _name(table: Rows, number: int | None, stop: Stop) -> str:
    place = table.place(stop)
    return "Break" if place is None else f"{number}. {place.label}" if number else place.label


def _add_windows(
    chart: go.Figure,
    table: Rows,
    routes: Sequence[RoutePlan],
    shown: tuple[float, float],
    by_stop: bool,
) -> None:
    found = []
    for row, route in enumerate(routes):
        for at, (number, stop) in enumerate(table.numbered(route)):
            if number and stop.window:
                y = at - 1 if by_stop else row + 0.19 + 0.075 * ((number - 1) % _WINDOW_LANES)
                opens = stop.window[0]
                closes = shown[1] if stop.window[1] is None else stop.window[1]
                hover = (
                    f"<b>{literal(_name(table, number, stop))}</b><br>Window "
                    f"{table.units.window(stop.window)}"
                )
                found.append((y, opens, closes - opens, hover))
    if found:
        ys, starts, lengths, hovers = zip(*found, strict=True)
        chart.add_bar(
            name="Window",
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
