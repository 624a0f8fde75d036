"""The rows that cannot be used or should be checked, in a table where they can be corrected."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace

import pandas as pd
import streamlit as st

from vrptw_core.files.tables import Table
from vrptw_core.files.tables.swapping import with_flagged_swapped
from vrptw_core.model.units import counted
from vrptw_core.store import Upload

from .. import widgets


def show(upload: Upload, table: Table, on_change: Callable[[Upload], None], key: str) -> None:
    flags = [flag for flag in upload.reading.flags if flag.table == table.name]
    problems = defaultdict(list)
    for flag in sorted(flags, key=lambda flag: not flag.blocks):
        problems[flag.row].append(f"{flag.column}: '{flag.value}' {flag.problem}.")
    if not flags:
        return
    left_out = len({flag.row for flag in flags if flag.blocks})
    counts = [f"{counted(left_out, 'row')} cannot be used yet"] if left_out else []
    if in_use := len(problems) - left_out:
        counts.append(f"{counted(in_use, 'row')} can be used, but should be checked")
    st.warning(
        widgets.listed([f"Row {row}, {' '.join(found)}" for row, found in problems.items()], 3),
        title=widgets.text(f"{table.name}: {'; '.join(counts)}"),
    )
    if (swapped := [flag for flag in flags if flag.kind == "swapped"]) and st.button(
        f"Swap latitude and longitude in {counted(len({flag.row for flag in swapped}), 'row')}",
        icon=":material/swap_horiz:",
        key=f"{key}-swap",
    ):
        on_change(upload.with_table(with_flagged_swapped(table, swapped)))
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
        if st.form_submit_button("Read the corrected rows"):
            corrected = dict(table.rows)
            for before, cells in zip(rows, widgets.cells(edited).values(), strict=True):
                texts = [(cells[at] or "").strip() for at in positions]
                if texts != before[1:-1]:
                    olds = table.rows[cells["Row"]]
                    corrected[cells["Row"]] = tuple(
                        old if old == new else new for old, new in zip(olds, texts, strict=False)
                    )
            on_change(upload.with_table(replace(table, rows=corrected)))
