"""The charts and tables below the board."""

import streamlit as st

from vrptw_core import Plan
from vrptw_core.dispatch import plan_cache
from vrptw_core.dispatch.edits import Assignment, changes
from vrptw_core.dispatch.plan_history import undo_target
from vrptw_core.files.exports.calls import contents, vehicle_name
from vrptw_core.files.exports.rows import Row, Rows
from vrptw_core.model.notices import is_alert
from vrptw_core.model.units import Units
from vrptw_core.studies.findings import describe_difference
from vrptw_core.views import charts

from .. import widgets
from ..day import actions, records
from ..session_state import Workspace
from . import history


@st.fragment
def show(workspace: Workspace, plan: Plan) -> None:
    """A fragment, so that a click here does not run the rest of the page."""
    parts = {
        "Costs": lambda: _costs(plan),
        "Routes": lambda: widgets.table(Rows(plan).routes(), most=16),
        "Stops": lambda: _stops(plan),
        "Loading": lambda: _loading(plan),
        "Unserved": lambda: _unserved(plan),
        "During the day": lambda: actions.buttons(workspace),
        "What changed": lambda: _changed(workspace, plan),
    }
    if plan.scenario.progress:
        parts["Planned and actual"] = lambda: records.actual_times(workspace, plan)
    if workspace.date:
        parts["Log"] = lambda: records.log(workspace)
    if not any(kind.compartments for kind in plan.scenario.vehicle_types):
        del parts["Loading"]
    if workspace.date or workspace.is_read_only:  # a day has these buttons above the plan
        del parts["During the day"]
    with widgets.problems():
        widgets.sections("plan", parts)()
    if notes := [notice for notice in plan.warnings if not is_alert(notice)]:
        st.caption("**Assumptions and notes**\n\n" + widgets.listed(notes))


def _costs(plan: Plan) -> None:
    left, right = st.columns(2, gap="large")
    with left:
        st.subheader("Cost by component" if plan.cost.total else "Time by activity", anchor=False)
        widgets.chart(
            charts.cost_by_part(plan) if plan.cost.total else charts.time_by_activity(plan),
            "by-part",
        )
        if not plan.scenario.has_cost_rates:
            st.caption("Set cost rates on the Fleet page to see costs here.")
        if plan.intake:
            st.subheader("Depot intake", anchor=False)
            widgets.chart(charts.intake_chart(plan), "intake")
    with right:
        if len(plan.routes) > 1:
            has_cost = any(route.cost.total for route in plan.routes)
            st.subheader(f"{'Cost' if has_cost else 'Distance'} by vehicle", anchor=False)
            widgets.chart(charts.cost_by_vehicle(plan), "by-vehicle")
        elif plan.cost.total:
            st.subheader("Time by activity", anchor=False)
            widgets.chart(charts.time_by_activity(plan), "by-activity")


def _stops(plan: Plan) -> None:
    table = Rows(plan)
    widgets.table(
        [{"Vehicle": table.names[r.vehicle], **row} for r in plan.routes for row in table.stops(r)],
        most=16,
    )


def _loading(plan: Plan) -> None:
    table = Rows(plan)
    rows: list[Row] = [
        {
            "Vehicle": table.names[route.vehicle],
            "Trip": trip,
            **{f"Compartment {n}": contents(table.units, tank) for n, tank in enumerate(tanks, 1)},
        }
        for route in plan.routes
        for trip, tanks in enumerate(route.compartments, start=1)
    ]
    if rows:
        widgets.table(rows, most=16)
    else:
        st.info("No vehicle with compartments is in use.")


def _unserved(plan: Plan) -> None:
    if plan.missed:
        widgets.table(Rows(plan).unserved(plan.missed))
    if plan.skipped:
        st.caption("These orders are optional. The plan skips them, and includes the cost of that.")
        widgets.table(Rows(plan).unserved(plan.skipped))
    if not plan.unserved:
        st.success("Every order is served.")


def _changed(workspace: Workspace, plan: Plan) -> None:
    parent = undo_target(workspace.store, workspace.id)
    if parent and (before := plan_cache.saved(workspace.store, parent)):
        if before.scenario.objective == plan.scenario.objective:
            st.markdown(
                widgets.text(
                    f"Compared with the previous plan: {describe_difference(before, plan)}"
                )
            )
        show_changes(before, plan)
    else:
        st.info(
            "This is the first plan. After you edit it or solve again, the changes are shown here."
        )
    history.choose(workspace)


def show_changes(before: Plan, after: Plan, *, minutes: float = 5) -> None:
    units = Units(after.scenario)
    names = {order.id: order.name for plan in (before, after) for order in plan.scenario.orders}

    def side(label: str, plan: Plan, served: Assignment | None) -> Row:
        vehicles = [vehicle_name(plan.scenario, each) for each in served.vehicles] if served else []
        return {
            f"Vehicle {label}": ", ".join(vehicles) or "none",
            f"Time {label}": served and units.clock(served.start),
        }

    rows: list[Row] = [
        {
            "Id": change.order,
            "Name": names[change.order],
            **side("before", before, change.before),
            **side("after", after, change.after),
        }
        for change in changes(before, after, minutes=minutes)
    ]
    if rows:
        widgets.table(rows, most=8)
    else:
        st.caption("No order changed vehicle.")
