"""The status of the plan: being solved, not yet made, out of date, or just re-planned."""

from functools import partial

import streamlit as st

from vrptw_core import Plan, jobs
from vrptw_core.dispatch.phones.inbox import BY_PHONE
from vrptw_core.dispatch.replanning import moved_orders
from vrptw_core.files.exports.calls import vehicle_name
from vrptw_core.model.notices import listing
from vrptw_core.model.units import Units, counted
from vrptw_core.store import Offer
from vrptw_core.travel.roads import ServiceError
from vrptw_core.views.sparkline import sparkline

from .. import job_progress, maps, widgets
from ..day import actions, alerts, replanning, time_now
from ..session_state import Workspace
from ..travel import real_roads
from . import solve_job
from .downloads import downloads

# After this time the vehicles have moved on, so the alternative plan must be calculated again.
_OFFER_VALID_MIN = 5


def show(workspace: Workspace, roads_button: str) -> bool:
    """Returns False while a solve is running, since its routes are shown instead of the plan."""
    line = st.container(horizontal=True, vertical_alignment="center", key="status-line")
    with line:
        alerts.summary(workspace)
    job, plan, scenario = (
        job_progress.watch(
            solve_job.job_key(workspace),
            partial(_show_so_far, workspace),
            may_stop=not workspace.is_read_only,
        ),
        workspace.plan,
        workspace.scenario,
    )
    roads_failed = job and isinstance(job.error, ServiceError) and not workspace.is_read_only
    if roads_failed and st.button("Use the estimate instead", type="primary"):
        workspace.change(scenario.replace(travel=scenario.travel.replace(roads=None)))
        solve_job.start(workspace)
        st.rerun()
    if job and job.error and job.partial:
        with st.popover("Download the plan that could not be saved"):
            downloads(job.partial.plan, "unsaved")
    if jobs.is_running(solve_job.job_key(workspace)):
        return False
    real_roads.progress(workspace)
    if plan is None:
        hint = "" if workspace.is_read_only else " Press Solve."
        st.info(f"{counted(len(scenario.orders), 'order')} to plan.{hint}")
    elif workspace.current_plan is None:
        _out_of_date(workspace)
    else:
        with line:
            _what_moved(workspace, plan)
    if roads_button:
        with line:
            st.caption(real_roads.travel_note(scenario), width="content")
            real_roads.button(workspace, roads_button)
    return True


def _out_of_date(workspace: Workspace) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.warning(
            "This plan is out of date: the orders, fleet or settings have changed.",
            icon=":material/history:",
        )
        if workspace.is_read_only:
            return
        if st.button("Keep the routes", help="Only recalculates the times and costs."):
            with workspace.changing("keeping the routes"):
                pass
            st.rerun()
        if st.button(
            "Plan again",
            type="primary",
            help="Includes the changes. An order moves to another driver only for a clear saving.",
        ):
            if time_now.assumed(workspace) is not None:
                actions.ask_for(actions.REPLAN)
            solve_job.start(workspace, keep_drivers=True)
            st.rerun()


def _what_moved(workspace: Workspace, plan: Plan) -> None:
    """After a re-plan: how much it changed, and what re-optimising all routes would save."""
    key = solve_job.alternative_job_key(workspace)
    versions = workspace.store.plans.versions(workspace.id)
    version = versions.get(workspace.plan_id or 0)
    if version and version.made_by == BY_PHONE:
        version = versions.get(version.parent or 0)
    if version is None or version.moved is None:
        return
    moved = set(version.moved)
    receivers = [
        f"{count:,} to {vehicle_name(plan.scenario, route.vehicle)}"
        for route in plan.sequences
        if (count := len(moved & {visit.order for visit in route.visits}))
    ]
    text = f"{counted(len(moved), 'order')} moved: {widgets.text(listing(receivers, 5))}."
    text = text if moved else "No order changed driver."
    st.markdown(f"**Planned again.** {text}", width="content")
    if workspace.is_read_only:
        return
    if (offer := workspace.store.plans.offer(version.id)) is None:
        job_progress.watch_quietly(key, "Checking what re-optimising all routes would save")
    elif not offer.saving:
        st.caption("Re-optimising all routes would save nothing.", width="content")
    else:
        saves = widgets.text(Units(plan.scenario).objective(offer.saving))
        more = counted(len(moved_orders(plan.sequences, offer.routes)), "order")
        label = f"Re-optimise all routes: saves {saves}, moves {more}"
        if st.button(label, key=f"alternative-{version.id}"):
            _accept_offer(workspace, offer)


def _accept_offer(workspace: Workspace, offer: Offer) -> None:
    now, progress = time_now.assumed(workspace), workspace.scenario.progress
    has_reports_since = workspace.plan and workspace.plan.solver == BY_PHONE
    is_fresh = progress and now is not None and now - progress.now < _OFFER_VALID_MIN
    if now is not None and (has_reports_since or not is_fresh):
        replanning.advance(workspace, now)
        solve_job.start(workspace, keep_drivers=False)
    else:
        with workspace.changing("planning freely") as work:
            work.take(work.scenario, offer.routes)
    st.rerun()


def _show_so_far(workspace: Workspace, so_far: solve_job.PartialResult) -> None:
    if waiting := alerts.waiting_reports(workspace):
        st.caption(widgets.text(waiting))
    left, right = st.columns([11, 9])
    with left:
        maps.show_plan(so_far.drawn, "so-far")
    if so_far.trace:
        right.image(sparkline(so_far.trace, Units(so_far.plan.scenario)))
