"""An editable table of orders or depots. Changed rows are read by the same reader as files are."""

import re
from collections.abc import Callable, Mapping
from itertools import count
from typing import Any, TypeVar

import pandas as pd
import streamlit as st

from vrptw_core import Depot, Order, Scenario
from vrptw_core.files.preferences import with_preferences
from vrptw_core.files.tables import Column, Options, Reading, read_tables
from vrptw_core.files.tables.columns.fields import base
from vrptw_core.files.tables.table import Role
from vrptw_core.files.tables.writing import Value, as_table
from vrptw_core.model import Place

from . import saved_table, widgets
from .session_state import Workspace

P = TypeVar("P", Order, Depot)

Row = dict[str, Any]
_AS_TYPED = Options(decimal=".", first_row_is_depot=False)
_NUMBERS = {"lat", "lon", "x", "y", "demand", "pickup", "service_min", "priority", "visits"}
_NUMBERS |= {"max_vehicle_capacity", "turnaround_min", "unload_rate", "min_daily_intake"}
_NUMBERS |= {"parking_min", "skip_cost", "max_ride_min"}
_LABELS = {
    "lat": "Latitude",
    "lon": "Longitude",
    "window": "Time window",
    "service_min": "Service time (min)",
    "turnaround_min": "Turnaround time (min)",
    "unload_rate": "Unloading (units per min)",
    "min_daily_intake": "Min intake per day",
    "max_vehicle_capacity": "Max vehicle capacity",
    "allowed_vehicles": "Allowed vehicles",
    "pinned_windows": "Pinned windows",
    "parking_min": "Parking (min)",
    "splittable": "May be split",
    "skip_cost": "Cost if skipped",
    "preferred_vehicle": "Preferred vehicle",
    "max_ride_min": "Max ride time (min)",
    "origin_service_min": "Pick-up service time (min)",
}
_HELP = {
    "window": "Time windows, such as 09:00-12:00; 15:00-18:00. Blank means any time. "
    "+1 06:00 means 06:00 on the next day.",
    "priority": "If not all orders can be served, those with a higher number are served first.",
    "allowed_vehicles": "Vehicle types or single vehicles, such as: van; lorry-2",
    "visits": "The number of visits. They are spread evenly over the time windows.",
    "pinned_windows": "The time windows that must each get a visit. The first window is 1.",
    "region": "One trip serves orders of only one region.",
    "parking_min": "It is not counted again if the previous stop is at the same place.",
    "splittable": "The order may be divided among several trips or vehicles.",
    "skip_cost": "For example, a courier's price. The order is skipped if serving it costs more.",
    "preferred_vehicle": "A driver, vehicle or vehicle type. "
    "Set the cost per reassignment on the Fleet page.",
    "max_ride_min": "The time from leaving the pick-up place to the start of the delivery.",
    **dict.fromkeys(
        ("origin_lat", "origin_x"), "Where the goods are collected. Blank means the depot."
    ),
    "origin_id": "Needed only with a travel matrix: the id of this place in the matrix.",
    "release": "The trip with this order cannot leave the depot before this time.",
}


def edit(
    workspace: Workspace,
    blank: P,
    cells_of: Callable[[Scenario, P], Mapping[Column, Value]],
    *,
    shown: Callable[[Column], bool],
    height: int,
) -> None:
    """Saves each change at once. Raises InputError if the rows contradict each other."""
    what: Role = "orders" if isinstance(blank, Order) else "depots"
    columns = list(cells_of(workspace.scenario, blank))
    kinds = {column.header: _kind(column) for column in columns}
    order = [column.header for column in sorted(columns, key=_column_position) if shown(column)]
    table = saved_table.begin(workspace, what, order)
    scenario = table.base
    frame = pd.DataFrame(
        [list(cells_of(scenario, place).values()) for place in getattr(scenario, what)],
        columns=list(kinds),
    ).astype(kinds)
    config = {column.header: _config(column, frame[column.header]) for column in columns}
    taken = {place.id for place in scenario.places}

    def read_row(number: int, cells: Row, old: Order | Depot | None, shown: Row) -> Place | None:
        if not any(cells.values()):
            return None
        new_ids = (f"{what[0]}{later}" for later in count(number))
        cells["id"] = cells["id"] or next(name for name in new_ids if name not in taken)
        taken.add(cells["id"])
        one_row = as_table(f"The {what}", what, columns, {number: list(cells.values())})
        reading: Reading = read_tables([one_row], _AS_TYPED, onto=scenario)
        reading.require_every_row()
        for flag in reading.flags:
            widgets.tell(str(flag), warning=True)
        if not isinstance(old, Order):
            return next(iter((*reading.orders, *reading.depots)), None)
        hidden_fields: dict[str, object] = {"extra": old.extra, "placed": old.placed}
        if cells["window"] == shown["window"]:
            hidden_fields["weekly_hours"] = old.weekly_hours
        return reading.orders[0].replace(**hidden_fields)

    if (read := table.edit(frame, read_row, column_config=config, height=height)) is not None:
        places = table.merged(workspace, read)
        changes = (
            workspace.scenario.about_orders(places) if what == "orders" else {"depots": places}
        )
        table.save(workspace, with_preferences(workspace.scenario.replace(**changes)), read)


def _kind(column: Column) -> type | str:
    if column.field == "splittable":
        return bool
    return float if base(column.field) in _NUMBERS else "string"


def _is_wide(column: Column) -> bool:
    return base(column.field) in ("window", "address", "notes")


def _column_position(column: Column) -> int:
    """Wide and rare columns go last, or they would push the others out of sight."""
    if column.field in ("address", "notes"):
        return 4
    if column.field in ("phone", "parking_min", "splittable", "skip_cost", "preferred_vehicle"):
        return 3
    return 2 if column.field.startswith(("origin_", "max_ride")) else int(column.field == "window")


def _config(column: Column, cells: pd.Series) -> Any:
    header = re.sub("^origin_", "Pick-up ", column.header)
    label = _LABELS.get(column.header) or header[0].upper() + header[1:]
    if _kind(column) is bool:
        return st.column_config.CheckboxColumn(label, help=_HELP[column.field], default=False)
    if _kind(column) is float:
        return st.column_config.NumberColumn(label, help=_HELP.get(column.field), format="%.12g")
    longest = max(map(len, cells.dropna()), default=0)
    width = None
    if longest > 14:
        width = widgets.column_width(longest if _is_wide(column) else min(longest, 24))
    return st.column_config.TextColumn(label, help=_HELP.get(column.field), width=width)
