"""Check an upload, and edit the orders."""

import streamlit as st

from vrptw_ui import header, session_state
from vrptw_ui.orders import customers, places, table
from vrptw_ui.starting import planning_form
from vrptw_ui.upload import review

workspace = session_state.current()
header.bar(workspace)
header.description(workspace)
review.show(workspace)
if review.is_pending(workspace):
    with st.expander("Edit the orders"):
        table.edit(workspace)
elif workspace.scenario.orders and planning_form.is_needed(workspace):
    planning_form.ask(workspace)
    table.edit(workspace)
else:
    left, right = st.columns([2, 1], gap="medium")
    with left:
        table.edit(workspace)
    with right:
        places.show(workspace)
    customers.show(workspace)
