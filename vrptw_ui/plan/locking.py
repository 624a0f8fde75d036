"""Freezing routes, holding orders to a vehicle, and taking a vehicle out."""

import streamlit as st

from vrptw_core import Lock
from vrptw_core.dispatch import edits
from vrptw_core.files.exports.calls import name_and_id, vehicle_name
from vrptw_core.model.units import counted

from .. import widgets
from ..workspace import Workspace
from . import editing


def show(space: Workspace) -> None:
    if (plan := editing.editable(space)) is None:
        return
    scenario = space.scenario
    routes = {vehicle_name(scenario, route.vehicle): route for route in plan.sequences}
    if route := routes.get(st.selectbox("Vehicle", routes, width=240) or ""):
        orders = list(dict.fromkeys(visit.order for visit in route.visits))
        labels = {order.id: name_and_id(order) for order in scenario.orders}
        with widgets.row():
            first = st.number_input("First stops", 1, len(route.visits), 1, width=130)
            if st.button("Freeze these stops", icon=":material/lock:"):
                space.save(edits.freeze(scenario, route, first), "Frozen.")
            if st.button("Freeze the whole route"):
                space.save(edits.freeze(scenario, route), "Frozen.")
            held = st.multiselect(
                "Orders that only this vehicle may serve", orders, format_func=labels.__getitem__
            )
            if st.button("Hold", disabled=not held):
                space.save(edits.hold(scenario, route.vehicle, held), "Held.")
        if st.button("Mark as out, and plan again", icon=":material/car_crash:"):
            editing.plan_with(space, edits.take_out(scenario, route.vehicle))
    for lock in scenario.locks:
        with st.container(horizontal=True, vertical_alignment="center", border=True):
            name = vehicle_name(scenario, lock.vehicle)
            st.markdown(
                f"**{widgets.text(name)}** {widgets.text(_describe(lock))}", width="stretch"
            )
            if st.button("Release", key=f"release-{lock.vehicle}"):
                space.save(edits.release(scenario, lock.vehicle), "Released.")
    st.caption("Locks are kept by every later solve.")


def _describe(lock: Lock) -> str:
    frozen = len(lock.route.visits)
    if lock.closed:
        return "has its whole route frozen." if frozen else "is out."
    stops = "stop" if frozen == 1 else counted(frozen, "stop")
    parts = [f"has its first {stops} frozen"] if frozen else []
    if lock.held:
        parts.append(f"keeps {', '.join(lock.held)}")
    return f"{' and '.join(parts)}."
