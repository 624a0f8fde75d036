"""The row of buttons above a day's plan."""

import secrets

import streamlit as st

from vrptw_core import jobs
from vrptw_core.files.exports.calls import vehicle_name
from vrptw_core.files.exports.driver_sheets import driver_sheets

from .. import widgets
from ..plan import solve_job
from ..session_state import Workspace
from ..starting import assumptions
from . import actions, sending


def show(workspace: Workspace) -> None:
    plan = None if jobs.is_running(solve_job.job_key(workspace)) else workspace.current_plan
    names = {r.vehicle: vehicle_name(plan.scenario, r.vehicle) for r in plan.routes} if plan else {}
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        if not workspace.is_viewer:
            actions.buttons(workspace)
        slot = st.container(key="printing", width=1)
        st.space("stretch")
        if not workspace.is_viewer:
            assumptions.reminder(workspace)
            sending.button(workspace, plan)
        with st.container(horizontal=True, gap=None, width="content", key="print", wrap=False):
            is_wanted = st.button("Print sheets", icon=":material/print:", disabled=plan is None)
            vehicle = st.menu_button(
                "Print one driver",
                list(names) or [""],
                format_func=lambda vehicle: widgets.text(names.get(vehicle, "")),
                disabled=not names,
            )
    if plan and (is_wanted or vehicle):
        # The frame prints itself as it loads, and loads again only if its text differs.
        script = f"<script>/* {secrets.token_hex(4)} */ onload = () => print();</script>"
        slot.iframe(driver_sheets(plan, vehicle).decode() + script, height=1)
    sending.show_if_open(workspace)
