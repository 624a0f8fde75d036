"""A finished plan: what to check first, the board, and the details below it."""

import streamlit as st

from vrptw_core import Plan
from vrptw_core.files.exports.rows import objective_text
from vrptw_core.model.notices import alerts_among
from vrptw_core.model.units import Units, counted

from .. import header, widgets
from ..board import component
from ..day import alerts
from ..fleet import rates
from ..session_state import Workspace
from ..travel import real_roads
from . import details, origin, quality


def show_alerts(workspace: Workspace, plan: Plan) -> None:
    """Broken rules and unserved orders are on the board, so that an edit does not move it."""
    if warnings := alerts_among(plan.warnings):
        st.warning(
            widgets.listed(warnings),
            title="Check before you use this plan",
            icon=":material/warning:",
        )
        rates.offer_for_all(workspace)
        if (
            workspace.saved.upload
            and set(warnings) & set(alerts_among(plan.scenario.notices))
            and st.button(
                "See how the file was read", type="tertiary", icon=":material/table_view:"
            )
        ):
            st.session_state[f"reading-{workspace.id}"] = True
            st.switch_page("pages/orders.py")
    alerts.show(workspace, plan)
    if left_out := sum(notice.startswith("Left out") for notice in plan.scenario.notices):
        st.warning(
            f"{counted(left_out, 'problem')} in the file. The affected rows are "
            "not in this plan. See the Orders page."
        )


def show(workspace: Workspace, plan: Plan, *, with_travel_note: bool) -> None:
    component.show(workspace)
    _objective(plan)
    if with_travel_note:
        st.caption(real_roads.travel_note(plan.scenario))
    if not plan.scenario.progress:
        quality.show(workspace, plan)
    header.description(workspace)
    details.show(workspace, plan)


def _objective(plan: Plan) -> None:
    value = Units(plan.scenario).objective(plan.objective)
    made = origin.describe(plan.solver, plan.seconds)
    st.caption(widgets.text(f"{made}. The objective is {objective_text(plan)}: {value}."))
