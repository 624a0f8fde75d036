"""How an uploaded file was read: its questions, flagged rows and columns, all mendable."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace

import pandas as pd
import streamlit as st

from vrptw_core import InputError
from vrptw_core.dispatch.rereading import with_new_reading
from vrptw_core.files.tables import Column, Reading, Table
from vrptw_core.files.tables.headers import FIELDS
from vrptw_core.files.tables.reading import with_swapped_coordinates
from vrptw_core.model.units import counted
from vrptw_core.store import Mappings, Upload

from .. import widgets
from ..workspace import Workspace

_KEPT_AS_IT_IS = "(pass on to the exports)"
_QUESTIONS: dict[str, tuple[str, dict[str, object]]] = {
    "decimal": ("What does 1,234 mean in this file?", {"About one": ",", "Over a thousand": "."}),
    "day_first": ("What is 03/04 in this file?", {"3 April": True, "March 4": False}),
    "first_row_is_depot": (
        "The first row has no demand. Is it the depot?",
        {"Yes": True, "No": False},
    ),
}


def show(space: Workspace) -> None:
    if (upload := space.saved.upload) is None:
        return

    def take(changed: Upload) -> None:
        scenario = with_new_reading(space.scenario, try_reading(upload), changed.reading)
        space.save(scenario, "The file was read again.", changed)

    review(space, upload, take, space.key("upload"))


def try_reading(upload: Upload) -> Reading | None:
    """None while its columns do not yet make sense; `review` shows why."""
    try:
        return upload.reading
    except InputError:
        return None


def review(space: Workspace, upload: Upload, take: Callable[[Upload], None], key: str) -> None:
    """`take` is given the upload after each change."""

    def remember_and_take(changed: Upload) -> None:
        if try_reading(changed):
            Mappings(space.database).remember(changed)
        take(changed)

    with widgets.problems():
        _questions(upload, remember_and_take, key)
        for table in upload.tables:
            _flagged_rows(upload, table, take, f"{key}-{table.name}")
    reading = try_reading(upload)
    with (
        st.expander("How the file was read: columns, units and notes", expanded=reading is None),
        widgets.problems(),
    ):
        if reading and reading.notices:
            st.caption(widgets.listed(reading.notices))
        for table in upload.tables:
            _columns(upload, table, remember_and_take, f"{key}-{table.name}")


def _questions(upload: Upload, take: Callable[[Upload], None], key: str) -> None:
    for name in sorted(upload.reading.questions):
        (question, answers), given = _QUESTIONS[name], getattr(upload.options, name)
        index = None if given is None else list(answers.values()).index(given)
        answer = st.radio(question, answers, index, horizontal=True, key=f"{key}-{name}")
        if answer and answers[answer] != given:
            take(replace(upload, options=replace(upload.options, **{name: answers[answer]})))  # type: ignore[arg-type]


def _flagged_rows(upload: Upload, table: Table, take: Callable[[Upload], None], key: str) -> None:
    flags = [flag for flag in upload.reading.flags if flag.table == table.name]
    problems = defaultdict(list)
    for flag in sorted(flags, key=lambda flag: not flag.blocks):
        problems[flag.row].append(f"{flag.column}: '{flag.value}' {flag.problem}.")
    if not flags:
        return
    left_out = len({flag.row for flag in flags if flag.blocks})
    counts = [f"{counted(left_out, 'row')} cannot be used yet"] if left_out else []
    if in_use := len(problems) - left_out:
        counts.append(f"{counted(in_use, 'row')} in use, but worth a look")
    st.warning(
        widgets.listed([f"Row {row}, {' '.join(found)}" for row, found in problems.items()], 3),
        title=widgets.text(f"{table.name}: {'; '.join(counts)}"),
    )
    if (swapped := [flag.row for flag in flags if flag.kind == "swapped"]) and st.button(
        f"Swap latitude and longitude in {counted(len(swapped), 'row')}",
        icon=":material/swap_horiz:",
        key=f"{key}-swap",
    ):
        take(upload.with_table(with_swapped_coordinates(table, swapped)))
    positions = [str(at) for at in range(len(table.columns))]
    rows = [
        [row, *map(str, table.rows[row][: len(positions)]), " ".join(found)]
        for row, found in problems.items()
    ]
    with st.form(f"{key}-rows", border=False):
        edited = st.data_editor(
            pd.DataFrame(rows, columns=["Row", *positions, "Problem"]),
            hide_index=True,
            disabled=["Row", "Problem"],
            height=38 + 35 * min(len(rows), 6),
            column_config=dict(zip(positions, table.headers, strict=True)),
        )
        if st.form_submit_button("Read the mended rows"):
            mended = dict(table.rows)
            for before, cells in zip(rows, widgets.cells(edited).values(), strict=True):
                texts = [(cells[at] or "").strip() for at in positions]
                if texts != before[1:-1]:
                    olds = table.rows[cells["Row"]]
                    mended[cells["Row"]] = tuple(
                        old if old == new else new for old, new in zip(olds, texts, strict=False)
                    )
            take(upload.with_table(replace(table, rows=mended)))


def _columns(upload: Upload, table: Table, take: Callable[[Upload], None], key: str) -> None:
    first_rows = list(table.rows.values())[:3]
    rows = [
        {
            "Column": column.header,
            "First values": " · ".join(row[at] for row in first_rows if row[at]),
            "Read as": column.field or _KEPT_AS_IT_IS,
            "Unit": column.unit,
        }
        for at, column in enumerate(table.columns)
    ]
    with st.form(f"{key}-columns", border=False):
        st.markdown(f"**{widgets.text(table.name)}** ({table.role})")
        edited = st.data_editor(
            pd.DataFrame(rows),
            hide_index=True,
            disabled=["Column", "First values"],
            column_config={
                "Read as": st.column_config.SelectboxColumn(
                    options=[_KEPT_AS_IT_IS, *FIELDS[table.role]], required=True
                ),
                "Unit": st.column_config.TextColumn(
                    help="kg, L, m³ or any word for loads; seconds, minutes or hours for times."
                ),
            },
        )
        with widgets.row():
            if st.form_submit_button(
                "Read with these columns",
                help="They are remembered for the next file with these headers.",
            ):
                columns = tuple(
                    Column(
                        header=row["Column"],
                        field=row["Read as"].replace(_KEPT_AS_IT_IS, ""),
                        unit=(row["Unit"] or "").strip(),
                    )
                    for row in widgets.cells(edited).values()
                )
                take(upload.with_table(replace(table, columns=columns)))
            if table.find("lat") + table.find("point") and st.form_submit_button(
                "Swap latitude and longitude in every row"
            ):
                take(upload.with_table(with_swapped_coordinates(table, list(table.rows))))
