"""The report of a plan."""

from collections.abc import Iterator

from ...files.exports.rows import Rows, optimality_note
from ...model import Plan
from ...model.notices import alerts_among
from ...model.units import counted
from .. import charts
from ..headline import headline_figures
from ..timeline import timeline
from .assumptions import assumptions
from .page import Report, Section, chart_picture, name_of, routes

_ROUTES_PER_TIMELINE, _MAX_TIMELINES = 25, 4


def plan_report(plan: Plan) -> bytes:
    summary = dict(Rows(plan).summary())
    answer = f"{summary['Served']} served by {counted(plan.totals.vehicles, 'vehicle')}."
    if plan.skipped:
        answer += f" Skipped: {summary['Skipped']}."
    return Report(
        title=name_of(plan.scenario) or "Route plan",
        subject="Route plan",
        answer=answer,
        details=list(filter(None, [optimality_note(plan)])),
        alerts=alerts_among(plan.warnings),
        figures=headline_figures(plan),
        sections=list(_sections(plan)),
        assumptions=assumptions(plan),
    ).html()


def _sections(plan: Plan) -> Iterator[Section]:
    yield Section("Routes", [routes(plan)])
    yield from _problem_sections(plan)
    shown = min(len(plan.routes), _ROUTES_PER_TIMELINE * _MAX_TIMELINES)
    for first in range(0, shown, _ROUTES_PER_TIMELINE):
        some, part = plan.routes[first : first + _ROUTES_PER_TIMELINE], ""
        if len(some) < len(plan.routes):
            part = f"Vehicles {first + 1} to {first + len(some)} of {len(plan.routes)}."
        yield Section("Timeline", [chart_picture(timeline(plan, some))], text=part)
    if plan.cost.total:
        yield Section("Cost by component", [chart_picture(charts.cost_by_part(plan))])
    if plan.intake:
        yield Section("Depot intake", [chart_picture(charts.intake_chart(plan))])
    yield Section("Vehicles", rows=Rows(plan).routes())


def _problem_sections(plan: Plan) -> Iterator[Section]:
    if plan.violations:
        yield Section(
            "Broken rules",
            rows=[{"Problem": v.sentence, "What would help": v.remedy} for v in plan.violations],
        )
    for title, orders in (("Not served", plan.missed), ("Optional orders, skipped", plan.skipped)):
        if orders:
            yield Section(title, rows=Rows(plan).unserved(orders))
