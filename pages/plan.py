"""Plan the routes, edit the plan, and follow the day's progress."""

import streamlit as st

from vrptw_ui import header, session_state
from vrptw_ui.day import actions, toolbar
from vrptw_ui.plan import controls, overview, preparing, status

space = session_state.current()
# Everything above the board is in one container. Otherwise a message that appears there would
# change the board's position on the page, and Streamlit would load the board and its map again.
with st.container(gap="xsmall", key="above-the-board"):
    with header.bar(space):
        controls.show(space)
    plan = None
    if step := preparing.next_step(space):
        with st.container():
            header.description(space)
            step(space)
    else:
        if space.date:
            toolbar.show(space)
        actions.show_open_form(space)
        if status.show(space) and (plan := space.plan):
            overview.alerts(space, plan)
if plan:
    overview.show(space, plan)
