"""Where the plan stands: being solved, not yet made, out of date, or just planned again."""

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

# After this, the vehicles have moved on, and a free plan must be made anew.
_OFFER_STANDS_MIN = 5


def show(space: Workspace) -> bool:
    """False while a solve shows its own routes in the place of the plan."""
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
    is_off_road = job and isinstance(job.error, ServiceError)
    if is_off_road and st.button("Use the estimate instead", type="primary"):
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
            "This plan is out of date: its inputs have changed since it was made.",
            icon=":material/history:",
        )
        if space.is_read_only:
            return
        if st.button("Keep the routes", help="Works out their times and costs again."):
            with space.changing("keeping the routes"):
                pass
            st.rerun()
        if st.button(
            "Plan again", type="primary", help="Moves orders only where that clearly pays."
        ):
            if time_now.assumed(space) is not None:
                actions.ask_for(actions.REPLAN)
            solving.start(space, stay_put=True)
            st.rerun()


def _what_moved(space: Workspace, plan: Plan) -> None:
    """After a re-plan: how much it changed, and what planning freely would save."""
    key = solving.free_key(space)
    versions = space.store.plans.versions(space.id)
    version = versions.get(space.plan_id or 0)
    if version and version.made_by == BY_PHONE:
        version = versions.get(version.parent or 0)
    if version is None or version.moved is None:
        return
    moved = set(version.moved)
    takers = [
        f"{count:,} to {vehicle_name(plan.scenario, route.vehicle)}"
        for route in plan.sequences
        if (count := len(moved & {visit.order for visit in route.visits}))
    ]
    text = f"{counted(len(moved), 'order')} moved: {widgets.text(listing(takers, 5))}."
    text = text if moved else "No order changed driver."
    st.markdown(f"**Planned again.** {text}", width="content")
    if space.is_read_only:
        return
    if (offer := space.store.plans.offer(version.id)) is None:
        job_progress.watch_quietly(key, "Looking at what planning freely would save")
    elif not offer.saving:
        st.caption("Planning freely would save nothing.", width="content")
    else:
        saves = widgets.text(Units(plan.scenario).objective(offer.saving))
        more = counted(len(moved_orders(plan.sequences, offer.routes)), "order")
        if st.button(f"Re-plan freely: saves {saves}, moves {more}", key=f"free-{version.id}"):
            _take(space, offer)


def _take(space: Workspace, offer: Offer) -> None:
    now, progress = time_now.assumed(space), space.scenario.progress
    has_reports_since = space.plan and space.plan.solver == BY_PHONE
    is_fresh = progress and now is not None and now - progress.now < _OFFER_STANDS_MIN
    if now is not None and (has_reports_since or not is_fresh):
        replanning.advance(space, now)
        solving.start(space, stay_put=False)
    else:
        with space.changing("planning freely") as work:
            work.take(work.scenario, offer.routes)
    st.rerun()


def _show_so_far(space: Workspace, so_far: solving.SoFar) -> None:
    if waiting := attention.waiting_reports(space):
        st.caption(widgets.text(waiting))
    left, right = st.columns([11, 9])
    with left:
        maps.show_plan(so_far.drawn, "so-far")
    if so_far.trace:
        right.image(sparkline(so_far.trace, Units(so_far.plan.scenario)))
