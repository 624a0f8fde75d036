"""Compares a set of changes with the baseline, and the plan with the routes in the order file."""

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
    hint = "Make one or more changes, and press Compare."
    if study := results.answered(basis, "compare", hint):
        results.before_and_after(basis, study, answers.featured(study), "compare")
    if len(basis.days) == 1 and as_driven.current_columns(basis.space.scenario):
        with widgets.problems():
            _compare_with_current_routes(basis.space)


def _compare_with_current_routes(space: Workspace) -> None:
    st.divider()
    st.subheader("Compared with your current routes", anchor=False)
    if (plan := space.current_plan) is None:
        st.info(
            "The order file includes your current routes. Press Solve on the Plan page to see how "
            "much a new plan would save."
        )
        return
    problem = plan_cache.problem_of(space.scenario)
    today = evaluate(problem, as_driven.routes_as_driven(problem))
    studying.answer(
        f"With the plan instead of your current routes: {findings.verdict(today, plan)}"
    )
    if today.violations:
        st.warning(
            widgets.listed(notices.broken_rules(today), 4),
            title="Your current routes break these rules",
        )
    rows = tables.difference_rows(today, plan)
    results.show_pair(("Current routes", today), ("Planned", plan), rows, "today")
