"""What is remembered about customers, and a way to forget it."""

import streamlit as st

from vrptw_core.files.exports.rows import Row
from vrptw_core.model.units import Units, counted
from vrptw_core.store import Customers

from .. import widgets
from ..session_state import Workspace


def show(workspace: Workspace) -> None:
    store = Customers(workspace.database)
    if not (workspace.date and (customers := store.all())):
        return
    rows: list[Row] = [
        {
            "Customer": customer.name,
            "Address": customer.address,
            "Position": ", ".join(map(str, customer.position or ())),
            "Service time (min)": customer.service_min or None,
            "Time window": "; ".join(map(Units(workspace.scenario).window, customer.windows)),
            "Preferred vehicle": customer.preferred_vehicle,
        }
        for customer in customers.values()
    ]
    with st.expander(f"{counted(len(rows), 'customer')} remembered"):
        st.caption(
            "These values are used for the customers' later orders, unless the file has its own."
        )
        options = {"on_select": "rerun", "selection_mode": "multi-row"}
        selected = widgets.table(
            rows, most=8, key=f"customers-{len(rows)}", **options
        ).selection.rows
        if not workspace.is_viewer and st.button(
            "Forget the selected customers", disabled=not selected
        ):
            for at in selected:
                store.forget(list(customers)[at])
            st.rerun()
