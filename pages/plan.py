"""Solve, look at the plan, and follow the day."""

import streamlit as st

from vrptw_ui import header, jobs, workspace
from vrptw_ui.day import actions, attention, toolbar
from vrptw_ui.plan import controls, overview, solving, status
from vrptw_ui.starting import question
from vrptw_ui.upload import choosing, review

space = workspace.current()
plan = None
# Whatever comes and goes above the board stays in here, so the board keeps its place and its map.
with st.container():
    with header.bar(space):
        controls.show(space)
    is_solving = jobs.is_running(solving.job_key(space))
    if review.is_pending(space) and not space.plan and not is_solving:
        review.show(space)
    elif not space.scenario.orders and space.date:
        st.subheader("There are no orders for this day yet", anchor=False)
        choosing.offer(space, "page")
    elif not space.scenario.orders:
        st.info("There are no orders yet. Upload a file above, or type them in on the Orders page.")
    elif question.is_needed(space):
        question.ask(space)
    elif question.needs_positions(space):
        question.look_up_button(space)
    else:
        if space.date:
            toolbar.show(space)
        attention.summary(space)
        actions.show_open_form(space)
        if status.show(space) and (plan := space.plan):
            overview.alerts(space, plan)
if plan:
    overview.show(space, plan)
else:
    header.description(space)
