"""Compares solvers on the open scenario."""

import streamlit as st

from vrptw_core.studies import lab

from .. import solver_form, study_controls, widgets
from ..session_state import Workspace
from . import results, solver_choice


def show(workspace: Workspace) -> None:
    if not study_controls.can_study(workspace):
        return
    scenario = workspace.scenario
    if (traffic := scenario.travel.timed_traffic) and st.toggle(
        "Use worst-case traffic, so that more solvers can be compared", True
    ):
        scenario = scenario.replace(
            travel=scenario.travel.replace(traffic=traffic.replace(worst_case=True))
        )
    chosen = solver_choice.choose(solver_form.refusals(scenario), f"lab-{workspace.id}")
    with widgets.row():
        limit = study_controls.seconds("lab")
        if study_controls.run_button(workspace, "lab", "Run", disabled=not chosen):
            study_controls.start(
                workspace,
                "lab",
                limit,
                lambda options: lab.side_by_side([(scenario, None)], chosen, options),
            )
    if study := study_controls.latest(
        workspace,
        "lab",
        "Tick the solvers to compare, and press Run. Each gets one core and the same time limit.",
    ):
        results.show(workspace, study)
