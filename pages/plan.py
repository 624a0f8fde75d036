"""Solve, and look at the plan."""

import streamlit as st

from vrptw_ui import header, jobs, question, workspace
from vrptw_ui.plan import controls, overview, solving, status
from vrptw_ui.upload import review

space = workspace.current()
with header.bar(space):
    controls.show(space)
header.description(space)

if review.is_pending(space) and not space.plan and not jobs.is_running(solving.job_key(space)):
    review.show(space)
elif not space.scenario.orders:
    st.info("There are no orders yet. Upload a file above, or type them in on the Orders page.")
elif question.is_needed(space.scenario):
    question.ask(space)
else:
    status.show(space)
    if plan := space.plan:
        overview.show(space, plan)
