"""The orders as an editable table."""

import streamlit as st

from vrptw_core import Order
from vrptw_core.files.tables import Column
from vrptw_core.files.tables.writing import order_cells
from vrptw_core.model.units import counted

from .. import place_table, widgets
from ..workspace import Workspace

_COMMON = {"id", "name", "window", "service_min"}


def edit(space: Workspace) -> None:
    scenario = space.scenario
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader(counted(len(scenario.orders), "order"), anchor=False)
        advanced = st.toggle("Advanced columns", key="advanced-orders", persist_state="session")
    in_use = {
        name for order in scenario.orders for name in ("pickup", "demand") if getattr(order, name)
    } or {"demand"}
    in_use |= {"visits" for order in scenario.orders if order.visits != 1} | {
        "address" for order in scenario.orders if order.address
    }
    is_placed = any(order.lat is not None or order.x is not None for order in scenario.orders)
    if is_placed or not scenario.travel.matrix:
        in_use |= {"lat", "lon", "x", "y"}

    def shown(column: Column) -> bool:
        return advanced or column.field in _COMMON | in_use

    if not scenario.orders:
        st.caption("Upload a file above, type into the table, or click the map.")
    with widgets.problems():
        place_table.edit(
            space,
            scenario.orders,
            Order(id="0"),
            order_cells,
            shown=shown,
            height=440,
        )
