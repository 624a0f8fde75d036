"""The depots as an editable table."""

import streamlit as st

from vrptw_core import Depot
from vrptw_core.files.tables.writing import depot_cells

from .. import place_table, widgets
from ..session_state import Workspace

_ADVANCED = {"address", "turnaround_min", "unload_rate", "min_daily_intake"}


def edit(workspace: Workspace) -> None:
    scenario = workspace.scenario
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader("Depots", anchor=False, width="content")
        advanced = st.toggle("Advanced columns", key="advanced-depots", persist_state="session")
    if not (scenario.depots or workspace.is_read_only):
        st.caption("Type a depot into the table, or click the map on the Orders page.")
    with widgets.problems():
        place_table.edit(
            workspace,
            Depot(id="0"),
            depot_cells,
            shown=lambda column: advanced or column.field not in _ADVANCED,
            height=75 + 35 * min(len(scenario.depots), 8),
        )
