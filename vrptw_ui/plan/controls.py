"""The Options, Solve and Download buttons."""

import streamlit as st

from vrptw_core import jobs

from .. import solver_form, widgets
from ..day import actions, time_now
from ..session_state import Workspace
from ..starting import planning_form
from . import solve_job
from .downloads import downloads

_LIMITS = {
    0: "Until the plan stops improving",
    **{s: f"{s} seconds" for s in (2, 5, 10, 30)},
    60: "1 minute",
    300: "5 minutes",
    1800: "30 minutes",
}


def show(workspace: Workspace) -> None:
    st.space("stretch")
    if not workspace.is_read_only:
        _solve(workspace)
    _download(workspace)


def _solve(workspace: Workspace) -> None:
    scenario, refused = workspace.scenario, solver_form.refusals(workspace.scenario)
    with st.popover("Options", icon=":material/tune:"):
        seconds = st.selectbox(
            "Time limit",
            _LIMITS,
            format_func=_LIMITS.__getitem__,
            key="limit",
            persist_state="session",
        )
        name, parameters = solver_form.choose(refused)
    is_ready = scenario.orders and not (
        planning_form.is_needed(workspace) and workspace.plan is None
    )
    is_idle = is_ready and scenario.depots and not jobs.is_running(solve_job.job_key(workspace))
    why_not = widgets.text(refused[name]) if name in refused else None
    if st.button(
        "Solve",
        type="primary",
        icon=":material/play_arrow:",
        disabled=not is_idle or bool(why_not),
        help=why_not,
    ):
        if time_now.assumed(workspace) is not None:
            actions.ask_for(actions.REPLAN)
        solve_job.start(workspace, solver=name, seconds=seconds or None, parameters=parameters)
        st.rerun()


def _download(workspace: Workspace) -> None:
    plan = workspace.plan
    # Opening it reruns the page, so a tab that was left open does not hand out an old plan.
    with st.popover(
        "Download",
        icon=":material/download:",
        disabled=plan is None,
        key="downloads",
        on_change="rerun",
    ):
        if plan and workspace.current_plan:
            downloads(plan)
        elif plan:
            st.warning(
                "This plan is out of date. Press Keep the routes or Plan again before you download "
                "it."
            )
