"""The report on a plan's reliability on uncertain days, and on the effect of a time buffer."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...files.exports.rows import Row
from ...model import Plan
from ...model.notices import alerts_among
from ...model.units import counted
from ...studies import answers
from ...studies.findings import summary
from ...studies.risks import (
    buffered_risks,
    risk_figures,
    risk_summary,
    risks_of,
    route_rows,
    stop_rows,
)
from ...studies.robustness import RouteRisk, Uncertainty, share_on_time
from ...studies.study import Study
from ..risk_charts import late_chart, overflow_chart
from .assumptions import assumptions
from .page import Report, Section, chart_picture, name_of
from .studies import report_of

_MAX_STOPS = 15


def robustness_report(plans: Sequence[Plan], uncertainty: Uncertainty) -> bytes:
    risks, first = risks_of(plans, uncertainty), plans[0]
    return Report(
        title="How reliable the plan is",
        subject=name_of(first.scenario) if len(plans) == 1 else counted(len(plans), "day"),
        answer=f"Over 1,000 simulated days, {risk_summary(risks)}",
        alerts=alerts_among(first.warnings),
        sections=list(_risk_sections(risks)),
        assumptions=[f"Baseline: {summary(plans)}.", _about(uncertainty), *assumptions(first)],
    ).html()


def buffer_report(
    study: Study, uncertainty: Uncertainty, working_days: int = answers.WORKING_DAYS
) -> bytes:
    report = report_of(study, working_days)
    if not (risks := buffered_risks(study, uncertainty)):
        return report.html()
    pair, *others = report.sections
    unchanged = [study.baseline] * bool(study.better_baseline) + [study.outcomes[0][1].plans]
    columns = [*(risk_figures(risks_of(p, uncertainty)) for p in unchanged), risk_figures(risks)]
    rows: list[Row] = []
    for name in columns[0]:
        values = [column[name] for column in columns]
        cells: tuple[str | float, ...] = (name, *values, round(values[-1] - values[-2], 1) + 0)
        rows.append(dict(zip(pair.rows[0], cells, strict=False)))
    return replace(
        report,
        answer=f"With the buffer, {risk_summary(risks)}",
        details=[report.answer, *report.details],
        sections=[
            replace(pair, rows=[*rows, *pair.rows]),
            *others,
            *_risk_sections(risks, ", with the buffer"),
        ],
        assumptions=[_about(uncertainty), *report.assumptions],
    ).html()


def _risk_sections(risks: list[RouteRisk], suffix: str = "") -> Iterator[Section]:
    yield Section(f"Risk by route{suffix}", rows=route_rows(risks))
    if share_on_time(risks) < 1:
        yield Section(f"Stops most often late{suffix}", [chart_picture(late_chart(risks))])
    if any(risk.overflow for risk in risks):
        yield Section(
            f"Routes most often overloaded{suffix}", [chart_picture(overflow_chart(risks))]
        )
    yield Section(f"The {_MAX_STOPS} riskiest stops{suffix}", rows=stop_rows(risks)[:_MAX_STOPS])


def _about(uncertainty: Uncertainty) -> str:
    return (
        f"From day to day, travel times vary by {uncertainty.travel:.0%}, service times by "
        f"{uncertainty.service:.0%} and quantities by {uncertainty.demand:.0%} (one standard "
        "deviation, log-normal). Vehicles leave as planned and keep their sequence."
    )
