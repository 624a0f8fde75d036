"""Shows each column with three sample values, and lets the user choose its field and unit."""

from collections.abc import Callable
from itertools import islice

import streamlit as st

from vrptw_core.files.tables import Column, Table
from vrptw_core.files.tables import words as w
from vrptw_core.files.tables.columns import fields as f
from vrptw_core.files.tables.columns.choosing import with_choices
from vrptw_core.files.tables.swapping import with_all_swapped
from vrptw_core.files.tables.values import measures

from .. import widgets

_UNUSED = "Not used"
_AUTOMATIC = "As written"
_MAX_UNUSED_IN_SIGHT = 6
_TIME_UNITS = ("minutes", "hours", "seconds")
_UNITS = {
    **dict.fromkeys(
        (*f.LOADS, "compartments"), tuple(unit for unit, (*_, size) in w.LOAD_UNITS.items() if size)
    ),
    **dict.fromkeys(f.SPANS, (*_TIME_UNITS, f.MINUTES_SECONDS)),
    **dict.fromkeys(f.CLOCKS, (*_TIME_UNITS, "hhmm", "hh.mm", "day fractions")),
    **dict.fromkeys(("max_km", "per_km"), tuple(w.KM_IN)),
    "priority": (f.FIRST_IS_HIGHEST,),
    **{field: tuple(units) for field, units in measures.UNITS.items()},
}


def show(table: Table, on_change: Callable[[Table], None], key: str) -> None:
    filled = [at for at in range(len(table.columns)) if any(row[at] for row in table.rows.values())]
    unused = [at for at in filled if not table.columns[at].field and not table.columns[at].reason]
    collapsed = unused if len(unused) > _MAX_UNUSED_IN_SIGHT else []
    with st.container(gap="xsmall", width=780):
        for at in (at for at in filled if at not in collapsed):
            _column(table, at, on_change, key)
        if collapsed and st.toggle(
            f"Show {len(collapsed)} more columns, which are not used", key=f"more-{table.name}"
        ):
            for at in collapsed:
                _column(table, at, on_change, key)
    if table.find("lat", "point") and st.button(
        "Swap latitude and longitude",
        icon=":material/swap_horiz:",
        type="tertiary",
        key=f"{key}-swap-all",
    ):
        on_change(with_all_swapped(table))


def _column(table: Table, at: int, on_change: Callable[[Table], None], key: str) -> None:
    column, labels = table.columns[at], {"": _UNUSED} | f.FIELDS[table.role]
    labels.setdefault(column.field, column.field)  # stored by a release that had this field
    header = widgets.text(column.header)
    # With a new key, a control's value from an earlier reading is not mistaken for a new choice.
    key = f"{key}-{at}-{column.field}-{column.unit}"
    samples = list(
        islice(dict.fromkeys(row[at] for row in islice(table.rows.values(), 500) if row[at]), 3)
    )
    about, choice = st.columns([1, 1], vertical_alignment="center", gap="xsmall")
    mark = (
        " :orange-badge[Guess]"
        if column.basis == "values"
        else " :orange-badge[Check]" * bool(column.reason)
    )
    shown = " · ".join(cell if len(cell) <= 24 else f"{cell[:23]}…" for cell in samples)
    about.markdown(f"**{header}**{mark}  \n:small[:gray[{widgets.text(shown)}]]")
    with choice, st.container(horizontal=True, gap="xsmall"):
        field = st.selectbox(
            f"Read {header} as",
            list(labels),
            list(labels).index(column.field),
            labels.__getitem__,
            f"{key}-field",
            label_visibility="collapsed",
        )
        unit = _unit(column, samples, f"{key}-unit")
    if (field, unit) != (column.field, column.unit):
        chosen = Column(
            header=column.header, field=field, unit=unit if field == column.field else ""
        )
        on_change(with_choices(table, {at: chosen}))


def _unit(column: Column, samples: list[str], key: str) -> str:
    """Times need a unit only where they are bare numbers."""
    is_written_out = column.field in f.CLOCKS and all(":" in cell for cell in samples)
    if column.field not in _UNITS or is_written_out:
        return column.unit
    current = column.unit or _AUTOMATIC
    chosen = st.selectbox(
        f"Unit of {widgets.text(column.header)}",
        list(dict.fromkeys([current, _AUTOMATIC, *_UNITS[column.field]])),
        key=key,
        label_visibility="collapsed",
        accept_new_options=column.field in f.LOADS,
        width=125,
    )
    return "" if chosen in (None, _AUTOMATIC) else str(chosen).strip()
