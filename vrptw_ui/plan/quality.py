"""How good the plan is: a proof, a lower bound, or what independent searches found."""

from dataclasses import replace

import streamlit as st

from vrptw_core import Plan, jobs
from vrptw_core.dispatch import plan_cache
from vrptw_core.dispatch.plan_history import is_current
from vrptw_core.files.exports.rows import optimality_note
from vrptw_core.store import Studies
from vrptw_core.studies.findings import summary
from vrptw_core.studies.quality import DEFAULT_SECONDS, assessment, quality_study
from vrptw_core.studies.runner import StudyOptions
from vrptw_core.studies.study import Study

from .. import job_progress, study_controls, widgets
from ..session_state import Workspace
from . import solve_job

_KIND = "quality"


def show(workspace: Workspace, plan: Plan) -> None:
    if plan.status == "optimal":
        st.badge(widgets.text(optimality_note(plan)), icon=":material/verified:", color="green")
        return
    job_progress.watch(study_controls.job_key(workspace, _KIND))
    study = _study_of(workspace, plan)
    if found := assessment(study) if study else optimality_note(plan):
        st.info(widgets.text(found), icon=":material/verified:")
    is_busy = any(
        map(
            jobs.is_running,
            (solve_job.job_key(workspace), study_controls.job_key(workspace, _KIND)),
        )
    )
    can_act = workspace.current_plan is not None and not is_busy
    with widgets.row():
        if st.button(
            "How good is this plan?",
            icon=":material/verified:",
            disabled=not can_act,
            help="Tries to prove that no better plan exists, and plans again from scratch several "
            f"times to compare. This takes up to {DEFAULT_SECONDS} s.",
        ):
            _start(workspace, plan)
        if study and (better := study.better_baseline) and not workspace.is_read_only:
            label = f"Use the better plan: {widgets.text(summary(better))}"
            if st.button(label, type="primary", disabled=not can_act):
                workspace.add_plan(replace(better.plans[0], scenario=workspace.scenario))
                st.rerun()


def _study_of(workspace: Workspace, plan: Plan) -> Study | None:
    """The latest quality study, if it was about this plan."""
    if not (titles := Studies(workspace.database).titles(workspace.id, _KIND)):
        return None
    study = study_controls.opened(workspace, max(titles))
    is_same = any(
        old.sequences == plan.sequences and is_current(old.scenario, plan.scenario)
        for old in study.baseline
    )
    return study if is_same else None


def _start(workspace: Workspace, plan: Plan) -> None:
    if workspace.is_example:
        workspace.own()
    store, plan_id = workspace.store, None if workspace.is_read_only else workspace.plan_id

    def run(options: StudyOptions) -> Study:
        study = quality_study(plan, options)
        if plan_id and (bound := study.baseline[0].bound) is not None:
            store.plans.set_bound(plan_id, bound)
            plan_cache.keep(store, plan_id, study.baseline[0])
        return study

    study_controls.start(workspace, _KIND, DEFAULT_SECONDS, run)
