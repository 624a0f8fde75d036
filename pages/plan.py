"""Plan the routes, edit the plan, and follow the day's progress."""

import streamlit as st

from vrptw_ui import header, session_state
from vrptw_ui.day import actions, toolbar
from vrptw_ui.plan import controls, overview, preparing, status
from vrptw_ui.travel import real_roads

workspace = session_state.current()
# Everything above the board is in one container. Otherwise a message that appears there would
# change the board's position on the page, and Streamlit would load the board and its map again.
with st.container(gap="xsmall", key="above-the-board"):
    with header.bar(workspace):
        controls.show(workspace)
    plan = None
    if step := preparing.next_step(workspace):
        with st.container():
            header.description(workspace)
            step(workspace)
    else:
        if workspace.date:
            toolbar.show(workspace)
        actions.show_open_form(workspace)
        # Someone who gave a matrix has chosen already.
        has_matrix = workspace.scenario.travel.matrix
        roads_button = "" if has_matrix else real_roads.button_label(workspace)
        if status.show(workspace, roads_button) and (plan := workspace.plan):
            overview.show_alerts(workspace, plan)
if plan:
    # With the button, the note is above the board.
    overview.show(workspace, plan, with_travel_note=not roads_button)
