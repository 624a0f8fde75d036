"""One set of changes against the scenario as it is, and the plan against today's routes."""

import streamlit as st

from vrptw_core import Plan, evaluate
from vrptw_core.dispatch import plan_cache
from vrptw_core.studies import as_driven, findings
from vrptw_core.views.study_charts import before_and_after

from .. import maps, studying, widgets
from ..plan import notices
from ..plan.details import show_changes
from ..workspace import Workspace
from . import changes


def show(space: Workspace) -> None:
    with widgets.problems():
        changes.ask(space)
    study = studying.latest(
        space,
        "compare",
        "Change one thing or several, and press Compare. The answer "
        "comes as a sentence, a chart and two maps.",
    )
    if study and len(study.planned) == 2:
        (first, base), (case, plan) = study.planned
        studying.answer(findings.headline(study))
        show_pair((first.label, base), (case.label, plan), "compare")
        studying.open_button(space, case, plan, "compare")
    if as_driven.current_columns(space.scenario):
        with widgets.problems():
            _against_today(space)


def show_pair(before: tuple[str, Plan], after: tuple[str, Plan], key: str) -> None:
    maps.side_by_side([before, after], key)
    left, right = st.columns(2, gap="medium")
    with left:
        widgets.chart(before_and_after(before[1], after[1], (before[0], after[0])), f"{key}-parts")
    with right:
        widgets.table(findings.difference_rows(before[1], after[1]), most=10)
    notices.show_skipped(after[1])
    if after[1].missed:
        st.warning(
            widgets.listed(notices.missed_orders(after[1]), 5),
            title="Not served",
        )
    with st.expander("Orders that changed vehicle"):
        show_changes(before[1], after[1], minutes=float("inf"))


def _against_today(space: Workspace) -> None:
    st.divider()
    st.subheader("Against how it is driven today", anchor=False)
    if (plan := space.current_plan) is None:
        st.info(
            "The order file has today's vehicles and sequence. Solve "
            "on the Plan page to see the saving."
        )
        return
    problem = plan_cache.problem_of(space.scenario)
    today = evaluate(problem, as_driven.routes_as_driven(problem))
    studying.answer(f"With the plan instead of today's routes: {findings.verdict(today, plan)}")
    if today.violations:
        st.warning(
            widgets.listed(notices.broken_rules(today), 4),
            title="Today's routes break rules that the plan keeps",
        )
    show_pair(("Driven today", today), ("Planned", plan), "today")
