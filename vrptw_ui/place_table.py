"""An editable table of orders or depots. Changed rows are read by the same reader as files are."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

import pandas as pd
import streamlit as st

from vrptw_core import Depot, InputError, Order, Scenario
from vrptw_core.files.tables import Column, Options, Reading, read_tables
from vrptw_core.files.tables.writing import Value, as_table

from . import widgets
from .workspace import Workspace

P = TypeVar("P", Order, Depot)

_NUMBERS = {"lat", "lon", "x", "y", "demand", "pickup", "service_min", "priority", "visits"}
_NUMBERS |= {"max_vehicle_capacity", "turnaround_min", "unload_rate", "min_daily_intake"}
_LABELS = {
    "service_min": "Service (min)",
    "turnaround_min": "Turnaround (min)",
    "unload_rate": "Unloading (units/min)",
    "min_daily_intake": "Least intake a day",
    "max_vehicle_capacity": "Largest vehicle",
}
_HELP = {
    "window": "09:00-12:00; 15:00-18:00. Blank means any time, and +1 06:00 is the next day.",
    "priority": "Higher goes first when not all can be served.",
    "allowed_vehicles": "Types or single vehicles, such as: van; lorry-2",
    "visits": "Spread evenly over the windows.",
    "pinned_windows": "Windows, counted from 1, in which a visit must fall.",
    "region": "A trip does not mix regions.",
    "release": "Its trip cannot leave before this time.",
}


def edit(
    space: Workspace,
    places: Sequence[P],
    blank: P,
    cells_of: Callable[[Scenario, P], Mapping[Column, Value]],
    *,
    shown: Callable[[Column], bool],
    height: int,
) -> None:
    """Saves the scenario when its button is pressed. Unreadable rows raise InputError."""
    scenario = space.scenario
    columns, what = (
        list(cells_of(scenario, blank)),
        "orders" if isinstance(blank, Order) else "depots",
    )
    kinds = {column.header: float if column.field in _NUMBERS else "string" for column in columns}
    frame = pd.DataFrame(
        [list(cells_of(scenario, place).values()) for place in places], columns=list(kinds)
    ).astype(kinds)
    key = space.key(what)
    with st.form(f"form-{key}", border=False):
        edited = st.data_editor(
            frame,
            key=key,
            num_rows="dynamic",
            hide_index=True,
            placeholder="",
            height=height,
            column_order=[column.header for column in columns if shown(column)],
            column_config={column.header: _config(column) for column in columns},
        )
        if not st.form_submit_button(f"Save {what}", type="primary"):
            return
    before, taken = widgets.cells(frame), {place.id for place in scenario.places}
    result: list[P] = []
    remarks: list[str] = []
    problems: list[str] = []
    for number, (label, cells) in enumerate(widgets.cells(edited).items(), start=1):
        old = places[label] if label in before else None
        if old and cells == before[label]:
            result.append(old)
        elif any(cells.values()):
            cells["id"] = cells["id"] or next(
                name for n in range(number, 10**6) if (name := f"{what[0]}{n}") not in taken
            )
            taken.add(cells["id"])
            table = as_table(
                f"The {what}",
                "orders" if what == "orders" else "depots",
                columns,
                {number: list(cells.values())},
            )
            reading: Reading = read_tables(
                [table], Options(decimal=".", first_row_is_depot=False), onto=scenario
            )
            problems += map(str, reading.blocking)
            remarks += map(str, reading.flags)
            read: Any = (*reading.orders, *reading.depots)
            unseen = {"extra": old.extra, "placed": old.placed} if isinstance(old, Order) else {}
            result += [place.replace(**unseen) for place in read]
    if problems:
        raise InputError(*problems)
    changed = scenario.replace(**{what: result})
    for remark in remarks:
        widgets.tell(remark, warning=True)
    space.save(changed)


def _config(column: Column) -> Any:
    label = _LABELS.get(column.header) or column.header[0].upper() + column.header[1:].replace(
        "pinned_", "pinned "
    ).replace("allowed_", "allowed ")
    if column.field in _NUMBERS:
        return st.column_config.NumberColumn(label, help=_HELP.get(column.field), format="%.12g")
    return st.column_config.TextColumn(label, help=_HELP.get(column.field))
