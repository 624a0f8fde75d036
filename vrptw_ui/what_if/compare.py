"""One set of changes against the scenario as it is, and the plan against today's routes."""

import streamlit as st

from vrptw_core import evaluate
from vrptw_core.dispatch import plan_cache
from vrptw_core.studies import answers, as_driven, findings, tables

from .. import studying, widgets
from ..plan import notices
from ..session_state import Workspace
from . import changes, results
from .basis import Basis


def show(basis: Basis) -> None:
    with widgets.problems():
        changes.ask(basis)
    hint = "Change one thing or several, and press Compare."
    if study := results.answered(basis, "compare", hint):
        results.before_and_after(basis, study, answers.featured(study), "compare")
    if len(basis.days) == 1 and as_driven.current_columns(basis.space.scenario):
        with widgets.problems():
            _against_today(basis.space)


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
    rows = tables.difference_rows(today, plan)
    results.show_pair(("Driven today", today), ("Planned", plan), rows, "today")
