"""The vehicle types and their costs as an editable table."""

import re
from typing import Any

import pandas as pd
import streamlit as st

from vrptw_core import Costs, InputError, Scenario, VehicleType
from vrptw_core.files.loading import fleet_tables, with_fleet
from vrptw_core.files.tables import read_tables
from vrptw_core.files.tables.writing import clock
from vrptw_core.model.clock import parse_clock

from .. import widgets
from ..workspace import Workspace

_ANY_DEPOT = "(any)"
_CLOCKS = {"shift_start": "Shift from", "shift_end": "Shift until"}
_LIMITS = {
    "max_trips": "Most trips",
    "max_working_min": "Most working min",
    "max_km": "Most km",
    "max_stops": "Most stops",
    "pump_rate": "Pump (units/min)",
}
_COMMON_RATES = ("per_vehicle", "per_km", "per_working_hour")


def edit(space: Workspace) -> None:
    scenario = space.scenario
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader("Vehicles and costs", anchor=False)
        advanced = st.toggle("Advanced columns", key="advanced-vehicles", persist_state="session")
        with st.popover("Upload vehicles or depots", icon=":material/upload:"), widgets.problems():
            _upload(space)
    config = _config(scenario)
    kinds = {
        name: {"number": float, "checkbox": bool}.get(column["type_config"]["type"], "string")
        for name, column in config.items()
    }
    frame = pd.DataFrame([_cells(scenario, kind) for kind in scenario.vehicle_types]).astype(kinds)
    rates = [name for name in Costs.model_fields if name in _COMMON_RATES or frame[name].any()]
    common = [
        "id",
        *(["names"] if any(kind.names for kind in scenario.vehicle_types) else []),
        "count",
        *(name for name in config if name.startswith("capacity")),
        *_CLOCKS,
        *rates,
    ]
    with st.form(space.key("vehicles-form"), border=False), widgets.problems():
        edited = st.data_editor(
            frame,
            key=space.key("vehicles"),
            num_rows="dynamic",
            hide_index=True,
            placeholder="",
            column_order=list(config) if advanced else common,
            column_config=config,
        )
        with st.container(horizontal=True, vertical_alignment="center"):
            is_saved = st.form_submit_button("Save vehicles", type="primary")
            st.caption("A blank count, capacity or limit means unlimited.")
        if is_saved:
            before, rows = widgets.cells(frame), widgets.cells(edited)
            types = [
                scenario.vehicle_types[at] if row == before.get(at) else _read(scenario, row)
                for at, row in rows.items()
            ]
            space.save(scenario.replace(vehicle_types=types))


def _upload(space: Workspace) -> None:
    if file := st.file_uploader(
        "It replaces the vehicles, or the depots", key=space.key("fleet-file")
    ):
        reading = read_tables(fleet_tables(file.name, file.getvalue()), onto=space.scenario)
        reading.require_every_row()
        if reading.notices:
            widgets.tell(*reading.notices, warning=True)
        space.save(with_fleet(space.scenario, reading), "The fleet was read.")


def _config(scenario: Scenario) -> dict[str, Any]:
    column, currency = st.column_config, scenario.settings.currency

    def number(label: str, **more: Any) -> Any:
        return column.NumberColumn(label, min_value=0, format="%.12g", **more)

    return {
        "id": column.TextColumn("Type", required=True),
        "names": column.TextColumn("Drivers", help="One for each vehicle, such as: Ana; Luis"),
        "count": number("Count", step=1),
        **{
            f"capacity {at}": number(f"Capacity ({name})")
            for at, name in enumerate(scenario.dimensions)
        },
        **{
            name: column.TextColumn(label, help="08:00, or +1 06:00 for the next day.")
            for name, label in _CLOCKS.items()
        },
        "depot": column.SelectboxColumn(
            "Home", options=[_ANY_DEPOT, *(d.id for d in scenario.depots)], default=_ANY_DEPOT
        ),
        "returns": column.CheckboxColumn("Returns", default=True),
        **{
            name: number(label, default=1 if name == "max_trips" else None)
            for name, label in _LIMITS.items()
        },
        "break": number("Break (min)"),
        "break_window": column.TextColumn("Break starts", help="Such as 12:00-14:00."),
        "skills": column.TextColumn("Skills", help="Such as: cold; crane"),
        **{name: number(f"{currency} {name.replace('_', ' ')}") for name in Costs.model_fields},
    }


def _cells(scenario: Scenario, kind: VehicleType) -> dict[str, Any]:
    rest, capacities = kind.driver_break, dict(enumerate(kind.capacity))
    return {
        **{name: getattr(kind, name) for name in ("id", "count", "returns", *_LIMITS)},
        **{f"capacity {at}": capacities.get(at) for at in range(len(scenario.dimensions))},
        **{name: clock(scenario, getattr(kind, name) or None) for name in _CLOCKS},
        "depot": kind.depot or _ANY_DEPOT,
        "break": rest and rest.minutes,
        "break_window": f"{clock(scenario, rest.earliest)}-{clock(scenario, rest.latest)}"
        if rest
        else "",
        "names": "; ".join(kind.names),
        "skills": "; ".join(kind.skills),
        **dict(kind.costs),
    }


def _read(scenario: Scenario, row: dict[str, Any]) -> VehicleType:
    name = f"Vehicle type '{row['id'] or ''}'"

    def time(text: str, label: str) -> float:
        try:
            return parse_clock(text)
        except ValueError as error:
            raise InputError(f"{name}, column '{label}': '{text}' {error}.") from None

    earliest, _, latest = (row["break_window"] or "").replace("–", "-").partition("-")
    fields = {
        **{field: row[field] for field in ("id", "count", *_LIMITS)},
        **{field: time(row[field], label) for field, label in _CLOCKS.items() if row[field]},
        "capacity": [row[f"capacity {at}"] for at in range(len(scenario.dimensions))],
        "depot": None if row["depot"] == _ANY_DEPOT else row["depot"],
        "returns": row["returns"] is not False,
        "names": [name.strip() for name in row["names"].split(";")] if row["names"] else [],
        "skills": [
            skill.strip() for skill in re.split("[;,]", row["skills"] or "") if skill.strip()
        ],
        "costs": {rate: row[rate] or 0 for rate in Costs.model_fields},
    }
    if row["break"] or earliest:
        starts = time(earliest, "Break starts"), time(latest or earliest, "Break starts")
        fields["driver_break"] = {
            "minutes": row["break"] or 0,
            "earliest": starts[0],
            "latest": starts[1],
        }
    try:
        return VehicleType.checked(**fields)
    except InputError as error:
        raise InputError(*(f"{name}: {problem}" for problem in error.problems)) from None
