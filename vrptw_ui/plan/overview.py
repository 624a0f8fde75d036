"""A finished plan: what to check first, the board, and the details below it."""

import streamlit as st

from vrptw_core import Plan
from vrptw_core.files.exports.rows import goal_of
from vrptw_core.model.notices import alerts_among
from vrptw_core.model.units import Units, counted

from .. import header, widgets
from ..board import component
from ..day import attention
from ..fleet import rates
from ..session_state import Workspace
from . import details, quality


def alerts(space: Workspace, plan: Plan) -> None:
    """Broken rules and unserved orders are on the board, so that an edit does not move it."""
    if doubts := alerts_among(plan.warnings):
        st.warning(
            widgets.listed(doubts),
            title="Check before you use this plan",
            icon=":material/warning:",
        )
        rates.offer_for_all(space)
        if (
            space.saved.upload
            and set(doubts) & set(alerts_among(plan.scenario.notices))
            and st.button(
                "See how the file was read", type="tertiary", icon=":material/table_view:"
            )
        ):
            st.session_state[f"reading-{space.id}"] = True
            st.switch_page("pages/orders.py")
    attention.show(space, plan)
    if left_out := sum(notice.startswith("Left out") for notice in plan.scenario.notices):
        st.warning(
            f"{counted(left_out, 'problem')} in the file: those rows are "
            "not in this plan. See the Orders page."
        )


def show(space: Workspace, plan: Plan) -> None:
    component.show(space)
    _standing(space, plan)
    header.description(space)
    details.show(space, plan)


def _standing(space: Workspace, plan: Plan) -> None:
    units, goal = Units(plan.scenario), goal_of(plan)
    made = f"By {plan.solver}" + (f" in {plan.seconds:.1f} s" if plan.seconds else "")
    st.caption(
        widgets.text(
            f"{made}. Objective, {goal}: {units.objective(plan.objective)}. {units.travel_source}"
        )
    )
    if not plan.scenario.progress:
        quality.show(space, plan)
