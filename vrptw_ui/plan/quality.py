"""How good the plan is: a proof, a lower bound, or what independent searches found."""

from dataclasses import replace

import streamlit as st

from vrptw_core import Plan, jobs
from vrptw_core.dispatch import plan_cache
from vrptw_core.dispatch.record import is_current
from vrptw_core.files.exports.rows import proof_of
from vrptw_core.store import Studies
from vrptw_core.studies.findings import summary
from vrptw_core.studies.quality import DEFAULT_SECONDS, assessment, quality_study
from vrptw_core.studies.runner import StudyOptions
from vrptw_core.studies.study import Study

from .. import job_progress, studying, widgets
from ..session_state import Workspace
from . import solving

_KIND = "quality"


def show(space: Workspace, plan: Plan) -> None:
    if plan.status == "optimal":
        st.badge(widgets.text(proof_of(plan)), icon=":material/verified:", color="green")
        return
    job_progress.watch(studying.job_key(space, _KIND))
    study = _study_of(space, plan)
    if found := assessment(study) if study else proof_of(plan):
        st.info(widgets.text(found), icon=":material/verified:")
    is_busy = any(map(jobs.is_running, (solving.job_key(space), studying.job_key(space, _KIND))))
    can_act = space.current_plan is not None and not is_busy
    with widgets.row():
        if st.button(
            "How good is this plan?",
            icon=":material/verified:",
            disabled=not can_act,
            help="Tries to prove that no better plan exists, and plans again from scratch several "
            f"times to compare. This takes up to {DEFAULT_SECONDS} s.",
        ):
            _start(space, plan)
        if study and (better := study.better_baseline) and not space.is_read_only:
            label = f"Use the better plan: {widgets.text(summary(better))}"
            if st.button(label, type="primary", disabled=not can_act):
                space.add_plan(replace(better.plans[0], scenario=space.scenario))
                st.rerun()


def _study_of(space: Workspace, plan: Plan) -> Study | None:
    """The latest quality study, if it was about this plan."""
    if not (titles := Studies(space.database).titles(space.id, _KIND)):
        return None
    study = studying.opened(space, max(titles))
    is_same = any(
        old.sequences == plan.sequences and is_current(old.scenario, plan.scenario)
        for old in study.baseline
    )
    return study if is_same else None


def _start(space: Workspace, plan: Plan) -> None:
    if space.is_example:
        space.own()
    store, plan_id = space.store, None if space.is_read_only else space.plan_id

    def run(options: StudyOptions) -> Study:
        study = quality_study(plan, options)
        if plan_id and (bound := study.baseline[0].bound) is not None:
            store.plans.set_bound(plan_id, bound)
            plan_cache.keep(store, plan_id, study.baseline[0])
        return study

    studying.start(space, _KIND, DEFAULT_SECONDS, run)
