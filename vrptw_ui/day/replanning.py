"""Planning the rest of the day."""

import streamlit as st

from vrptw_core.dispatch.clock import has_begun

from ..plan import solve_job
from ..session_state import Workspace
from . import time_now

_MAX_LATE_MIN = 120
# In the objective's unit. High enough that a shorter route is never worth being late.
_PER_LATE_MIN = 1


def form(workspace: Workspace) -> str | None:
    now, settings = time_now.ask(workspace), workspace.scenario.settings
    st.caption(
        "Completed stops do not change, and loaded goods stay on their vehicles. Other orders "
        "move to another driver only for a clear saving."
    )
    allows_lateness = (
        now is not None
        and has_begun(workspace.scenario, now)  # before that, this would change the set-up
        and not settings.max_late_min
        and st.checkbox(
            f"Deliver up to {_MAX_LATE_MIN // 60} hours late, rather than not at all",
            help="For this day only.",
        )
    )
    if not st.button(
        "Plan the rest of the day" if now is not None else "Plan again", type="primary"
    ):
        return None
    with workspace.changing("the clock") as work:
        work.advance(now)
        if allows_lateness:
            price = settings.cost_per_late_min or _PER_LATE_MIN
            late = settings.replace(max_late_min=_MAX_LATE_MIN, cost_per_late_min=price)
            work.take(work.scenario.replace(settings=late))
    solve_job.start(workspace, keep_drivers=True)
    return "Planning again."


def advance(workspace: Workspace, now: float | None) -> None:
    with workspace.changing("the clock") as work:
        work.advance(now)
