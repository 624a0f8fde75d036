"""The report of a study: the answer, before and after, the evidence, and the assumptions."""

from collections.abc import Iterator

from ...model.notices import alerts_among
from ...model.units import Units, counted
from ...studies import answers, lab, tables
from ...studies.findings import summary
from ...studies.study import Study
from .. import study_charts
from ..decision_charts import decision_chart
from ..maps import cost_map, cost_plot, shading_of
from .assumptions import assumptions
from .page import Report, Section, chart_picture, map_picture, name_of, routes_side_by_side

_MAX_ROWS = 15
# These heights let the answer and two pictures fit on one page.
_MAP_HEIGHT, _CHART_HEIGHT = 400, 290
_CHARTS = {
    "fleet": "Cost by fleet size",
    "windows": "The most expensive time windows",
    "customers": "The most expensive customers",
}
_ENTRIES = {
    "depot": "Sites",
    "fleet": "Fleets",
    "windows": "Time windows",
    "customers": "Customers",
}


def study_report(study: Study, working_days: int = answers.WORKING_DAYS) -> bytes:
    return report_of(study, working_days).html()


def report_of(study: Study, working_days: int) -> Report:
    if study.kind in ("lab", "bench") or not study.outcomes:
        tried = {"Means": lab.mean_rows(study), "Runs": lab.run_rows(study)}
        answer = "A comparison of solvers, each run on one processor core."
        scenarios = (result.case.scenario for result in study.results)
        return Report(
            title=study.title,
            answer=answer if study.planned else "No run gave a plan.",
            alerts=answers.problems(study),
            sections=[Section(title, rows=rows) for title, rows in tried.items()],
            assumptions=[Units(each).travel_source for each in scenarios if each.travel.roads],
        )
    first = study.outcomes[0][1].plans[0]
    pair, pictures = list(_before_and_after(study, working_days)), list(_pictures(study))
    entries = [] if study.kind == "compare" else [_entries(study, working_days)]
    # If the answer does not propose one change, the overview comes before the example.
    is_overview = study.kind in ("customers", "sensitivity", "trade-off")
    sections = [*pictures, *entries, *pair] if is_overview else [*pair, *pictures, *entries]
    return Report(
        title=f"What if: {study.title}" if study.kind == "compare" else study.title,
        subject=_subject(study),
        answer=answers.headline(study),
        details=answers.consequences(study, working_days),
        alerts=[*answers.problems(study), *alerts_among(first.warnings)],
        sections=sections,
        assumptions=[*_study_assumptions(study), *assumptions(first)],
    )


def _subject(study: Study) -> str:
    days = study.days
    if len(days) == 1:
        return name_of(study.outcomes[0][1].scenario)
    return f"{counted(len(days), 'day')}: {days[0]} to {days[-1]}"


def _study_assumptions(study: Study) -> list[str]:
    baseline = f"Baseline: {summary(study.baseline)}." if study.baseline else ""
    lines = (baseline, answers.about_the_baseline(study), *answers.notes(study))
    return list(filter(None, lines))


def _before_and_after(study: Study, working_days: int) -> Iterator[Section]:
    if (run := answers.featured_case(study)) is None:
        return
    (first, before), (case, after) = study.outcomes[0], run
    labels = ["Before", f"After: {case.label}"]
    rows = tables.before_and_after_rows(study, after, working_days)
    if study.kind == "traffic":
        labels, before, after = [case.label, first.label], after, before
        rows = tables.difference_rows(before, after)
    day = before.busiest_day
    which = f"The maps show the busiest day, {study.days[day]}." * (len(study.days) > 1)
    plans = zip(labels, (before.plans[day], after.plans[day]), strict=True)
    yield Section("Before and after", routes_side_by_side(*plans), rows, which)
    yield Section("Unserved after the change", rows=tables.shortfall_rows(study, after))


def _pictures(study: Study) -> Iterator[Section]:
    if shading := shading_of(study):
        is_map = shading.scenario.on_globe
        picture = (
            map_picture(cost_map(shading, for_print=True), height=_MAP_HEIGHT)
            if is_map
            else chart_picture(cost_plot(shading, height=_MAP_HEIGHT))
        )
        yield Section("Cost by location", [picture])
    if chart := decision_chart(study):
        yield Section(
            _CHARTS[study.kind], [chart_picture(chart.update_layout(height=_CHART_HEIGHT))]
        )
    if study.kind == "sensitivity" and len(study.outcomes) > 1:
        yield Section(
            "The effect of each change", [chart_picture(study_charts.tornado_chart(study))]
        )
    if study.kind == "trade-off" and len(study.outcomes) > 1:
        yield Section("The trade-off", [chart_picture(study_charts.trade_off_chart(study))])


def _entries(study: Study, working_days: int) -> Section:
    rows = tables.entry_rows(study, working_days)
    if study.kind not in _ENTRIES:
        return Section("All cases", rows=list(map(tables.without_detail_columns, rows)))
    count = len(rows) if study.kind == "fleet" else _MAX_ROWS
    if study.kind == "windows":
        count = min(count, sum(bool(e.saving or e.serves_more) for e in study.details.windows))
    text = f"The first {count} of {len(rows):,}. The study's table lists them all." * (
        count < len(rows)
    )
    return Section(_ENTRIES[study.kind], rows=rows[:count], text=text)
