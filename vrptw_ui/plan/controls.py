"""The solver, its options, Solve and Download."""

from collections.abc import Mapping

import streamlit as st

from vrptw_core import jobs
from vrptw_core.solvers import DEFAULT_SOLVER, SOLVERS

from .. import solver_form, widgets
from ..day import actions, time_now
from ..session_state import Workspace
from ..starting import question
from . import solving
from .downloads import downloads

_LIMITS = {
    0: "Until it stops improving",
    **{s: f"{s} seconds" for s in (2, 5, 10, 30)},
    60: "1 minute",
    300: "5 minutes",
    1800: "30 minutes",
}


def show(space: Workspace) -> None:
    st.space("stretch")
    if not space.is_read_only:
        _solve(space)
    _download(space)


def _solve(space: Workspace) -> None:
    scenario, refused = space.scenario, solver_form.refusals(space.scenario)
    name = st.session_state.get("solver", DEFAULT_SOLVER)
    with st.popover(f"Solver: {name}", key=f"solvers-{name}"):
        _choose_solver(name, refused)
    with st.popover("Options", icon=":material/tune:"):
        seconds = st.selectbox(
            "Time limit",
            _LIMITS,
            format_func=_LIMITS.__getitem__,
            key="limit",
            persist_state="session",
        )
        parameters = solver_form.parameters(SOLVERS[name], "plan")
    is_ready = scenario.orders and not (question.is_needed(space) and space.plan is None)
    is_idle = is_ready and scenario.depots and not jobs.is_running(solving.job_key(space))
    why_not = widgets.text(refused[name]) if name in refused else None
    if st.button(
        "Solve",
        type="primary",
        icon=":material/play_arrow:",
        disabled=not is_idle or bool(why_not),
        help=why_not,
    ):
        if time_now.assumed(space) is not None:
            actions.ask_for(actions.REPLAN)
        solving.start(space, solver=name, seconds=seconds or None, parameters=parameters)
        st.rerun()


def _download(space: Workspace) -> None:
    plan = space.plan
    # Opening it reruns the page, so a tab that was left open does not hand out an old plan.
    with st.popover(
        "Download",
        icon=":material/download:",
        disabled=plan is None,
        key="downloads",
        on_change="rerun",
    ):
        if plan and space.current_plan:
            downloads(plan)
        elif plan:
            st.warning(
                "This plan is out of date. Bring it up to date first, so that nobody works from it."
            )


def _choose_solver(chosen: str, refused: Mapping[str, str]) -> None:
    for name, solver in SOLVERS.items():
        with st.container(horizontal=True, vertical_alignment="center", width=560, wrap=False):
            st.button(
                name,
                width=90,
                type="primary" if name == chosen else "secondary",
                disabled=name in refused,
                on_click=st.session_state.update,
                args=({"solver": name},),
            )
            st.caption(widgets.text(refused.get(name, solver.summary)))
