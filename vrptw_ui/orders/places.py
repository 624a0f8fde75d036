"""The orders on a map, where a click adds an order or sets the depot."""

import streamlit as st

from vrptw_core import Order
from vrptw_core.files import overrides

from .. import maps, widgets
from ..session_state import Workspace


def show(workspace: Workspace) -> None:
    scenario = workspace.scenario
    with st.container(horizontal=True):
        st.subheader("Map", anchor=False)
    clicked = maps.pick_point(
        scenario, workspace.key("orders-map"), disabled=workspace.is_read_only
    )
    if workspace.is_read_only:
        return
    if clicked is None:
        if maps.is_geographic(scenario):
            st.caption("Click the map to add an order there, or to set the depot.")
        return
    place, taken = {"lat": clicked[0], "lon": clicked[1]}, {each.id for each in scenario.places}
    new_id = next(
        name for number in range(1, len(taken) + 2) if (name := f"new {number}") not in taken
    )
    with widgets.problems():
        with widgets.row():
            name = st.text_input(f"Name of the place at {clicked[0]}, {clicked[1]}")
            demand = st.number_input(
                f"Demand ({widgets.text(scenario.dimensions[0])})",
                0.0,
                1e9,
                0.0,
                1.0,
                "%g",
                width=150,
            )
        with widgets.row():
            if st.button("Add an order here", type="primary"):
                order = Order.checked(id=new_id, name=name, demand=demand, **place)
                workspace.save(
                    scenario.replace(orders=[*scenario.orders, order]), "The order was added."
                )
            if len(scenario.depots) <= 1 and st.button("Put the depot here"):
                workspace.save(overrides.with_depot(scenario, place), "The depot was set.")
            if scenario.depots and st.button("Add a depot here"):
                depot = {"id": new_id, "name": name, **place}
                workspace.save(
                    scenario.replace(depots=[*scenario.depots, depot]), "The depot was added."
                )
