"""Cancelling orders, and marking stops as done or failed."""

import streamlit as st

from vrptw_core.dispatch import day, events, plan_cache, reports
from vrptw_core.dispatch.clock import read_time
from vrptw_core.dispatch.states import check_not_retried
from vrptw_core.files.exports.calls import name_and_id, vehicle_name
from vrptw_core.model.progress import Outcome
from vrptw_core.model.units import Units, counted

from ..session_state import Workspace
from . import time_now

_OUTCOMES: tuple[Outcome, ...] = ("done", "failed")


def cancel_form(workspace: Workspace) -> str | None:
    chosen, now = _choose(workspace, routed_only=False), time_now.ask(workspace)
    with st.container(horizontal=True):
        is_cancelled = st.button("Cancel the order", type="primary", disabled=not chosen)
        is_postponed = workspace.date and st.button("Move to the next day", disabled=not chosen)
    if is_postponed and workspace.date:
        reasons = dict.fromkeys(chosen, "It was postponed by hand.")
        day.postpone(workspace.book, workspace.date, reasons, now=now, build=plan_cache.problem_of)
        return f"Moved {counted(len(chosen), 'order')} to the next day."
    if not is_cancelled:
        return None
    with workspace.changing("cancelling") as work:
        work.advance(now)
        events.remove_orders(work, chosen)
    again = " You can restore cancelled orders on the Today page." if workspace.date else ""
    return f"Cancelled {counted(len(chosen), 'order')}.{again}"


def report_form(workspace: Workspace) -> str | None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        outcome = st.radio("Outcome", _OUTCOMES, format_func=str.capitalize, horizontal=True)
        left = st.text_input(
            "Driver left at",
            placeholder="as planned",
            help="The times of the later stops are recalculated from this time.",
            width=140,
        )
        note = st.text_input("Note", placeholder="Such as: closed")
    chosen = _choose(workspace, routed_only=True)
    now = time_now.ask(workspace, is_needed=True)
    if not st.button(f"Mark as {outcome}", type="primary", disabled=not chosen):
        return None
    at = read_time(workspace.scenario, left) if left.strip() else None
    with workspace.changing("a report") as work:
        if workspace.date:
            check_not_retried(workspace.book, workspace.date, chosen)
        outcomes = dict.fromkeys(chosen, outcome)
        reports.report_stops(work, outcomes, time_now.required(now), at=at, note=note)
        work.advance(now)
    return f"Marked {counted(len(chosen), 'stop')} as {outcome}."


def _choose(workspace: Workspace, *, routed_only: bool) -> list[str]:
    scenario, plan = workspace.scenario, workspace.plan
    orders, clock = (
        {order.id: name_and_id(order) for order in scenario.orders},
        Units(scenario).clock,
    )
    labels = {
        stop.id: f"{orders[stop.id]} · {vehicle_name(scenario, route.vehicle)} {clock(stop.start)}"
        for route in (plan.routes if plan else ())
        for stop in route.stops
        if stop.kind == "order" and stop.id in orders
    }
    labels |= {} if routed_only else {k: v for k, v in orders.items() if k not in labels}
    return st.multiselect(
        "Orders",
        labels,
        format_func=labels.__getitem__,
        placeholder="Type a name, an id or a driver",
        key="chosen-orders",  # keeps the choice when a report changes the times shown
    )
