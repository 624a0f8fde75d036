"""Charts of a plan's costs and depot intake, and of a solve's progress."""

from collections.abc import Mapping, Sequence

import plotly.graph_objects as go

from ..files.exports.calls import vehicle_name
from ..model import Plan
from ..model.units import OBJECTIVE_LABELS, Units
from .style import (
    ACCENT,
    ALERT,
    COLOURS,
    QUIET,
    escape_label,
    figure,
    label_rows,
    route_styles,
    text_width,
)

PART_LABELS = {
    "vehicles": "Vehicles",
    "trips": "Trips",
    "distance": "Distance",
    "driving": "Driving time",
    "working": "Working time",
    "waiting": "Waiting",
    "stops": "Stops",
    "lateness": "Lateness",
    "overtime": "Overtime",
    "reassignment": "Reassigned orders",
    "skipped": "Skipped orders",
}
_MAX_LABELLED = 30


def ranked_bars(
    labels: list[str], values: list[float], texts: list[str], colours: str | list[str], x: str
) -> go.Figure:
    chart = figure(max(260, 70 + 24 * len(labels)), x=x)
    chart.add_bar(
        y=list(range(len(labels))),
        x=values,
        orientation="h",
        width=min(0.62, 0.2 * len(labels)),
        marker_color=colours,
        text=list(map(escape_label, texts)),
        textposition="outside",
        cliponaxis=False,
        hoverinfo="text",
    )
    label_rows(chart, labels)
    chart.update_layout(margin_r=text_width(texts) + 8)
    return chart.update_xaxes(range=[0, 1.02 * max(values, default=0) or 1])


def cost_by_part(plan: Plan) -> go.Figure:
    parts = sorted(
        ((amount, name) for name, amount in plan.cost.parts.items() if amount), reverse=True
    )
    texts = [
        f"{Units(plan.scenario).money(amount, 0)} ({amount / plan.cost.total:.0%})"
        for amount, _ in parts
    ]
    labels, currency = [PART_LABELS[name] for _, name in parts], plan.scenario.settings.currency
    return ranked_bars(labels, [amount for amount, _ in parts], texts, ACCENT, f"Cost ({currency})")


def cost_by_vehicle(plan: Plan) -> go.Figure:
    """Without cost rates it shows distance."""
    units, style = Units(plan.scenario), route_styles(plan)
    has_cost = any(route.cost.total for route in plan.routes)
    values = [route.cost.total if has_cost else route.totals.distance for route in plan.routes]
    texts = [units.money(value, 0) if has_cost else units.distance(value) for value in values]
    title = (
        f"Cost ({plan.scenario.settings.currency})" if has_cost else units.heading("Distance", "km")
    )
    names = [vehicle_name(plan.scenario, vehicle) for vehicle in style]
    colours = [each.colour for each in style.values()]
    if len(names) <= _MAX_LABELLED:
        return ranked_bars(names, values, texts, colours, title)
    hovers = [escape_label(f"{name}: {text}") for name, text in zip(names, texts, strict=True)]
    chart = figure(280, x="Vehicles", y=title).update_xaxes(showticklabels=False, showgrid=False)
    return chart.add_bar(y=values, marker_color=colours, hovertext=hovers, hoverinfo="text")


def time_by_activity(plan: Plan) -> go.Figure:
    totals, units = plan.totals, Units(plan.scenario)
    parts = {
        "Driving": totals.driving_min,
        "Service": totals.service_min,
        "Waiting": totals.waiting_min,
    }
    if totals.parking_min:
        parts["Parking"] = totals.parking_min
    if (other := totals.working_min - sum(parts.values())) > 1e-6:
        parts["Breaks and turnaround"] = other
    title = units.heading("Time", "min")
    return ranked_bars(
        list(parts), list(parts.values()), list(map(units.duration, parts.values())), ACCENT, title
    )


def intake_chart(plan: Plan) -> go.Figure:
    units, names = Units(plan.scenario), {depot.id: depot.label for depot in plan.scenario.depots}
    chart = ranked_bars(
        [f"{names[day.depot]}, day {day.day + 1}" for day in plan.intake],
        [day.amount for day in plan.intake],
        [units.load(day.amount) for day in plan.intake],
        [ALERT if day.amount < day.minimum - 1e-6 else ACCENT for day in plan.intake],
        f"Intake ({plan.scenario.dimensions[0]})",
    )
    chart.update_traces(showlegend=False)
    chart.add_scatter(
        name="Daily minimum",
        y=list(range(len(plan.intake))),
        x=[day.minimum for day in plan.intake],
        mode="markers",
        marker={"symbol": "line-ns", "size": 24, "line": {"width": 3, "color": COLOURS[1]}},
    )
    most = max(max(day.amount, day.minimum) for day in plan.intake)
    return chart.update_layout(showlegend=True, margin_t=42, xaxis_range=[0, 1.02 * most])


def objective_title(plan: Plan) -> str:
    unit, label = Units(plan.scenario).objective_unit, OBJECTIVE_LABELS[plan.scenario.objective]
    return "Vehicles" if unit == "vehicles" else f"{label} ({unit})" if unit else label


def progress_chart(traces: Mapping[str, Sequence[tuple[float, float]]], title: str) -> go.Figure:
    """The best objective found against time, with one line per run."""
    chart = figure(290, x="Time (s)", y=title, legend=len(traces) > 1)
    for at, (label, trace) in enumerate(traces.items()):
        chart.add_scatter(
            name=escape_label(label),
            x=[seconds for seconds, _ in trace],
            y=[value for _, value in trace],
            mode="lines+markers",
            line={
                "shape": "hv",
                "color": COLOURS[at % len(COLOURS)] if len(traces) > 1 else ACCENT,
            },
            marker={
                "size": [0] * (len(trace) - 1) + [9],
                "opacity": 1,
                "line": {"color": QUIET, "width": 0},
            },
        )
    return chart.update_xaxes(rangemode="tozero")
