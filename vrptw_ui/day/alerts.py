"""Alerts for the dispatcher: stops at risk, failed and unserved orders, and remembered values."""

import streamlit as st

from vrptw_core import Plan, jobs
from vrptw_core.dispatch import day, events, plan_cache, reports
from vrptw_core.dispatch.phones.inbox import apply_waiting, describe_report
from vrptw_core.dispatch.plan_history import is_current
from vrptw_core.files.exports.calls import name_and_id, vehicle_name
from vrptw_core.model import DayProgress
from vrptw_core.model.notices import listing
from vrptw_core.model.units import Units, counted
from vrptw_core.store.days import Days
from vrptw_core.store.driver_reports import DriverReports

from .. import widgets
from ..plan import solve_job
from ..session_state import Workspace
from . import actions, time_now

_TOO_LATE = ("stranded", "goods", "window", "shift", "depot_hours", "max_trips", "max_working_min")


def show(workspace: Workspace, plan: Plan) -> None:
    with widgets.problems():
        _stops_at_risk(workspace, plan)
        _failed_stops(workspace, plan)
        _refused_reports(workspace)
        if not workspace.is_read_only:
            _stranded_goods(workspace, plan)


def summary(workspace: Workspace) -> None:
    """The status of the day, in one line."""
    scenario, parts = workspace.scenario, []
    if scenario.progress:
        time = Units(scenario).clock(scenario.progress.latest)
        parts.append(f"In progress. Status at {time}.")
    if workspace.date and (last := DriverReports(workspace.database).latest(workspace.date)):
        latest = f"Latest: {last.driver} reported {describe_report(last, scenario)}."
        is_solving = jobs.is_running(
            solve_job.job_key(workspace)
        )  # its progress box lists the reports
        parts += [] if is_solving else [waiting_reports(workspace) or latest]
    if off := [vehicle_name(scenario, v) for v in scenario.unavailable]:
        parts.append(f"Unavailable: {listing(off)}.")
    if workspace.date and (known := workspace.book.remembered_on(workspace.date)):
        customers = dict.fromkeys(f"{entry.order.label} ({entry.remembered})" for entry in known)
        parts.append(f"Remembered from your corrections: {listing(customers, 3)}.")
    if parts:
        st.caption(widgets.text(" ".join(parts)), width="content")


def waiting_reports(workspace: Workspace) -> str:
    waiting = (
        DriverReports(workspace.database).in_state(workspace.date, "waiting")
        if workspace.date
        else []
    )
    if not waiting:
        return ""
    last = f"{waiting[-1].driver} reported {describe_report(waiting[-1], workspace.scenario)}"
    return f"{counted(len(waiting), 'report')} will be added to the plan. Latest: {last}."


def reports_since(workspace: Workspace, known: DayProgress | None) -> dict[str, str]:
    """New reports as a message for the board, since the alerts above it may be out of sight."""
    progress, orders = workspace.scenario.progress, {o.id: o for o in workspace.scenario.orders}
    old = set(known.reports if known else ())
    new = [each for each in (progress.reports if progress else ()) if each not in old]

    def names(outcome: str) -> str:
        found = (orders[r.order].label for r in new if r.outcome == outcome and r.order in orders)
        return f"{outcome.capitalize()}: {text}." if (text := listing(found, 3)) else ""

    done, failed = names("done"), names("failed")
    return {"message": done or failed, "warning": failed if done else ""}


def postponing_label(workspace: Workspace, plan: Plan) -> str:
    """Empty if no unserved order could be served on the next day."""
    count = len(_for_tomorrow(workspace, plan))
    return f"Move {counted(count, 'order')} to the next day" if count else ""


def postpone(workspace: Workspace) -> str:
    """Moves the unserved orders that could be served on the next day, and returns a message."""
    reasons = _for_tomorrow(workspace, plan) if (plan := workspace.plan) else {}
    if workspace.date and reasons:
        now = time_now.assumed(workspace)
        day.postpone(workspace.book, workspace.date, reasons, now=now, build=plan_cache.problem_of)
        workspace.open(workspace.id)
    return f"Moved {counted(len(reasons), 'order')} to the next day."


def _for_tomorrow(workspace: Workspace, plan: Plan) -> dict[str, str]:
    if not (workspace.date and plan.missed and is_current(plan.scenario, workspace.scenario)):
        return {}
    begun = {visit.order for route in plan.sequences for visit in route.visits}
    reasons = day.orders_to_postpone(workspace.book, workspace.date, plan)
    if plan.scenario.progress:  # it may simply be too late for them today
        reasons |= {
            o.id: o.detail for o in plan.missed if o.reason in _TOO_LATE and o.id not in begun
        }
    return reasons


def _stops_at_risk(workspace: Workspace, plan: Plan) -> None:
    units, orders = Units(plan.scenario), {order.id: order for order in plan.scenario.orders}
    lines = [
        f"{name_and_id(orders[stop.id])}: {vehicle_name(plan.scenario, route.vehicle)} can start "
        f"at {units.clock(stop.start)}, "
        + (
            f"{units.duration(max(1, round(stop.late_min)))} late for"
            if stop.late_min
            else "just inside"
        )
        + f" {units.window(stop.window)}."
        for route, stop in reports.at_risk(plan)
    ]
    if lines:
        verb = "is" if len(lines) == 1 else "are"
        title = f"{counted(len(lines), 'stop')} {verb} at risk of being late"
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(widgets.listed(lines, 4), title=title, icon=":material/schedule:")
            if not workspace.is_read_only and st.button("Re-plan from now", type="primary"):
                actions.ask_for(actions.REPLAN)


def _failed_stops(workspace: Workspace, plan: Plan) -> None:
    if not (workspace.date and plan.failed):
        return
    entries = Days(workspace.database).entries(workspace.date)
    if waiting := [name for name in plan.failed if name in entries and not entries[name].state]:
        reported = plan.scenario.progress.reports if plan.scenario.progress else ()
        notes = {each.order: f" – {each.note.rstrip('.')}" for each in reported if each.note}
        names = listing(name_and_id(entries[name].order) + notes.get(name, "") for name in waiting)
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(widgets.text(f"Failed: {names}."), icon=":material/report:")
            if not workspace.is_read_only and st.button("Try again the next day"):
                day.retry_failed(workspace.book, workspace.date, waiting)
                widgets.tell(f"Booked {counted(len(waiting), 'order')} for the next day.")
                st.rerun()


def _refused_reports(workspace: Workspace) -> None:
    inbox = DriverReports(workspace.database)
    if not (workspace.date and (refused := inbox.in_state(workspace.date, "refused"))):
        return
    lines = [
        f"{r.driver} reported {describe_report(r, workspace.scenario)}. {r.problem}"
        for r in refused
    ]
    with st.container(horizontal=True, vertical_alignment="center"):
        title = f"{counted(len(lines), 'report')} need{'s' * (len(lines) == 1)} your decision"
        st.warning(widgets.listed(lines, len(lines)), title=title, icon=":material/report:")
        if workspace.is_read_only:
            return
        again = st.button("Try again", help="Use this after you have fixed the cause.")
        if again or st.button("Dismiss", help="The reports stay in the day's log."):
            with workspace.database.writing():
                for report in refused:
                    inbox.settle(report, "waiting" if again else "dismissed")
            if again:
                apply_waiting(workspace.database, workspace.date, plan_cache.problem_of)
            st.rerun()


def _stranded_goods(workspace: Workspace, plan: Plan) -> None:
    progress = workspace.scenario.progress
    for state in progress.vehicles if progress else ():
        if state.stopped_at and (goods := events.collectable(workspace.scenario, state)):
            whose = widgets.text(state.stopped_at.name)
            if st.button(f"Collect {counted(len(goods), 'order')} from {whose}"):
                now = time_now.assumed(workspace)
                with workspace.changing("a collection") as work:
                    work.advance(now)
                    events.collect_from(work, state.vehicle)
                solve_job.start(workspace, keep_drivers=True)
                st.rerun()
