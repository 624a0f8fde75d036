"""The row of buttons above a day's plan."""

import secrets

import streamlit as st

from vrptw_core import jobs
from vrptw_core.files.exports.driver_sheets import driver_sheets

from ..plan import solving
from ..starting import assumptions
from ..workspace import Workspace
from . import actions


def show(space: Workspace) -> None:
    plan = None if jobs.is_running(solving.job_key(space)) else space.current_plan
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        actions.buttons(space)
        slot = st.container(key="printing", width=1)
        st.space("stretch")
        assumptions.reminder(space)
        is_wanted = st.button("Print sheets", icon=":material/print:", disabled=plan is None)
    if is_wanted and plan:
        # The frame prints itself as it loads, and loads again only if its text differs.
        script = f"<script>/* {secrets.token_hex(4)} */ onload = () => print();</script>"
        slot.iframe(driver_sheets(plan).decode() + script, height=1)
