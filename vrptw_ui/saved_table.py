"""An editable table that saves each change at once, and keeps its scroll and its cursor.

The grid starts afresh whenever its data changes. So it keeps the rows that it was first given, and
all its edits since are read again after each one.
"""

import copy
import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd
import streamlit as st

from vrptw_core import InputError, Scenario

from . import widgets
from .session_state import Workspace

Cells = dict[Any, dict[str, Any]]
ReadRow = Callable[[int, dict[str, Any], Any, dict[str, Any]], Any]
"""From a row's number, its cells, and its entry and cells at first, to its entry now."""
_NO_EDITS: dict[str, Any] = {"edited_rows": {}, "added_rows": [], "deleted_rows": []}
_numbers = itertools.count()


@dataclass
class SavedTable:
    name: str
    """A field of the scenario, whose entries have ids."""
    base: Scenario
    edition: int
    """Of the scenario, as far as this table's edits account for it."""
    is_read_only: bool
    columns: Sequence[str]
    entries: Sequence[Any]
    """What its edits came to when they were last saved."""
    edits: dict[str, Any] = field(default_factory=lambda: copy.deepcopy(_NO_EDITS))
    rows: dict[Any, Any] = field(default_factory=dict)
    """The entry that each row stands for, if any."""
    problems: list[str] = field(default_factory=list)
    is_outdated: bool = False
    """More is saved than was typed, so the grid must start afresh to show it."""
    key: str = field(default_factory=lambda: f"table-{next(_numbers)}")

    @property
    def has_news(self) -> bool:
        return dict(st.session_state.get(self.key, self.edits)) != self.edits

    def edit(self, frame: pd.DataFrame, read_row: ReadRow, **options: Any) -> list[Any] | None:
        """The entries, if there is something new to save. An unreadable row stays as it was."""
        with st.container(key=f"edit-{self.name}"):
            edited = st.data_editor(
                frame,
                key=self.key,
                num_rows="fixed" if self.is_read_only else "dynamic",
                disabled=self.is_read_only,
                hide_index=True,
                placeholder="",
                column_order=self.columns,
                **options,
            )
        if self.has_news:
            self._read(widgets.cells(frame), widgets.cells(edited), read_row)
        if self.problems:
            st.error(widgets.listed(self.problems), title="These rows are not saved")
        return [entry for entry in self.rows.values() if entry] if self.has_news else None

    def _read(self, before: Cells, after: Cells, read_row: ReadRow) -> None:
        first, rows, self.problems = getattr(self.base, self.name), {}, []
        for number, (label, cells) in enumerate(after.items(), start=1):
            old = first[label] if label in before else None
            try:
                is_same = old and cells == before[label]
                rows[label] = (
                    old if is_same else read_row(number, cells, old, before.get(label, {}))
                )
            except InputError as error:
                rows[label] = self.rows.get(label, old)
                self.problems += error.problems
        self.rows = rows

    def merged(self, space: Workspace, entries: Sequence[Any]) -> list[Any]:
        """With what others have changed in the meantime."""
        if space.edition == self.edition:
            return list(entries)
        old, new = ({entry.id: entry for entry in each} for each in (self.entries, entries))
        if len(new) < len(entries):
            raise InputError("Two rows have the same id; give each its own.")
        latest = {entry.id: entry for entry in getattr(space.scenario, self.name)}
        latest |= {name: entry for name, entry in new.items() if old.get(name) != entry}
        return [entry for name, entry in latest.items() if name in new or name not in old]

    def save(self, space: Workspace, scenario: Scenario, entries: Sequence[Any]) -> None:
        was_latest = space.edition == self.edition
        space.change(scenario)
        self.entries, self.edits = entries, copy.deepcopy(dict(st.session_state[self.key]))
        self.edition = space.edition if was_latest and not self.is_outdated else -1
        if not self.problems:
            widgets.tell("Saved.")
        st.rerun()


def begin(space: Workspace, name: str, columns: Sequence[str]) -> SavedTable:
    """The table as it was, unless the scenario or the columns have changed, or it was left."""
    slot = f"table-{name}"
    scenario_id, table = st.session_state.get(slot, (None, None))
    if table and scenario_id == space.id and table.key in st.session_state:
        is_latest = table.edition == space.edition or table.has_news
        if (
            is_latest
            and table.columns == columns
            and table.base.dimensions == space.scenario.dimensions
        ):
            return table
    table = SavedTable(
        name=name,
        base=space.scenario,
        edition=space.edition,
        is_read_only=space.is_read_only,
        columns=columns,
        entries=getattr(space.scenario, name),
    )
    st.session_state[slot] = space.id, table
    return table
