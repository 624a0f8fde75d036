"""What every study shows: its answer, its baseline, and the plans before and after."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from vrptw_core import InputError, Plan
from vrptw_core.dispatch import plan_cache
from vrptw_core.dispatch.plan_history import is_current, latest
from vrptw_core.files.exports.rows import Row
from vrptw_core.files.exports.spreadsheets import as_csv
from vrptw_core.studies import answers, tables
from vrptw_core.studies.findings import PlanOrOutcome, summary
from vrptw_core.studies.outcome import Outcome, is_better
from vrptw_core.studies.study import Study
from vrptw_core.views.report import study_report
from vrptw_core.views.study_charts import before_and_after as parts_chart

from .. import maps, study_controls, widgets
from ..plan import notices
from ..plan.details import show_changes
from .study_inputs import StudyInputs


def answered(
    inputs: StudyInputs,
    kind: str,
    hint: str,
    *,
    report: Callable[[Study], bytes] | None = None,
    lead: Callable[[Study], Sequence[str]] = lambda _: (),
) -> Study | None:
    """Shows the chosen study's answer. `lead` gives sentences to come before it."""
    report = report or partial(study_report, working_days=inputs.working_days)
    study = study_controls.latest(inputs.workspace, kind, hint, report)
    if not (study and study.outcomes):
        return None
    more = answers.consequences(study, inputs.working_days)
    study_controls.answer(*lead(study), answers.headline(study), *more)
    with widgets.problems():
        _compare_baselines(inputs, study, kind)
    return study


def _are_the_same(plans: Sequence[Plan], others: Sequence[Plan]) -> bool:
    return len(plans) == len(others) and all(
        plan.sequences == other.sequences and is_current(plan.scenario, other.scenario)
        for plan, other in zip(plans, others, strict=True)
    )


def _compare_baselines(inputs: StudyInputs, study: Study, key: str) -> None:
    best = study.outcomes[0][1].plans
    started = study.baseline or best
    if study.better_baseline and _are_the_same(best, inputs.plans):
        st.caption("The baseline is now the better plan that this study found.")
        return
    if not _are_the_same(started, inputs.plans):
        st.warning(
            widgets.text(
                f"This study started from a different baseline ({summary(started)}). "
                "Run it again to compare with the current baseline."
            ),
            icon=":material/history:",
        )
        return
    offers = _offers(inputs, best)
    text = answers.about_the_baseline(study) or "The study made its own baseline." * bool(offers)
    if not text:
        return
    with st.container(horizontal=True, vertical_alignment="center", border=True):
        st.markdown(widgets.text(text), width="stretch")
        if offers and st.button("Use as the current plan", key=f"adopt-{key}"):
            _adopt(inputs, offers)


def _offers(inputs: StudyInputs, plans: Sequence[Plan]) -> dict[str, Plan]:
    """The plans that are better than their day's saved plan, or whose day has no plan."""
    workspace, offers = inputs.workspace, {}
    for key, plan in zip(inputs.days, plans, strict=True) if not workspace.is_read_only else ():
        saved = workspace.store.current_plan(key)
        if saved and saved.scenario.progress:  # the day is under way
            continue
        own = inputs.days[key].plan if saved and is_current(saved.scenario, plan.scenario) else None
        if own is None or is_better(plan, own):
            offers[key] = plan
    return offers


def _adopt(inputs: StudyInputs, offers: dict[str, Plan]) -> None:
    store = inputs.workspace.store
    with store.database.writing():
        for key, plan in offers.items():
            scenario = latest(store, key).scenario
            if not is_current(plan.scenario, scenario):
                raise InputError(f"{scenario.name} has changed. Run the study again.")
            plan_cache.save(store, key, replace(plan, scenario=scenario))
    widgets.tell("This is now the current plan, and the baseline for new studies.")
    st.rerun()


def before_and_after(
    inputs: StudyInputs, study: Study, run: answers.CaseOutcome | None, key: str
) -> None:
    if run is None:
        return
    (case, after), before = run, study.outcomes[0][1]
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader("Before and after", anchor=False, width="stretch")
        study_controls.apply_button(
            inputs.workspace, case.label, after.plans[before.busiest_day], key
        )
    if len(study.days) > 1:
        day = widgets.text(study.days[before.busiest_day])
        st.caption(
            f"The maps and the what-if show the busiest day, {day}. The figures cover all days."
        )
    rows = tables.before_and_after_rows(study, after, inputs.working_days)
    show_pair(("Before", before), (case.label, after), rows, key, chart=study.kind != "fleet")


def show_pair(
    old: tuple[str, PlanOrOutcome],
    new: tuple[str, PlanOrOutcome],
    rows: list[Row],
    key: str,
    *,
    chart: bool = True,
) -> None:
    before, after = Outcome.of(old[1]), Outcome.of(new[1])
    first, second = (each.plans[before.busiest_day] for each in (before, after))
    maps.side_by_side([(old[0], first), (new[0], second)], key)
    left, right = st.columns([2, 3], gap="medium") if chart else (None, st.container())
    if left:
        with left:
            widgets.chart(parts_chart(before, after, (old[0], new[0])), f"{key}-parts")
    with right:
        widgets.measures(rows)
    notices.show_skipped(second)
    days = [f"{plan.scenario.name}: " * (len(after.plans) > 1) for plan in after.plans]
    pairs = zip(days, after.plans, strict=True)
    if missed := [day + line for day, plan in pairs for line in notices.missed_orders(plan)]:
        st.warning(widgets.listed(missed, 5), title="Unserved orders")
    with st.expander("Orders that changed vehicle"):
        show_changes(first, second, minutes=float("inf"))


def entries(inputs: StudyInputs, study: Study, *, most: int = 10) -> None:
    """A table with a row per site, fleet, window, customer or case, and the study's notes."""
    if rows := tables.entry_rows(study, inputs.working_days):
        widgets.table(rows, most=most)
    with st.container(horizontal=True):
        st.caption(widgets.text(" ".join(answers.notes(study))), width="stretch")
        if rows:
            widgets.download("Table", partial(as_csv, rows), f"{study.title}.csv", type="tertiary")
