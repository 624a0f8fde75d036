"""What Plan shows while there is nothing to solve yet."""

from collections.abc import Callable

import streamlit as st

from vrptw_core import jobs
from vrptw_core.dispatch.plan_history import BY_HAND

from ..session_state import Workspace
from ..starting import planning_form
from ..upload import file_picker, review
from . import solve_job


def next_step(workspace: Workspace) -> Callable[[Workspace], object] | None:
    """The step that the user must complete first. None once the orders can be planned."""
    if (
        review.is_pending(workspace)
        and not workspace.plan
        and not jobs.is_running(solve_job.job_key(workspace))
    ):
        return review.show
    if not workspace.scenario.orders:
        # After its last order was cancelled, the board stays, with its Undo.
        plan = workspace.current_plan
        return None if plan and plan.solver == BY_HAND else _ask_for_orders
    if planning_form.is_needed(workspace):
        return planning_form.ask
    return planning_form.look_up_button if planning_form.needs_positions(workspace) else None


def _ask_for_orders(workspace: Workspace) -> None:
    if workspace.is_read_only:
        st.info("There are no orders yet.")
    elif workspace.date:
        st.subheader("There are no orders for this day yet", anchor=False)
        file_picker.show(workspace, "page")
    else:
        st.info("There are no orders yet. Upload a file above, or type them in on the Orders page.")
