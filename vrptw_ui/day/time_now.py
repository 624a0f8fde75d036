"""The current time of day, which decides which stops are done and where the goods are."""

import datetime

import streamlit as st

from vrptw_core import InputError
from vrptw_core.dispatch.clock import read_time
from vrptw_core.dispatch.day import current_time_of, time_if_today
from vrptw_core.model.units import Units, counted

from .. import widgets
from ..session_state import Workspace

# A plan that is newer than this is still being worked on, whatever its first departure.
_IN_USE_AFTER = datetime.timedelta(minutes=30)


def assumed(workspace: Workspace) -> float | None:
    """The time to use unless the user enters one. None if no vehicle has left."""
    if workspace.scenario.progress:
        return current_time_of(workspace.scenario, workspace.date)
    if (minutes := time_if_today(workspace.date)) is None or (plan := workspace.plan) is None:
        return None
    made = [version.made_at for version in workspace.store.plans.versions(workspace.id).values()]
    is_in_use = any(when is None or when < datetime.datetime.now() - _IN_USE_AFTER for when in made)
    return (
        minutes if is_in_use and any(r.stops[0].departure < minutes for r in plan.routes) else None
    )


def ask(workspace: Workspace, *, is_needed: bool = False) -> float | None:
    """Asks for the time, and shows how many vehicles have left by then."""
    units, usual = Units(workspace.scenario), assumed(workspace)
    by_clock = time_if_today(workspace.date) if is_needed else None
    # The proposal must not change while the form is being filled in.
    first = st.session_state.setdefault(
        "time-now-at-first", "" if usual is None else units.clock_up(usual)
    )
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        typed = st.text_input(
            "Time now",
            first,
            placeholder="hh:mm" if by_clock is None else f"{by_clock // 60:02}:{by_clock % 60:02}",
            width=110,
            key="time-now",
        )
        if_blank = usual if workspace.scenario.progress else by_clock
        now = read_time(workspace.scenario, typed) if typed.strip() else if_blank
        st.caption(widgets.text(_consequence(workspace, now, is_needed)))
    return now


def required(now: float | None) -> float:
    if now is None:
        raise InputError("Enter the current time.")
    return now


def forget() -> None:
    for key in ("time-now-at-first", "time-now"):
        st.session_state.pop(key, None)


def _consequence(workspace: Workspace, now: float | None, is_needed: bool) -> str:
    if now is None:
        return "Enter the current time." if is_needed else "Blank means no vehicle has left yet."
    routes = plan.routes if (plan := workspace.plan) else ()
    left = sum(route.stops[0].departure < now for route in routes)
    made = sum(stop.is_task and stop.start < now for route in routes for stop in route.stops)
    return (
        f"By then {left:,} of {counted(len(routes), 'vehicle')} {'has' if left == 1 else 'have'} "
        f"left, and {counted(made, 'stop')} {'counts' if made == 1 else 'count'} as done."
    )
