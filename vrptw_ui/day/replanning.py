"""Planning the rest of the day."""

import streamlit as st

from vrptw_core.dispatch.clock import has_begun

from ..plan import solving
from ..session_state import Workspace
from . import time_now

_MOST_LATE_MIN = 120
# In the objective's unit. Enough that lateness never pays for a shorter way.
_PER_LATE_MIN = 1


def form(space: Workspace) -> str | None:
    now, settings = time_now.ask(space), space.scenario.settings
    st.caption(
        "What is done stays done, goods stay on their vehicles, and other orders move only where "
        "that clearly pays."
    )
    allows_lateness = (
        now is not None
        and has_begun(space.scenario, now)  # until then, its settings are those of every day
        and not settings.max_late_min
        and st.checkbox(
            f"Deliver up to {_MOST_LATE_MIN // 60} hours late, rather than not at all",
            help="For this day only.",
        )
    )
    if not st.button(
        "Plan the rest of the day" if now is not None else "Plan again", type="primary"
    ):
        return None
    with space.changing("the clock") as work:
        work.advance(now)
        if allows_lateness:
            price = settings.cost_per_late_min or _PER_LATE_MIN
            late = settings.replace(max_late_min=_MOST_LATE_MIN, cost_per_late_min=price)
            work.take(work.scenario.replace(settings=late))
    solving.start(space, stay_put=True)
    return "Planning again."


def advance(space: Workspace, now: float | None) -> None:
    with space.changing("the clock") as work:
        work.advance(now)
