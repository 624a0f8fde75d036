"""Moving one stop by hand, with a preview of what it would do."""

from dataclasses import replace

import streamlit as st

from vrptw_core import Plan, Route, Visit, evaluate
from vrptw_core.dispatch import edits
from vrptw_core.files.exports.rows import Rows
from vrptw_core.model.fleet import free_vehicles
from vrptw_core.studies.findings import verdict

from .. import plans, widgets
from ..workspace import Workspace
from . import editing

_NOBODY = "Leave it unserved"


def show(space: Workspace) -> None:
    if (plan := editing.editable(space)) is None:
        return
    names = {
        order.id: f"{order.name} ({order.id})" if order.name else order.id
        for order in space.scenario.orders
    }
    stops = {
        f"{route.vehicle}, stop {number}: {names[visit.order]}": visit
        for route in plan.sequences
        for number, visit in enumerate(route.visits, start=1)
    }
    stops |= {
        f"Unserved: {names[visit.order]}, visit {visit.window or 1}": visit
        for visit in edits.missing_visits(plan)
    }
    targets = _targets(plan)
    version = space.store.plan_ids(space.id)[:1]
    with widgets.row():
        chosen = st.selectbox(
            "Stop",
            stops,
            None,
            key=space.key(f"stop{version}"),
            placeholder="Choose a stop to move",
        )
        to = targets.get(
            st.selectbox(
                "To vehicle", [*targets, _NOBODY], key=space.key(f"to{version}"), width=240
            )
        )
        others = [visit for visit in (to.visits if to else ()) if visit != stops.get(chosen or "")]
        places = [
            "First",
            *(f"After {at}. {names[visit.order]}" for at, visit in enumerate(others, start=1)),
        ]
        position = places.index(st.selectbox("Position", places, disabled=to is None))
        kind = to and space.scenario.type_of(to.vehicle)
        own_trip = bool(kind and kind.max_trips != 1 and st.checkbox("As a trip of its own"))
        buttons = st.container(horizontal=True, width="content")
    moved = None
    if chosen:
        routes = edits.move_stop(
            plan.sequences, stops[chosen], to=to, position=position, own_trip=own_trip
        )
        routes.sort(key=lambda route: space.scenario.fleet_order(route.vehicle))
        moved = replace(evaluate(plans.problem_of(space.scenario), routes), solver="hand")
        _preview(plan, moved, stops[chosen])
    with buttons:
        if st.button("Move", type="primary", disabled=moved is None) and moved:
            space.add_plan(moved)
            widgets.tell("The stop was moved.")
            st.rerun()
        editing.undo_button(space)


def _targets(plan: Plan) -> dict[str, Route]:
    """The routes in use, and an idle vehicle of each type at each of its homes."""
    scenario, targets = plan.scenario, {route.vehicle: route for route in plan.sequences}
    for kind in scenario.vehicle_types:
        idle = next(free_vehicles(kind, targets))
        for home in scenario.homes_of(kind) if scenario.has_vehicle(idle) else ():
            targets[f"{idle} (idle at {home.label})"] = Route(vehicle=idle, depot=home.id, trips=())
    return targets


def _preview(plan: Plan, moved: Plan, visit: Visit) -> None:
    if moved.violations:
        st.error(
            widgets.listed([f"{v.vehicle or 'Plan'}: {v.detail}." for v in moved.violations], 5),
            title="This move would break a rule",
        )
    else:
        text, scenario = verdict(plan, moved), plan.scenario
        if scenario.has_cost_rates and scenario.objective != "cost":
            change = moved.cost.total - plan.cost.total
            text += f" Cost changes by {change:+,.2f} {scenario.settings.currency}."
        st.info(widgets.text(text))
    for route in moved.routes:
        if visit in route.route.visits:
            widgets.table(Rows(moved).stops(route), most=8)
