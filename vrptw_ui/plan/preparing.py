"""What Plan shows while there is nothing to solve yet."""

from collections.abc import Callable

import streamlit as st

from vrptw_core import jobs
from vrptw_core.dispatch.record import BY_HAND

from ..session_state import Workspace
from ..starting import question
from ..upload import choosing, review
from . import solving


def next_step(space: Workspace) -> Callable[[Workspace], object] | None:
    """The step that the user must complete first. None once the orders can be planned."""
    if review.is_pending(space) and not space.plan and not jobs.is_running(solving.job_key(space)):
        return review.show
    if not space.scenario.orders:
        # After its last order was cancelled, the board stays, with its Undo.
        plan = space.current_plan
        return None if plan and plan.solver == BY_HAND else _ask_for_orders
    if question.is_needed(space):
        return question.ask
    return question.look_up_button if question.needs_positions(space) else None


def _ask_for_orders(space: Workspace) -> None:
    if space.is_read_only:
        st.info("There are no orders yet.")
    elif space.date:
        st.subheader("There are no orders for this day yet", anchor=False)
        choosing.offer(space, "page")
    else:
        st.info("There are no orders yet. Upload a file above, or type them in on the Orders page.")
