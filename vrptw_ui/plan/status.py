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
from ..day import actions, attention, replanning, time_now
from ..session_state import Workspace
from . import solving
from .downloads import downloads

# After this time the vehicles have moved on, so the alternative plan must be calculated again.
_OFFER_VALID_MIN = 5


def show(space: Workspace) -> bool:
    """Returns False while a solve is running, since its routes are shown instead of the plan."""
    line = st.container(horizontal=True, vertical_alignment="center", key="status-line")
    with line:
        attention.summary(space)
    job, plan, scenario = (
        job_progress.watch(
            solving.job_key(space), partial(_show_so_far, space), may_stop=not space.is_read_only
        ),
        space.plan,
        space.scenario,
    )
    roads_failed = job and isinstance(job.error, ServiceError) and not space.is_read_only
    if roads_failed and st.button("Use the estimate instead", type="primary"):
        space.change(scenario.replace(travel=scenario.travel.replace(roads=None)))
        solving.start(space)
        st.rerun()
    if job and job.error and job.partial:
        with st.popover("Download the plan that could not be saved"):
            downloads(job.partial.plan, "unsaved")
    if jobs.is_running(solving.job_key(space)):
        return False
    if plan is None:
        hint = "" if space.is_read_only else " Press Solve."
        st.info(f"{counted(len(scenario.orders), 'order')} to plan.{hint}")
    elif space.current_plan is None:
        _out_of_date(space)
    else:
        with line:
            _what_moved(space, plan)
    return True


def _out_of_date(space: Workspace) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.warning(
            "This plan is out of date: the orders, fleet or settings have changed.",
            icon=":material/history:",
        )
        if space.is_read_only:
            return
        if st.button("Keep the routes", help="Only recalculates the times and costs."):
            with space.changing("keeping the routes"):
                pass
            st.rerun()
        if st.button(
            "Plan again",
            type="primary",
            help="Includes the changes. An order moves to another driver only for a clear saving.",
        ):
            if time_now.assumed(space) is not None:
                actions.ask_for(actions.REPLAN)
            solving.start(space, keep_drivers=True)
            st.rerun()


def _what_moved(space: Workspace, plan: Plan) -> None:
    """After a re-plan: how much it changed, and what re-optimising all routes would save."""
    key = solving.alternative_job_key(space)
    versions = space.store.plans.versions(space.id)
    version = versions.get(space.plan_id or 0)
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
    if space.is_read_only:
        return
    if (offer := space.store.plans.offer(version.id)) is None:
        job_progress.watch_quietly(key, "Checking what re-optimising all routes would save")
    elif not offer.saving:
        st.caption("Re-optimising all routes would save nothing.", width="content")
    else:
        saves = widgets.text(Units(plan.scenario).objective(offer.saving))
        more = counted(len(moved_orders(plan.sequences, offer.routes)), "order")
        label = f"Re-optimise all routes: saves {saves}, moves {more}"
        if st.button(label, key=f"alternative-{version.id}"):
            _accept_offer(space, offer)


def _accept_offer(space: Workspace, offer: Offer) -> None:
    now, progress = time_now.assumed(space), space.scenario.progress
    has_reports_since = space.plan and space.plan.solver == BY_PHONE
    is_fresh = progress and now is not None and now - progress.now < _OFFER_VALID_MIN
    if now is not None and (has_reports_since or not is_fresh):
        replanning.advance(space, now)
        solving.start(space, keep_drivers=False)
    else:
        with space.changing("planning freely") as work:
            work.take(work.scenario, offer.routes)
    st.rerun()


def _show_so_far(space: Workspace, so_far: solving.PartialResult) -> None:
    if waiting := attention.waiting_reports(space):
        st.caption(widgets.text(waiting))
    left, right = st.columns([11, 9])
    with left:
        maps.show_plan(so_far.drawn, "so-far")
    if so_far.trace:
        right.image(sparkline(so_far.trace, Units(so_far.plan.scenario)))
