"""Compares solvers on public or generated instances."""

from dataclasses import replace

import streamlit as st

from vrptw_core import Scenario
from vrptw_core.examples.planes import LAYOUTS, plane
from vrptw_core.model.units import counted
from vrptw_core.studies import instances, lab

from .. import solver_form, study_controls, widgets
from ..session_state import Workspace
from . import results, solver_choice

_PUBLIC, _GENERATED, _WHOLE_CLASS = "Solomon and Homberger", "Generated", "The whole class"


def show(workspace: Workspace) -> None:
    with widgets.row():
        is_public = (
            st.selectbox("Instances", [_PUBLIC, _GENERATED], 0 if instances.find("R101") else 1)
            == _PUBLIC
        )
        kind = st.selectbox("Class", instances.CLASSES if is_public else LAYOUTS)
        size = st.selectbox("Customers", instances.SIZES, instances.SIZES.index(100))
        names = (
            instances.names_of(kind, size) if is_public else [f"Seed {seed}" for seed in range(5)]
        )
        name = st.selectbox("Instance", [*names, _WHOLE_CLASS])
    wanted = names if name == _WHOLE_CLASS else [name]
    absent = [each for each in wanted if is_public and not instances.find(each)]
    may_download = bool(absent) and st.checkbox(
        f"Download the {counted(len(absent), 'missing instance')} from PyVRP's collection on GitHub"
    )
    chosen = solver_choice.choose(solver_form.refusals(plane("random", 5)), "bench")

    def load(each: str) -> tuple[Scenario, float | None]:
        return (
            instances.instance(each, size, download=may_download)
            if is_public
            else (plane(kind, size, names.index(each)), None)
        )

    with widgets.row():
        limit = study_controls.seconds("bench")
        if study_controls.run_button(
            workspace, "bench", "Run", disabled=not chosen or (bool(absent) and not may_download)
        ):
            study_controls.start(
                workspace,
                "bench",
                limit,
                lambda options: lab.side_by_side(
                    list(map(load, wanted)), chosen, options, kind="bench"
                ),
            )
    study = study_controls.latest(
        workspace,
        "bench",
        "Choose an instance or a class, and press Run. For public instances, the gap to the best "
        "known solution is shown.",
    )
    if study is None:
        return
    shown = list(dict.fromkeys(result.case.parameter for result in study.results))
    if len(shown) > 1:
        st.subheader("Averages", anchor=False)
        widgets.table(lab.mean_rows(study))
    one = st.selectbox("Show the runs for", shown, width=340) if len(shown) > 1 else shown[0]
    results.show(
        workspace,
        replace(study, results=tuple(r for r in study.results if r.case.parameter == one)),
    )
