"""The charts of the fleet, time window and customer studies."""

import plotly.graph_objects as go

from ..model.units import Units, counted
from ..studies.answers import amount
from ..studies.decisions.fleet import fleet_label
from ..studies.details import FleetOption
from ..studies.findings import is_noise
from ..studies.study import Study
from ..studies.tables import heading
from .charts import ranked_bars
from .style import ACCENT, ALERT, COLOURS, QUIET, escape_label, figure

_MAX_BARS = 12
_PARTS = {
    "owning": ("Ownership cost", QUIET),
    "running": ("Running cost", ACCENT),
    "courier": ("Courier cost", COLOURS[1]),
}


def decision_chart(study: Study) -> go.Figure | None:
    """Returns None if the study has no chart of this kind."""
    if study.details.fleets:
        return _fleet_sizes(study)
    if any(entry.saving for entry in study.details.windows):
        return _window_savings(study)
    return _most_expensive_customers(study) if study.details.customers else None


def _fleet_sizes(study: Study) -> go.Figure:
    """The best mix of each fleet size, and the current fleet. A fleet that is too small is pale."""
    scenario, options = study.baseline[0].scenario, study.details.fleets
    best_of_size = {option.size: option for option in reversed(options)}
    shown = [o for o in options if o is best_of_size[o.size] or o.is_present]
    shown = sorted(shown, key=lambda o: (not o.is_present, abs(o.size - options[0].size)))
    shown = sorted(shown[:_MAX_BARS], key=lambda option: (option.size, option.total))
    chart = figure(380, x="Vehicles owned", y=heading(study, "Total", in_money=True), legend=True)
    for part, (name, colour) in _PARTS.items():
        if any(values := [getattr(option, part) for option in shown]):
            chart.add_bar(
                name=name,
                y=values,
                marker={
                    "color": colour,
                    "opacity": [0.3 if o.days_not_fitting else 1 for o in shown],
                },
                hoverinfo="text",
                hovertext=[
                    escape_label(
                        f"{fleet_label(scenario, o.counts)}: {amount(scenario, value)}", 140
                    )
                    for o, value in zip(shown, values, strict=True)
                ],
            )
    for at, option in enumerate(shown):
        chart.add_annotation(
            x=at,
            y=option.total,
            text=_bar_label(option, len(study.baseline)),
            font={"size": 12, **({"color": ALERT} if option.days_not_fitting else {})},
            yanchor="bottom",
            showarrow=False,
        )
    labels = [
        f"{o.size}" + "<br><b>best</b>" * (o is options[0]) + "<br>current" * o.is_present
        for o in shown
    ]
    chart.update_xaxes(
        tickvals=list(range(len(shown))), ticktext=labels, showgrid=False, zeroline=False
    )
    chart.update_yaxes(range=[0, 1.18 * max(option.total for option in shown) or 1])
    return chart.update_layout(barmode="stack", bargap=0.35)


def _bar_label(option: FleetOption, days: int) -> str:
    if not (short := len(option.days_not_fitting)):
        return f"{option.total:,.0f}"
    if days == 1:
        return f"{option.unserved:,}<br>unserved"
    return f"too small<br>on {counted(short, 'day')}"


def _window_savings(study: Study) -> go.Figure:
    base, variation = study.outcomes[0][1], study.details.variation
    entries = [entry for entry in study.details.windows if entry.saving][:_MAX_BARS]
    return ranked_bars(
        [entry.label for entry in entries],
        [entry.saving for entry in entries],
        [f"{Units(base.scenario).objective(e.saving)} ({e.windows[:26]})" for e in entries],
        [QUIET if is_noise(e.saving, base.objective, variation) else ACCENT for e in entries],
        heading(study, "Saving from a wider time window"),
    )


def _most_expensive_customers(study: Study) -> go.Figure:
    scenario, entries = study.baseline[0].scenario, study.details.customers[:_MAX_BARS]
    costs = [entry.shown_for(scenario).total for entry in entries]
    return ranked_bars(
        [entry.label for entry in entries],
        costs,
        [amount(scenario, cost) for cost in costs],
        ACCENT,
        heading(study, "Cost to serve", in_money=True),
    )
