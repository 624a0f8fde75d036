"""A plan or a study as one HTML file that opens with no network and prints well."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import jinja2
import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from ..files.exports.rows import Row, Rows, headers_of
from ..model import Plan, VehicleType
from ..model.notices import is_alert
from ..model.units import OBJECTIVE_LABELS, Units, counted, number
from ..studies import findings, lab
from ..studies.study import Study
from . import charts, study_charts
from .headline import headline_figures
from .maps import plan_map, plane_plot
from .timeline import timeline

_ROUTES_A_TIMELINE, _MOST_TIMELINES = 25, 4
_PAGE_WIDTH = 700


@dataclass(frozen=True)
class Section:
    title: str
    chart: str = ""
    map: str = ""
    rows: Sequence[Row] = ()
    text: str = ""


def plan_report(plan: Plan) -> bytes:
    summary = dict(Rows(plan).summary())
    lead = f"{summary['Served']} served by {counted(plan.totals.vehicles, 'vehicle')}."
    if plan.skipped:
        lead += f" Skipped: {summary['Skipped']}."
    if plan.gap is not None:
        lead += (
            " The plan is proved optimal."
            if plan.status == "optimal"
            else f" It is within {plan.gap:.1%} of the best possible."
        )
    return _render(plan.scenario.name or "Plan", lead, plan, list(_plan_sections(plan)))


def study_report(study: Study) -> bytes:
    if not study.planned:
        return _render(
            study.title, "No run gave a plan.", None, [Section("Runs", rows=lab.run_rows(study))]
        )
    base = study.planned[0][1]
    if study.kind in ("lab", "bench"):
        sections = [
            Section("Means", rows=lab.mean_rows(study)),
            Section("Runs", rows=lab.run_rows(study)),
        ]
        return _render(study.title, "Solvers side by side, on one core each.", None, sections)
    sections = [
        *_study_sections(study),
        *_plan_sections(base, f": {study.planned[0][0].label.lower()}"),
    ]
    return _render(
        f"{base.scenario.name}: {study.title}",
        findings.headline(study),
        base,
        sections,
        study.planned[0][0].label,
    )


def _study_sections(study: Study) -> Iterator[Section]:
    (first, base), *others = study.planned
    if study.kind in ("compare", "traffic") and others:
        case, plan = others[0]
        yield Section("Differences", rows=findings.difference_rows(base, plan))
        yield Section(
            "Side by side",
            _chart(study_charts.before_and_after(base, plan, (first.label, case.label))),
        )
        yield _map(f"Routes: {case.label}", plan)
        yield from _left_out(Rows(plan), f": {case.label}")
    if study.kind == "sensitivity":
        yield Section("What matters most", _chart(study_charts.tornado(study)))
        yield from (
            Section(name, _chart(chart)) for name, chart in study_charts.curves(study).items()
        )
    if study.kind == "trade-off":
        yield Section("The trade-off", _chart(study_charts.front(study)))
    if study.kind != "compare":
        rows = (
            findings.traffic_rows(study) if study.kind == "traffic" else findings.case_rows(study)
        )
        yield Section("Every case", rows=rows)


def _plan_sections(plan: Plan, suffix: str = "") -> Iterator[Section]:
    table = Rows(plan)
    yield _map(f"Routes{suffix}", plan)
    if plan.violations:
        yield Section(
            "Broken rules",
            rows=[{"What": v.detail, "What would help": v.remedy} for v in plan.violations],
        )
    yield from _left_out(table, suffix)
    shown = min(len(plan.routes), _ROUTES_A_TIMELINE * _MOST_TIMELINES)
    for first in range(0, shown, _ROUTES_A_TIMELINE):
        routes = plan.routes[first : first + _ROUTES_A_TIMELINE]
        part = ""
        if len(routes) < len(plan.routes):
            part = f"Vehicles {first + 1} to {first + len(routes)} of {len(plan.routes)}."
        yield Section(f"Timeline{suffix}", _chart(timeline(plan, routes)), text=part)
    if plan.cost.total:
        yield Section(f"Cost by component{suffix}", _chart(charts.cost_by_part(plan)))
    if plan.intake:
        yield Section(f"Depot intake{suffix}", _chart(charts.intake_chart(plan)))
    yield Section(f"Vehicles{suffix}", rows=table.routes())


def _left_out(table: Rows, suffix: str) -> Iterator[Section]:
    plan = table.plan
    for title, orders in (("Not served", plan.missed), ("Optional orders, skipped", plan.skipped)):
        if orders:
            yield Section(f"{title}{suffix}", rows=table.unserved(orders))


def _map(title: str, plan: Plan) -> Section:
    if not plan.scenario.on_globe:
        return Section(title, _chart(plane_plot(plan.scenario, plan)))
    return Section(title, map=plan_map(plan, tiles=False).get_root().render())


def _chart(chart: go.Figure) -> str:
    """As wide as a sheet of paper allows, since charts are not drawn again for printing."""
    chart.update_layout(width=_PAGE_WIDTH, font={"family": "system-ui, sans-serif", "size": 12})
    return str(
        chart.to_html(full_html=False, include_plotlyjs=False, config={"displayModeBar": False})
    )


def _assumptions(plan: Plan) -> list[str]:
    scenario, units = plan.scenario, Units(plan.scenario)
    goal = OBJECTIVE_LABELS[scenario.objective].lower()
    return [
        *filter(None, [scenario.description, units.travel_source]),
        "Objective: serve as much as possible, then the least "
        f"{goal}. Solver: {plan.solver or 'none'}.",
        *(
            f"Depot {d.label}: open {units.window((d.opens, d.closes))}."
            for d in scenario.depots[:20]
        ),
        *(_about(kind, units) for kind in scenario.vehicle_types[:20]),
        *(notice for notice in plan.warnings if not is_alert(notice)),
    ]


def _about(kind: VehicleType, units: Units) -> str:
    facts = [f"{'unlimited' if kind.count is None else kind.count} available"]
    facts += [units.load(amount, at) for at, amount in enumerate(kind.capacity) if amount]
    if kind.names[: kind.count]:
        facts[0] += f" ({', '.join(kind.names[: kind.count])})"
    if kind.compartments:
        facts.append(f"compartments of {' + '.join(map(number, kind.compartments))}")
    for verb, place in (("starts", kind.start), ("ends", kind.end)):
        if place:
            facts.append(f"{verb} at {place.label or 'a place of its own'}")
    if rest := kind.driving_break:
        facts.append(f"{units.span(rest.minutes)} of rest per {units.span(rest.after_min)} driven")
    if kind.overtime_after_min is not None:
        facts.append(f"overtime after {units.span(kind.overtime_after_min)}")
    facts += [
        f"{number(rate, 4)} {units.scenario.settings.currency} {name.replace('_', ' ')}"
        for name, rate in kind.costs
        if rate
    ]
    return f"Vehicle type {kind.id}: {', '.join(facts)}."


def _render(
    title: str, lead: str, plan: Plan | None, sections: list[Section], case: str = ""
) -> bytes:
    source = Path(__file__).with_suffix(".html").read_text(encoding="utf-8")
    environment = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    environment.filters["figure"] = lambda value: number(value, 4)
    environment.filters["headers"] = headers_of
    page = environment.from_string(source).render(
        title=title,
        lead=lead,
        alerts=[notice for notice in plan.warnings if is_alert(notice)] if plan else [],
        case=case,
        date=datetime.date.today(),
        figures=headline_figures(plan) if plan else [],
        sections=sections,
        assumptions=_assumptions(plan) if plan else [],
        plotly=get_plotlyjs() if any(section.chart for section in sections) else "",
    )
    return page.encode()
