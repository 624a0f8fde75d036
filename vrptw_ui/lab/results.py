"""The runs on one instance: a table, a chart of progress over time, and two plans."""

from dataclasses import replace

import streamlit as st

from vrptw_core.dispatch.plan_history import is_current
from vrptw_core.model.units import Units
from vrptw_core.studies import lab
from vrptw_core.studies.study import Study
from vrptw_core.views.charts import objective_title, progress_chart

from .. import maps, study_controls, widgets
from ..session_state import Workspace


def show(workspace: Workspace, study: Study) -> None:
    ranked = sorted(
        study.planned,
        key=lambda run: (*run[1].rank[:-1], round(run[1].rank[-1], 6), run[1].seconds),
    )
    if not ranked:
        return
    case, best = ranked[0]
    study_controls.answer(
        f"The best plan is from {case.label}: {Units(best.scenario).objective(best.objective)}, "
        f"in {best.seconds:.1f} s."
    )
    left, right = st.columns([3, 2], gap="medium")
    with left:
        widgets.table(lab.run_rows(replace(study, kind="lab")))
    with right:
        traces = {
            r.case.label: r.trace
            for r in study.results
            if r.plan and len(r.plan.missed) <= len(best.missed)
        }
        widgets.chart(progress_chart(traces, objective_title(best)), f"race-{study.kind}")
    runs = {case.label: (case, plan) for case, plan in ranked}
    for at, column in enumerate(st.columns(min(2, len(runs)))):
        with column:
            with st.container(horizontal=True):
                case, plan = runs[
                    st.selectbox(
                        "Plan of",
                        runs,
                        at,
                        key=f"{study.kind}-{at}-{id(study)}",
                        label_visibility="collapsed",
                    )
                ]
                if not is_current(plan.scenario, workspace.scenario):
                    study_controls.apply_button(workspace, case.label, plan, f"{study.kind}-{at}")
                elif not workspace.is_read_only and st.button(
                    "Use as the current plan", key=f"take-{study.kind}-{at}"
                ):
                    workspace.add_plan(plan)
                    st.switch_page("pages/plan.py")
            maps.show_plan(plan, f"{study.kind}-map-{at}", height=380)
