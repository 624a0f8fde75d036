"""The form for a driver who is late, unavailable, or available again."""

import streamlit as st

from vrptw_core.dispatch import edits, events, reports
from vrptw_core.files.exports.calls import vehicle_name

from ..plan import solve_job
from ..session_state import Workspace
from . import time_now

_LATE = "Is running late"
_UNAVAILABLE = "Is unavailable"
_AVAILABLE = "Is available again"
_GOODS = {True: "Other drivers collect them from the vehicle", False: "List them as unserved"}


def form(workspace: Workspace) -> str | None:
    scenario, plan = workspace.scenario, workspace.plan
    routes = {route.vehicle: route for route in plan.routes} if plan else {}
    vehicles = dict.fromkeys([*scenario.vehicles, *routes, *(k.vehicle for k in scenario.locks)])
    states = scenario.progress.vehicles if scenario.progress else ()
    stopped = {state.vehicle for state in states if state.stopped_at}
    names = {v: vehicle_name(scenario, v) for v in vehicles if v not in stopped}
    vehicle = st.selectbox("Driver", names, None, names.__getitem__, placeholder="Choose a driver")
    is_unavailable = vehicle in scenario.unavailable
    options = [_AVAILABLE] if is_unavailable else [_LATE, _UNAVAILABLE]
    what = st.radio("What happened", options, horizontal=True, label_visibility="collapsed")
    minutes = st.number_input("Delay (min)", 1, 600, 20, 5, width=180) if what == _LATE else 0
    now = time_now.ask(workspace, is_needed=what == _LATE)
    has_left = now is not None and vehicle in routes and routes[vehicle].stops[0].departure < now
    collect = (
        what == _UNAVAILABLE
        and has_left
        and st.radio("The goods on board", _GOODS, format_func=_GOODS.__getitem__)
    )
    label = "Update the arrival times" if what == _LATE else "Save and re-plan"
    if not st.button(label, type="primary", disabled=vehicle is None) or vehicle is None:
        return None
    workspace.own()
    known = workspace.plan_id
    with workspace.changing(f"a change for {names[vehicle]}") as work:
        if what == _LATE:
            reports.run_late(work, vehicle, minutes, time_now.required(now))
        work.advance(now)
        if what == _UNAVAILABLE:
            events.make_unavailable(work, vehicle, collect=collect or not has_left)
        elif what == _AVAILABLE:
            work.take(edits.release(work.scenario, vehicle))
    if what == _LATE:
        return f"{names[vehicle]} is {minutes} min late. The arrival times are updated."
    solve_job.start(workspace, keep_drivers=True, since=known)
    return f"{names[vehicle]} {what.lower()}."
