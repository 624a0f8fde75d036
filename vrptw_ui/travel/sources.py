"""Where distances come from: the estimate, roads, or an uploaded matrix."""

import streamlit as st

from vrptw_core import InputError, Scenario
from vrptw_core.files import matrices
from vrptw_core.travel.roads import offered_sources

from .. import widgets
from ..session_state import Workspace
from . import real_roads

_UNUSED = "Do not use"
_ROUNDINGS = {
    "exact": "None",
    "dimacs": "Down to one decimal (DIMACS)",
    "nearest": "To the nearest whole number",
}


def show(workspace: Workspace) -> None:
    travel = workspace.scenario.travel
    st.info(real_roads.travel_note(workspace.scenario), icon=":material/straighten:")
    real_roads.progress(workspace)
    parts = (
        ("Estimate", _estimate, not (travel.roads or travel.matrix)),
        ("Roads", _roads, travel.roads),
        ("Your own matrix", _matrix, travel.matrix),
    )
    for column, (title, part, is_used) in zip(st.columns(3, border=True), parts, strict=True):
        with column, widgets.problems():
            st.subheader(f"{title} :green-badge[in use]" if is_used else title, anchor=False)
            part(workspace)
    with st.form(workspace.key("factor"), border=False), widgets.row():
        factor = st.number_input(
            "Factor on all driving times",
            0.01,
            100.0,
            float(travel.time_factor),
            0.05,
            "%g",
            width=220,
            help="For example, 1.2 makes every leg take 20% longer.",
        )
        if st.form_submit_button("Save the factor"):
            workspace.save(_with(workspace.scenario, time_factor=factor))
    if workspace.scenario.unitless or travel.rounding != "exact":
        _rounding(workspace)


def _rounding(workspace: Workspace) -> None:
    with st.form(workspace.key("rounding"), border=False), widgets.row():
        rounding = st.selectbox(
            "Rounding of each leg",
            list(_ROUNDINGS),
            list(_ROUNDINGS).index(workspace.scenario.travel.rounding),
            _ROUNDINGS.__getitem__,
            width=300,
            help="Published results can be compared only under the rounding that they used.",
        )
        if st.form_submit_button("Save the rounding"):
            workspace.save(_with(workspace.scenario, rounding=rounding))


def _with(scenario: Scenario, **changes: object) -> Scenario:
    return scenario.replace(travel=scenario.travel.replace(**changes))


def _estimate(workspace: Workspace) -> None:
    scenario = workspace.scenario
    st.caption(
        "The straight-line distance times a detour factor. It needs no map, but it ignores "
        "mountains, rivers and one-way streets."
    )
    with st.form(workspace.key("estimate"), border=False):
        speed = st.number_input(
            "Speed (km/h)", 0.0, 1e9, float(scenario.travel.speed_kmh), 5.0, "%g"
        )
        detour = st.number_input(
            "Detour factor (road distance ÷ straight line)",
            1.0,
            100.0,
            float(scenario.travel.detour),
            0.05,
            "%g",
        )
        if st.form_submit_button(
            "Use the estimate",
            disabled=bool(scenario.travel.matrix) and not (scenario.on_globe or scenario.on_plane),
        ):
            workspace.save(_with(scenario, speed_kmh=speed, detour=detour, roads=None, matrix=None))


def _roads(workspace: Workspace) -> None:
    if not workspace.scenario.on_globe:
        st.caption("Roads need a latitude and a longitude for every place.")
        return
    st.caption("Distances and times along real roads, from OpenStreetMap.")
    if label := real_roads.button_label(workspace):
        real_roads.button(workspace, label)
    real_roads.source_buttons(workspace, offered_sources(), key="travel")
    with st.expander("Use the public demo server"):
        real_roads.demo_server(workspace, key="travel")


def _matrix(workspace: Workspace) -> None:
    st.caption(
        "A CSV or Excel file: either a square table with ids in the first row and column, "
        "or one row per pair, with the columns From and To."
    )
    files = st.file_uploader(
        "Distances, times, or both", accept_multiple_files=True, key=workspace.key("matrix")
    )
    tables = [
        table for file in files for table in matrices.read_pair_tables(file.name, file.getvalue())
    ]
    if not tables:
        return
    units = [*matrices.KM_IN, *matrices.MINUTES_IN, _UNUSED]
    answers = [
        st.selectbox(
            f"Unit of {widgets.text(table.name)}",
            units,
            units.index(unit) if (unit := table.likely_unit) else None,
            key=f"unit-{at}-{table.name}",
        )
        for at, table in enumerate(tables)
    ]
    both_ways = st.checkbox("Use each pair for both directions")
    if st.button("Use this matrix", type="primary", disabled=None in answers):
        if any(
            sum(answer in kind for answer in answers) > 1
            for kind in (matrices.KM_IN, matrices.MINUTES_IN)
        ):
            raise InputError("Use one table for distances and one for times, at most.")
        chosen = {
            unit: table
            for unit, table in zip(answers, tables, strict=True)
            if unit and unit != _UNUSED
        }
        workspace.save(
            matrices.with_matrix(workspace.scenario, chosen, both_ways=both_ways),
            "The matrix is in use.",
        )
