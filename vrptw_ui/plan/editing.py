"""Changing a finished plan: moves, locks, vehicles that are out, and late orders."""

from dataclasses import replace
from itertools import count

import streamlit as st

from vrptw_core import Lock, Plan, Route, Scenario, Visit, evaluate
from vrptw_core.dispatch import edits
from vrptw_core.dispatch.late import with_late_orders
from vrptw_core.files.exports.rows import Rows
from vrptw_core.files.tables import read_tables
from vrptw_core.model.units import counted
from vrptw_core.studies.findings import verdict

from .. import jobs, plans, uploading, widgets
from ..workspace import Workspace
from . import solving

_NOBODY = "Leave it unserved"


def _editable(space: Workspace) -> Plan | None:
    plan = None if jobs.is_running(solving.job_key(space)) else space.current_plan
    if plan is None:
        st.info("First let the solve finish, or bring the plan up to date with the buttons above.")
    return plan


def undo_button(space: Workspace) -> None:
    ids = space.store.plan_ids(space.id)
    if st.button(
        "Undo", icon=":material/undo:", disabled=len(ids) < 2, help="Goes back to the plan before."
    ):
        space.store.delete_plan(ids[0])
        st.rerun()


def move(space: Workspace) -> None:
    if (plan := _editable(space)) is None:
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
        undo_button(space)


def _targets(plan: Plan) -> dict[str, Route]:
    """The routes in use, and an idle vehicle of each type at each of its homes."""
    scenario, targets = plan.scenario, {route.vehicle: route for route in plan.sequences}
    for kind in scenario.vehicle_types:
        idle = next(name for name in map(kind.vehicle, count(1)) if name not in targets)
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
        cost = (
            f" Cost changes by {moved.cost.total - plan.cost.total:+,.2f} "
            f"{plan.scenario.settings.currency}."
        )
        st.info(
            widgets.text(
                verdict(plan, moved)
                + cost * (plan.scenario.has_cost_rates and plan.scenario.objective != "cost")
            )
        )
    for route in moved.routes:
        if visit in route.route.visits:
            widgets.table(Rows(moved).stops(route), most=8)


def locks(space: Workspace) -> None:
    if (plan := _editable(space)) is None:
        return
    scenario, routes = space.scenario, {route.vehicle: route for route in plan.sequences}
    if route := routes.get(st.selectbox("Vehicle", routes, width=240) or ""):
        orders = list(dict.fromkeys(visit.order for visit in route.visits))
        with widgets.row():
            first = st.number_input("First stops", 1, len(route.visits), 1, width=130)
            if st.button("Freeze these stops", icon=":material/lock:"):
                space.save(edits.freeze(scenario, route, first), "Frozen.")
            if st.button("Freeze the whole route"):
                space.save(edits.freeze(scenario, route), "Frozen.")
            held = st.multiselect("Orders that only this vehicle may serve", orders)
            if st.button("Hold", disabled=not held):
                space.save(edits.hold(scenario, route.vehicle, held), "Held.")
        if st.button("Mark as out, and plan again", icon=":material/car_crash:"):
            _plan_with(space, edits.take_out(scenario, route.vehicle))
    for lock in scenario.locks:
        with st.container(horizontal=True, vertical_alignment="center", border=True):
            st.markdown(
                f"**{widgets.text(lock.vehicle)}** {widgets.text(_describe(lock))}", width="stretch"
            )
            if st.button("Release", key=f"release-{lock.vehicle}"):
                space.save(edits.release(scenario, lock.vehicle), "Released.")
    st.caption("Locks are kept by every later solve.")


def _describe(lock: Lock) -> str:
    frozen = len(lock.route.visits)
    if lock.closed:
        return "has its whole route frozen." if frozen else "is out."
    parts = [f"has its first {counted(frozen, 'stop')} frozen"] * bool(frozen) + [
        f"keeps {', '.join(lock.held)}"
    ] * bool(lock.held)
    return f"{' and '.join(parts)}."


def _plan_with(space: Workspace, scenario: Scenario, *, only_fit_in: bool = False) -> None:
    space.change(scenario)
    solving.start(space, only_fit_in=only_fit_in)
    st.rerun()


def late_orders(space: Workspace) -> None:
    st.caption(
        "New orders go where they add least, and every other stop keeps its vehicle and "
        "sequence. You can also add them on the Orders page."
    )
    if file := st.file_uploader("A file of late orders", key=space.key("late")):
        upload = uploading.as_upload(space, [file])
        reading = read_tables(upload.tables, replace(upload.options, first_row_is_depot=False))
        scenario = with_late_orders(space.scenario, reading)
        if st.button(
            f"Add {counted(len(scenario.orders) - len(space.scenario.orders), 'order')} "
            "to the plan",
            type="primary",
        ):
            _plan_with(space, scenario, only_fit_in=True)
