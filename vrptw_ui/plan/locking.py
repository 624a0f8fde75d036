"""Freezing routes, holding orders to a vehicle, and releasing either."""

import streamlit as st

from vrptw_core import Lock, Scenario
from vrptw_core.dispatch import edits
from vrptw_core.files.exports.calls import name_and_id, vehicle_name
from vrptw_core.model.notices import listing
from vrptw_core.model.units import counted

from .. import widgets
from ..workspace import Workspace
from . import editing


def show(space: Workspace) -> None:
    scenario, plan = space.scenario, editing.editable(space)
    routes = {
        vehicle_name(scenario, r.vehicle): r for r in (plan.sequences if plan else ()) if r.visits
    }
    if routes and (route := routes.get(st.selectbox("Vehicle", routes, width=240))):
        orders = list(dict.fromkeys(visit.order for visit in route.visits))
        labels = {order.id: name_and_id(order) for order in scenario.orders}
        with widgets.row():
            first = st.number_input("First stops", 1, len(route.visits), 1, width=130)
            if st.button("Freeze these stops", icon=":material/lock:"):
                _lock(space, edits.freeze(scenario, route, first), "Frozen.")
            if st.button("Freeze the whole route"):
                _lock(space, edits.freeze(scenario, route), "Frozen.")
            held = st.multiselect(
                "Orders that only this vehicle may serve", orders, format_func=labels.__getitem__
            )
            if st.button("Hold", disabled=not held):
                _lock(space, edits.hold(scenario, route.vehicle, held), "Held.")
    for lock in scenario.locks:
        with st.container(horizontal=True, vertical_alignment="center", border=True):
            name = vehicle_name(scenario, lock.vehicle)
            st.markdown(
                f"**{widgets.text(name)}** {widgets.text(_describe(lock))}", width="stretch"
            )
            if st.button("Release", key=f"release-{lock.vehicle}"):
                space.save(edits.release(scenario, lock.vehicle), "Released.")
    labels = {order.id: name_and_id(order) for order in scenario.orders}
    for field, ids in scenario.hand_edits:
        if ids:
            with st.container(horizontal=True, vertical_alignment="center", border=True):
                title = "Left out by hand" if field == "left_out" else "Placed by hand"
                names = widgets.text(listing(labels[order] for order in ids))
                st.markdown(f"**{title}:** {names}", width="stretch")
                if st.button("Release", key=f"release-{field}"):
                    released = scenario.hand_edits.replace(**{field: ()})
                    space.save(scenario.replace(hand_edits=released), "Released.")
    st.caption("Locks are kept by every later solve.")


def _lock(space: Workspace, scenario: Scenario, message: str) -> None:
    """The plan keeps the new lock as it is, and so stays up to date."""
    with space.changing("locking") as work:
        work.take(work.scenario.replace(locks=scenario.locks))
    widgets.tell(message)
    st.rerun()


def _describe(lock: Lock) -> str:
    frozen = len(lock.route.visits)
    if lock.closed:
        return "has its whole route frozen." if frozen else "is unavailable."
    stops = "stop" if frozen == 1 else counted(frozen, "stop")
    parts = [f"has its first {stops} frozen"] if frozen else []
    if lock.held:
        parts.append(f"keeps {', '.join(lock.held)}")
    return f"{' and '.join(parts)}."
