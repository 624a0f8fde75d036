"""Solve, and look at the plan."""

import streamlit as st

from vrptw_ui import header, question, workspace
from vrptw_ui.plan import controls, overview, status

space = workspace.current()
with header.bar(space):
    controls.show(space)
header.description(space)

if not space.scenario.orders:
    st.info("There are no orders yet. Upload a file above, or type them in on the Orders page.")
elif question.is_needed(space.scenario):
    question.ask(space)
else:
    status.show(space)
    if plan := space.plan:
        overview.show(space, plan)
