"""The charts of what-if studies. A case that serves fewer orders is never shown as a gain."""

from collections import defaultdict

import plotly.graph_objects as go

from ..model.units import Units
from ..studies.findings import PlanOrOutcome, is_noise, signed_percent, why_not_comparable
from ..studies.outcome import Outcome
from ..studies.study import Case, Study
from ..studies.tables import cost_pairs, figures
from ..studies.variations import VARIABLES
from ..studies.what_if import percent_of
from .charts import PART_LABELS, objective_title
from .style import ACCENT, ALERT, COLOURS, QUIET, escape_label, figure, label_rows


def _by_parameter(study: Study) -> dict[str, list[tuple[Case, Outcome]]]:
    groups = defaultdict(list)
    for case, plan in study.outcomes[1:]:
        label = VARIABLES[case.parameter].label if case.parameter in VARIABLES else case.label
        groups[label].append((case, plan))
    return groups


def tornado_chart(study: Study) -> go.Figure:
    base = study.outcomes[0][1]

    def change(plan: Outcome) -> float:
        is_fair = base.measure and not why_not_comparable(base, plan)
        return 100 * (plan.measure / base.measure - 1) if is_fair else 0

    groups = sorted(
        _by_parameter(study).items(), key=lambda group: -max(abs(change(p)) for _, p in group[1])
    )
    goal = objective_title(base.plans[0]).split(" (")[0].lower()
    chart = figure(110 + 46 * len(groups), x=f"Change in {goal} (%)")
    for row, (_, runs) in enumerate(groups):
        for at, (case, plan) in enumerate(runs):
            problem = why_not_comparable(base, plan)
            factor = f"at {percent_of(case.factor)}: " if case.parameter in VARIABLES else ""
            is_small = is_noise(plan.measure - base.measure, base.measure, study.details.variation)
            effect = signed_percent(change(plan) / 100) + " (may be random variation)" * is_small
            y = row + 0.76 * ((at + 0.5) / len(runs) - 0.5)
            chart.add_bar(
                y=[y],
                x=[change(plan)],
                width=0.7 / max(len(runs), 2),
                orientation="h",
                marker_color=COLOURS[1] if case.factor > 1 else ACCENT,
                hoverinfo="skip",
            )
            # Always to the right, where it cannot run into the names of the rows.
            chart.add_annotation(
                x=max(change(plan), 0),
                y=y,
                text=escape_label(factor + (problem or effect), 55),
                font={"size": 12, **({"color": ALERT} if problem else {})},
                xanchor="left",
                xshift=2,
                showarrow=False,
            )
    changes = [0, *(change(plan) for _, plan in study.outcomes)]
    room = 0.25 * (max(changes) - min(changes)) + 1
    label_rows(chart, [label for label, _ in groups])
    chart.update_xaxes(
        range=[min(changes) - room / 8, max(changes) + 2 * room], zerolinecolor=QUIET
    )
    return chart.update_layout(barmode="overlay")


def sensitivity_charts(study: Study) -> dict[str, go.Figure]:
    """A chart per measure against the factor, with a line per input.

    A cross marks unserved orders.
    """
    (first, base), charts = study.outcomes[0], {}
    groups = {
        label: runs
        for label, runs in _by_parameter(study).items()
        if runs[0][0].parameter in VARIABLES
    }
    factors = sorted({1, *(case.factor for runs in groups.values() for case, _ in runs)})
    for name in figures(base) if groups else ():
        is_flat = len({figures(plan).get(name) for _, plan in study.outcomes}) == 1
        if is_flat or name.startswith(("Driving", "Working", "Fuel", "CO₂")):
            continue
        chart = charts[name] = figure(290, y=name, legend=True)
        for at, (label, runs) in enumerate(groups.items()):
            runs = sorted([(first, base), *runs], key=lambda run: run[0].factor)
            chart.add_scatter(
                name=label,
                x=[case.factor for case, _ in runs],
                y=[figures(plan).get(name) for _, plan in runs],
                mode="lines+markers",
                line_color=COLOURS[at],
                marker={
                    "size": 9,
                    "symbol": ["x" if why_not_comparable(base, p) else "circle" for _, p in runs],
                },
            )
        ticks = {"tickvals": factors, "ticktext": list(map(percent_of, factors))}
        chart.update_xaxes(type="log" if factors[0] else "linear", **ticks)
        chart.update_layout(legend_font_size=11, yaxis_rangemode="nonnegative")
    return charts


def trade_off_chart(study: Study) -> go.Figure:
    """The trade-off chart. Each point's `customdata` is its index in the study's outcomes."""
    base, (last, weighted) = study.outcomes[0][1], study.outcomes[-1]
    by_fleet = last.parameter == "fleet"  # only in studies saved by earlier releases
    balance = weighted.scenario.settings.balance
    unit = base.scenario.dimensions[0] if balance == "load" else "min"
    x_title = (
        "Vehicles used"
        if by_fleet
        else f"Highest minus lowest {balance.replace('_', ' ')} ({unit})"
    )
    chart = figure(360, x=x_title, y=objective_title(base.plans[0]), legend=True)
    outcomes = [found for _, found in study.outcomes]
    points = sorted(
        (
            o.totals.vehicles if by_fleet else o.spread_of(balance),
            o.measure,
            at,
            why_not_comparable(base, o),
        )
        for at, o in enumerate(outcomes)
    )
    notes = [f"{len(o.missed):,} unserved" if o.missed else "breaks a rule" for o in outcomes]
    best: list[tuple[float, float, int, str]] = []
    for point in points:
        if not point[3] and (not best or point[1] < best[-1][1] - 1e-9):
            best.append(point)
    for name, chosen, mode, marker in (
        (
            "Worse than another plan",
            [p for p in points if not p[3] and p[:2] not in [b[:2] for b in best]],
            "markers",
            {"color": QUIET},
        ),
        (
            "Serves fewer orders",
            [p for p in points if p[3]],
            "markers+text",
            {"color": ALERT, "symbol": "x"},
        ),
        ("Best trade-offs", best, "lines+markers", {"color": ACCENT}),
    ):
        if chosen:
            xs, ys, places, problems = zip(*chosen, strict=True)
            hovers = [
                escape_label(f"{study.outcomes[at][0].label} {why}")
                for at, why in zip(places, problems, strict=True)
            ]
            chart.add_scatter(
                name=name,
                x=xs,
                text=[notes[at] for at in places],
                textposition="top center",
                textfont={"size": 11, "color": ALERT},
                cliponaxis=False,
                y=ys,
                mode=mode,
                marker={"size": 13, **marker},
                customdata=places,
                hoverinfo="text",
                hovertext=hovers,
            )
    return (
        chart.update_xaxes(tickformat="d", dtick=max(1, base.totals.vehicles // 12))
        if by_fleet
        else chart
    )


def before_and_after(
    base: PlanOrOutcome, plan: PlanOrOutcome, labels: tuple[str, str]
) -> go.Figure:
    """Compares cost by component or, without cost rates, time by activity."""
    units, has_cost = Units(base.scenario), bool(base.cost.total or plan.cost.total)
    if has_cost:
        title = f"Cost ({base.scenario.settings.currency})"
        parts = {PART_LABELS[name]: pair for name, pair in cost_pairs(base, plan).items()}
    else:
        title = units.heading("Time", "min")
        fields = {"Driving": "driving_min", "Service": "service_min", "Waiting": "waiting_min"}
        parts = {
            name: (getattr(base.totals, f), getattr(plan.totals, f)) for name, f in fields.items()
        }
    chart = figure(330, y=title, legend=True)
    for side, colour in enumerate((QUIET, ACCENT)):
        values = [pair[side] for pair in parts.values()]
        texts = [f"{value:,.0f}" if has_cost else units.duration(round(value)) for value in values]
        chart.add_bar(
            name=escape_label(labels[side], 45),
            x=list(parts),
            y=values,
            marker_color=colour,
            text=texts,
            textposition="outside",
            cliponaxis=False,
        )
    return chart
