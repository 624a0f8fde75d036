"""The orders as an editable table."""

import streamlit as st

from vrptw_core import Order, Scenario
from vrptw_core.files.tables import Column
from vrptw_core.files.tables.writing import order_cells
from vrptw_core.model.units import counted

from .. import place_table, widgets
from ..session_state import Workspace

_COMMON = {"id", "name", "window", "service_min"}
_RARE = ("phone", "parking_min", "splittable", "preferred_vehicle", "max_ride_min")
_ORIGIN_FIELDS = ("name", "address", "service_min")


def edit(workspace: Workspace) -> None:
    scenario = workspace.scenario
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader(counted(len(scenario.orders), "order"), anchor=False, width="content")
        advanced = st.toggle("Advanced columns", key="advanced-orders", persist_state="session")
    in_use = {
        name for order in scenario.orders for name in ("pickup", "demand") if getattr(order, name)
    } or {"demand"}
    in_use |= {"visits" for order in scenario.orders if order.visits != 1} | {
        "address" for order in scenario.orders if order.address
    }
    in_use |= _rare_fields_in_use(scenario)
    is_placed = any(order.lat is not None or order.x is not None for order in scenario.orders)
    if is_placed or not scenario.travel.matrix:
        in_use |= {"lat", "lon", "x", "y"}

    def shown(column: Column) -> bool:
        return advanced or column.field in _COMMON | in_use

    if not (scenario.orders or workspace.is_read_only):
        st.caption("Upload a file above, type into the table, or click the map.")
    with widgets.problems():
        place_table.edit(
            workspace,
            Order(id="0"),
            order_cells,
            shown=shown,
            height=440,
        )
    remembered = (
        " A corrected position, service time, window or preferred vehicle is remembered for that "
        "customer's later orders."
    )
    if not workspace.is_read_only:
        st.caption("Changes are saved automatically." + remembered * bool(workspace.date))


def _rare_fields_in_use(scenario: Scenario) -> set[str]:
    orders = scenario.orders
    origins = [order.origin for order in orders if order.origin]
    in_use = {name: any(getattr(order, name) for order in orders) for name in _RARE}
    in_use["skip_cost"] = any(order.skip_cost is not None for order in orders)
    for name in _ORIGIN_FIELDS:
        in_use[f"origin_{name}"] = any(getattr(origin, name) for origin in origins)
    for axis in ("lat", "lon", "x", "y"):
        in_use[f"origin_{axis}"] = bool(origins) and not scenario.travel.matrix
    in_use["origin_id"] = bool(origins and scenario.travel.matrix)
    in_use["origin_window"] = any(origin.windows for origin in origins)
    return {name for name, is_used in in_use.items() if is_used}
