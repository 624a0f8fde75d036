"""Check an upload, and edit the orders."""

import streamlit as st

from vrptw_ui import header, session_state
from vrptw_ui.orders import customers, places, table
from vrptw_ui.starting import question
from vrptw_ui.upload import review

space = session_state.current()
header.bar(space)
header.description(space)
review.show(space)
if review.is_pending(space):
    with st.expander("Edit the orders"):
        table.edit(space)
elif space.scenario.orders and question.is_needed(space):
    question.ask(space)
    table.edit(space)
else:
    left, right = st.columns([3, 2], gap="medium")
    with left:
        table.edit(space)
    with right:
        places.show(space)
    customers.show(space)
