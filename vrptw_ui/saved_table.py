"""An editable table that saves each change at once, and keeps its scroll and its cursor.

The grid starts afresh whenever its data changes. So it keeps the rows that it was first given, and
all its edits since are read again after each one.
"""

import copy
import itertools
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd
import streamlit as st

from vrptw_core import InputError, Scenario

from . import widgets
from .workspace import Workspace

Cells = dict[Any, dict[str, Any]]
_NO_EDITS: dict[str, Any] = {"edited_rows": {}, "added_rows": [], "deleted_rows": []}
_numbers = itertools.count()


@dataclass
class SavedTable:
    name: str
    """A field of the scenario, whose entries have ids."""
    base: Scenario
    revision: int
    """Of the scenario, as far as this table's edits account for it."""
    columns: Sequence[str]
    entries: Sequence[Any]
    """What its edits came to when they were last saved."""
    edits: dict[str, Any] = field(default_factory=lambda: copy.deepcopy(_NO_EDITS))
    key: str = field(default_factory=lambda: f"table-{next(_numbers)}")

    @property
    def has_news(self) -> bool:
        return dict(st.session_state.get(self.key, self.edits)) != self.edits

    def edit(self, frame: pd.DataFrame, **options: Any) -> tuple[Cells, Cells] | None:
        """The cells at first and now, if there is something new to save."""
        with st.container(key=f"edit-{self.name}"):
            edited = st.data_editor(
                frame,
                key=self.key,
                num_rows="dynamic",
                hide_index=True,
                placeholder="",
                column_order=self.columns,
                **options,
            )
        if not self.has_news:
            return None
        st.caption(":orange[Nothing more is saved until this is corrected:]")
        return widgets.cells(frame), widgets.cells(edited)

    def merged(self, space: Workspace, entries: Sequence[Any]) -> list[Any]:
        """With what others have changed in the meantime."""
        if space.saved.revision == self.revision:
            return list(entries)
        old, new = ({entry.id: entry for entry in each} for each in (self.entries, entries))
        if len(new) < len(entries):
            raise InputError("Two rows have the same id; give each its own.")
        latest = {entry.id: entry for entry in getattr(space.scenario, self.name)}
        latest |= {name: entry for name, entry in new.items() if old.get(name) != entry}
        return [entry for name, entry in latest.items() if name in new or name not in old]

    def save(self, space: Workspace, scenario: Scenario, entries: Sequence[Any]) -> None:
        was_latest = space.saved.revision == self.revision
        space.change(scenario)
        self.entries, self.edits = entries, copy.deepcopy(dict(st.session_state[self.key]))
        self.revision = space.saved.revision if was_latest else -1
        widgets.tell("Saved.")
        st.rerun()


def begin(space: Workspace, name: str, columns: Sequence[str]) -> SavedTable:
    """The table as it was, unless the scenario or the columns have changed, or it was left."""
    slot = f"table-{name}"
    scenario_id, table = st.session_state.get(slot, (None, None))
    if table and scenario_id == space.id and table.key in st.session_state:
        is_latest = table.revision == space.saved.revision or table.has_news
        if (
            is_latest
            and table.columns == columns
            and table.base.dimensions == space.scenario.dimensions
        ):
            return table
    table = SavedTable(
        name=name,
        base=space.scenario,
        revision=space.saved.revision,
        columns=columns,
        entries=getattr(space.scenario, name),
    )
    st.session_state[slot] = space.id, table
    return table
