"""What is remembered about customers, and a way to forget it."""

import streamlit as st

from vrptw_core.files.exports.rows import Row
from vrptw_core.model.units import Units, counted
from vrptw_core.store import Customers

from .. import widgets
from ..session_state import Workspace


def show(space: Workspace) -> None:
    store = Customers(space.database)
    if not (space.date and (customers := store.all())):
        return
    rows: list[Row] = [
        {
            "Customer": customer.name,
            "Address": customer.address,
            "Position": ", ".join(map(str, customer.position or ())),
            "Service (min)": customer.service_min or None,
            "Hours": "; ".join(map(Units(space.scenario).window, customer.windows)),
            "Usual driver": customer.preferred_vehicle,
        }
        for customer in customers.values()
    ]
    with st.expander(f"{counted(len(rows), 'customer')} remembered"):
        st.caption("These values complete their later orders. A value in the file wins.")
        options = {"on_select": "rerun", "selection_mode": "multi-row"}
        ticked = widgets.table(rows, most=8, key=f"customers-{len(rows)}", **options).selection.rows
        if st.button("Forget the ticked customers", disabled=not ticked):
            for at in ticked:
                store.forget(list(customers)[at])
            st.rerun()
