"""Where the plan stands: being solved, not yet made, or out of date."""

import streamlit as st

from vrptw_core.model.units import Units, counted
from vrptw_core.travel.roads import ServiceError
from vrptw_core.views.sparkline import sparkline

from .. import jobs, plans
from ..workspace import Workspace
from . import solving
from .downloads import downloads


def show(space: Workspace) -> None:
    job, plan, scenario = (
        jobs.watch(solving.job_key(space), _show_so_far),
        space.plan,
        space.scenario,
    )
    if (
        job
        and isinstance(job.error, ServiceError)
        and st.button("Use the estimate instead", type="primary")
    ):
        space.change(scenario.replace(travel=scenario.travel.replace(roads=None)))
        solving.start(space)
        st.rerun()
    if job and job.error and job.partial:
        with st.popover("Download the plan that could not be saved"):
            downloads(job.partial.plan, "unsaved")
    if jobs.is_running(solving.job_key(space)):
        return
    if plan is None:
        st.info(f"{counted(len(scenario.orders), 'order')} to plan. Press Solve.")
    elif not plans.is_current(plan, scenario):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(
                "This plan is out of date: its inputs have changed since it was made.",
                icon=":material/history:",
            )
            fit_in = st.button(
                "Fit the changes in", help="Keeps the routes, and moves as little as possible."
            )
            if st.button("Plan again", type="primary") or fit_in:
                solving.start(space, only_fit_in=fit_in)
                st.rerun()


def _show_so_far(so_far: solving.SoFar) -> None:
    if so_far.trace:
        st.image(sparkline(so_far.trace, Units(so_far.plan.scenario)))
