"""Compares solvers on the open scenario."""

import streamlit as st

from vrptw_core.studies import lab

from .. import solver_form, studying, widgets
from ..session_state import Workspace
from . import entrants, results


def show(space: Workspace) -> None:
    if not studying.can_study(space):
        return
    scenario = space.scenario
    if (traffic := scenario.travel.timed_traffic) and st.toggle(
        "Use worst-case traffic, so that more solvers can be compared", True
    ):
        scenario = scenario.replace(
            travel=scenario.travel.replace(traffic=traffic.replace(worst_case=True))
        )
    chosen = entrants.choose(solver_form.refusals(scenario), f"lab-{space.id}")
    with widgets.row():
        limit = studying.seconds("lab")
        if studying.run_button(space, "lab", "Run", disabled=not chosen):
            studying.start(
                space,
                "lab",
                limit,
                lambda options: lab.side_by_side([(scenario, None)], chosen, options),
            )
    if study := studying.latest(
        space,
        "lab",
        "Tick the solvers to compare, and press Run. Each gets one core and the same time limit.",
    ):
        results.show(space, study)
