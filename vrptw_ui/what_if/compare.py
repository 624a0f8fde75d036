"""Compares a set of changes with the baseline, and the plan with the routes in the order file."""

import streamlit as st

from vrptw_core import evaluate
from vrptw_core.dispatch import plan_cache
from vrptw_core.studies import answers, current_routes, findings, tables

from .. import study_controls, widgets
from ..plan import notices
from ..session_state import Workspace
from . import changes, results
from .study_inputs import StudyInputs


def show(inputs: StudyInputs) -> None:
    with widgets.problems():
        changes.ask(inputs)
    hint = "Make one or more changes, and press Compare."
    if study := results.answered(inputs, "compare", hint):
        results.before_and_after(inputs, study, answers.featured_case(study), "compare")
    if len(inputs.days) == 1 and current_routes.current_columns(inputs.workspace.scenario):
        with widgets.problems():
            _compare_with_current_routes(inputs.workspace)


def _compare_with_current_routes(workspace: Workspace) -> None:
    st.divider()
    st.subheader("Compared with your current routes", anchor=False)
    if (plan := workspace.current_plan) is None:
        st.info(
            "The order file includes your current routes. Press Solve on the Plan page to see how "
            "much a new plan would save."
        )
        return
    problem = plan_cache.problem_of(workspace.scenario)
    today = evaluate(problem, current_routes.read_current_routes(problem))
    study_controls.answer(
        f"With the plan instead of your current routes: {findings.describe_difference(today, plan)}"
    )
    if today.violations:
        st.warning(
            widgets.listed(notices.broken_rules(today), 4),
            title="Your current routes break these rules",
        )
    rows = tables.difference_rows(today, plan)
    results.show_pair(("Current routes", today), ("Planned", plan), rows, "today")
