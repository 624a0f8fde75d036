"""Orders that come in after the plan is made."""

from dataclasses import replace

import streamlit as st

from vrptw_core.dispatch.late import with_late_orders
from vrptw_core.files.tables import read_tables
from vrptw_core.model.units import counted

from .. import uploading
from ..workspace import Workspace
from . import editing


def show(space: Workspace) -> None:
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
            editing.plan_with(space, scenario, only_fit_in=True)
