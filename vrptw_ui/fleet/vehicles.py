"""The vehicle types and their costs as an editable table."""

from typing import Any

import pandas as pd
import streamlit as st

from vrptw_core import Costs, Scenario, VehicleType
from vrptw_core.dispatch.edits import with_vehicle_types
from vrptw_core.files.loading import fleet_tables, with_fleet
from vrptw_core.files.tables import read_tables
from vrptw_core.files.tables.writing import axes
from vrptw_core.model import PROFILES

from .. import saved_table, widgets
from ..session_state import Workspace
from . import rates, vehicle_rows
from .vehicle_rows import ANY_DEPOT, CLOCKS, SITE_TEXTS, SITES

_LIMITS = {
    "max_trips": "Max trips",
    "max_working_min": "Max working time (min)",
    "max_km": "Max distance (km)",
    "max_stops": "Max stops",
    "pump_rate": "Pump rate (units/min)",
}
_COMMON = {"id", "count", *CLOCKS, "per_vehicle", "per_km", "per_working_hour"}
_SHOWN_IF_USED = {
    *("names", "compartments", *SITES, "start_address", "end_address", "preloaded"),
    *("driving_after", "driving_break", "overtime_after_min", "speed_factor", *Costs.model_fields),
    *("profile", "height_m", "weight_t"),
}


def edit(workspace: Workspace) -> None:
    scenario = workspace.scenario
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader("Vehicles and costs", anchor=False, width="content")
        advanced = st.toggle("Advanced columns", key="advanced-vehicles", persist_state="session")
        with st.popover("Upload vehicles or depots", icon=":material/upload:"), widgets.problems():
            _upload(workspace)
    config = _config(scenario)
    kinds = {
        name: {"number": float, "checkbox": bool}.get(column["type_config"]["type"], "string")
        for name, column in config.items()
    }
    rows = [vehicle_rows.cells(scenario, kind) for kind in scenario.vehicle_types]
    shown = list(config) if advanced else _common_columns(scenario, list(config), rows)
    table = saved_table.begin(workspace, "vehicle_types", shown)
    base = table.base
    frame = pd.DataFrame([vehicle_rows.cells(base, kind) for kind in base.vehicle_types])

    def read_row(_: int, row: dict[str, Any], old: VehicleType | None, __: object) -> VehicleType:
        whole = vehicle_rows.completed(base, row, old)
        table.is_outdated |= whole != row
        return vehicle_rows.read(base, whole, old)

    with widgets.problems():
        if (types := table.edit(frame.astype(kinds), read_row, column_config=config)) is not None:
            changed = with_vehicle_types(scenario, table.merged(workspace, types))
            _show_new_notices(scenario, changed)
            table.save(workspace, changed, types)
    st.caption(
        "A blank count, capacity or limit means unlimited. "
        "A capacity of 0 means that the vehicle cannot carry that load."
    )
    rates.warn(workspace)


def _common_columns(scenario: Scenario, names: list[str], rows: list[dict[str, Any]]) -> list[str]:
    blank = vehicle_rows.cells(scenario, VehicleType())
    rare = _SHOWN_IF_USED | ({"start_id", "end_id"} if scenario.travel.matrix else set())
    shown = _COMMON | {name for name in rare if any(row[name] != blank[name] for row in rows)}
    has_only_tanks = all(
        kind.compartments and set(kind.capacity) <= {None} for kind in scenario.vehicle_types
    )
    shown |= {name for name in names if name.startswith("capacity") and not has_only_tanks}
    return [name for name in names if name in shown]


def _show_new_notices(old: Scenario, new: Scenario) -> None:
    if news := [notice for notice in new.notices if notice not in old.notices]:
        widgets.tell(*news, warning=True)


def _upload(workspace: Workspace) -> None:
    if file := st.file_uploader(
        "The file replaces your vehicles or your depots", key=workspace.key("fleet-file")
    ):
        reading = read_tables(fleet_tables(file.name, file.getvalue()), onto=workspace.scenario)
        reading.require_every_row()
        changed = with_fleet(workspace.scenario, reading)
        _show_new_notices(workspace.scenario, changed)
        workspace.save(changed, "The fleet was read.")


def _config(scenario: Scenario) -> dict[str, Any]:
    column, currency = st.column_config, scenario.settings.currency

    def number(label: str, **more: Any) -> Any:
        return column.NumberColumn(label, min_value=0, format="%.12g", **more)

    return {
        "id": column.TextColumn("Type"),
        "names": column.TextColumn("Drivers", help="One for each vehicle, such as: Ana; Luis"),
        "count": number("Count", step=1),
        **{
            f"capacity {at}": number(f"Capacity ({name})")
            for at, name in enumerate(scenario.dimensions)
        },
        "compartments": column.TextColumn(
            "Compartments", help="The size of each tank, such as: 8000; 6000; 4000"
        ),
        **{
            name: column.TextColumn(label, help="08:00, or +1 06:00 for the next day.")
            for name, label in CLOCKS.items()
        },
        "depot": column.SelectboxColumn(
            "Depot", options=[ANY_DEPOT, *(d.id for d in scenario.depots)], default=ANY_DEPOT
        ),
        "returns": column.CheckboxColumn("Returns", default=True),
        **{
            key: column.TextColumn(
                f"{label} ({', '.join(axes(scenario))})",
                help="Such as the driver's home. Blank means the depot.",
            )
            for key, label in SITES.items()
        },
        "preloaded": column.CheckboxColumn(
            "Preloaded", default=False, help="The first trip's goods are on board at the start."
        ),
        **{
            name: number(label, default=1 if name == "max_trips" else None)
            for name, label in _LIMITS.items()
        },
        "break": number("Break (min)"),
        "break_window": column.TextColumn("Break starts", help="A period, such as 12:00-14:00."),
        "driving_after": number(
            "Max driving without a break (min)", help="In the EU: 270, and then a break of 45."
        ),
        "driving_break": number("Driving break (min)"),
        "overtime_after_min": number(
            "Overtime after (min)", help="Working time beyond this costs the overtime rate on top."
        ),
        "speed_factor": number("Speed factor", default=1, help="0.5 takes twice as long."),
        "profile": column.SelectboxColumn(
            "Road profile",
            options=PROFILES,
            help="With real roads, it decides which roads and paths the vehicle may use.",
        ),
        "height_m": number("Height (m)", help="With real roads, lower bridges are avoided."),
        "weight_t": number(
            "Gross weight (t)", help="With real roads, lower weight limits are avoided."
        ),
        "skills": column.TextColumn("Skills", help="Such as: cold; crane"),
        **{name: number(f"{currency} {name.replace('_', ' ')}") for name in Costs.model_fields},
        **{name: number(label) for name, label in rates.FUEL_LABELS.items()},
        **{
            f"{key}_{field}": column.TextColumn(f"{label} {field}")
            for key, label in SITES.items()
            for field in SITE_TEXTS
        },
    }
