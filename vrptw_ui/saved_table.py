"""An editable table that saves each change at once, and keeps its scroll position and cursor.

Streamlit resets the grid whenever its data changes. So the grid keeps its original rows, and all
edits are applied to them again after each new edit.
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
"""Takes a row's number, its cells, its original entry and its original cells. Returns its entry."""
_NO_EDITS: dict[str, Any] = {"edited_rows": {}, "added_rows": [], "deleted_rows": []}
_numbers = itertools.count()


@dataclass
class SavedTable:
    name: str
    """A field of the scenario, whose entries have ids."""
    base: Scenario
    edition: int
    """The edition of the scenario that this table shows, including its own edits."""
    is_read_only: bool
    columns: Sequence[str]
    entries: Sequence[Any]
    """The entries as this table last saved them."""
    edits: dict[str, Any] = field(default_factory=lambda: copy.deepcopy(_NO_EDITS))
    rows: dict[Any, Any] = field(default_factory=dict)
    """The entry that each row stands for, if any."""
    problems: list[str] = field(default_factory=list)
    is_outdated: bool = False
    """More was saved than the user typed, so the grid must be reset to show it."""
    key: str = field(default_factory=lambda: f"table-{next(_numbers)}")

    @property
    def has_unsaved_edits(self) -> bool:
        return dict(st.session_state.get(self.key, self.edits)) != self.edits

    def edit(self, frame: pd.DataFrame, read_row: ReadRow, **options: Any) -> list[Any] | None:
        """Returns the entries if there are edits to save. An invalid row keeps its old values."""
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
        if self.has_unsaved_edits:
            self._read(widgets.cells(frame), widgets.cells(edited), read_row)
        if self.problems:
            st.error(widgets.listed(self.problems), title="These rows are not saved")
        return [entry for entry in self.rows.values() if entry] if self.has_unsaved_edits else None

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

    def merged(self, workspace: Workspace, entries: Sequence[Any]) -> list[Any]:
        """The entries, merged with the changes that were made elsewhere in the meantime."""
        if workspace.edition == self.edition:
            return list(entries)
        old, new = ({entry.id: entry for entry in each} for each in (self.entries, entries))
        if len(new) < len(entries):
            raise InputError("Two rows have the same id. Give each row a different id.")
        latest = {entry.id: entry for entry in getattr(workspace.scenario, self.name)}
        latest |= {name: entry for name, entry in new.items() if old.get(name) != entry}
        return [entry for name, entry in latest.items() if name in new or name not in old]

    def save(self, workspace: Workspace, scenario: Scenario, entries: Sequence[Any]) -> None:
        was_latest = workspace.edition == self.edition
        workspace.change(scenario)
        self.entries, self.edits = entries, copy.deepcopy(dict(st.session_state[self.key]))
        self.edition = workspace.edition if was_latest and not self.is_outdated else -1
        if not self.problems:
            widgets.tell("Saved.")
        st.rerun()


def begin(workspace: Workspace, name: str, columns: Sequence[str]) -> SavedTable:
    """Reuses the table, unless the scenario or the columns changed or the user left the page."""
    slot = f"table-{name}"
    scenario_id, table = st.session_state.get(slot, (None, None))
    if table and scenario_id == workspace.id and table.key in st.session_state:
        is_latest = table.edition == workspace.edition or table.has_unsaved_edits
        if (
            is_latest
            and table.columns == columns
            and table.base.dimensions == workspace.scenario.dimensions
        ):
            return table
    table = SavedTable(
        name=name,
        base=workspace.scenario,
        edition=workspace.edition,
        is_read_only=workspace.is_read_only,
        columns=columns,
        entries=getattr(workspace.scenario, name),
    )
    st.session_state[slot] = workspace.id, table
    return table
