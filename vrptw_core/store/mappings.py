"""Remembers the user's column choices, for the next file with the same headers."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

from ..files.tables import Column, Options, Table
from ..files.tables.columns.choosing import with_choices
from ..files.tables.rows.tanks import has_tanks
from ..model import Scenario
from .database import Database
from .uploads import Upload

_OPTIONS_NOT_REMEMBERED = ("date", "sheets")


@dataclass(frozen=True)
class Mappings:
    database: Database

    def remember(self, upload: Upload) -> None:
        # A viewer's experiments must not change how the firm's files are read.
        if self.database.actor.is_viewer:
            return
        options = {
            k: v for k, v in asdict(upload.options).items() if k not in _OPTIONS_NOT_REMEMBERED
        }
        with self.database.writing() as connection:
            for table in upload.tables:
                columns = [asdict(column) for column in table.columns]
                body = {"columns": columns, "options": options, "is_confirmed": upload.is_confirmed}
                connection.execute(
                    "INSERT OR REPLACE INTO mappings VALUES (?, ?)", (_key(table), json.dumps(body))
                )

    def open(
        self,
        files: Mapping[str, bytes],
        options: Options | None = None,
        columns: Mapping[str, str] | None = None,
        *,
        joining: Scenario | None = None,
    ) -> Upload:
        """Reads files with the remembered choices.

        `options` and `columns` override those. `joining` is the scenario to which the orders will
        be added.
        """
        upload = Upload.of(files, options or Options(), columns)
        upload = replace(upload, for_tanks=has_tanks(joining))
        recalled = self.recall(upload.tables)
        given = {k: v for k, v in vars(upload.options).items() if v not in (None, ())}
        wanted = replace(recalled.options, **given)
        if not upload.guessed_encoding:
            wanted = replace(wanted, encoding=upload.options.encoding)
        upload = replace(upload, tables=recalled.tables, is_familiar=recalled.is_familiar)
        return upload.with_options(wanted)

    def recall(self, tables: Sequence[Table]) -> Upload:
        upload, confirmed = Upload(tables=tuple(tables)), 0
        for table in tables:
            with self.database.reading() as connection:
                query = "SELECT body FROM mappings WHERE headers = ?"
                row = connection.execute(query, (_key(table),)).fetchone()
            if row:
                stored = json.loads(row[0])
                confirmed += stored.get("is_confirmed", True)
                upload = upload.with_table(_with_stored_choices(table, stored))
                upload = replace(upload, options=Options(**stored["options"]))
        return replace(upload, is_familiar=confirmed == len(tables))


def _with_stored_choices(table: Table, stored: dict[str, Any]) -> Table:
    """Applies the user's earlier choices, and any confirmed guess that is made again."""
    known = {column["header"]: Column(**column) for column in stored["columns"]}
    choices = {}
    for at, column in enumerate(table.columns):
        before = known[column.header]
        is_same = (before.field, before.resembles) == (column.field, column.resembles)
        if column.basis != "user" and before.basis == "user":
            choices[at] = before
        elif column.reason and is_same and stored.get("is_confirmed"):
            choices[at] = Column(header=column.header, field=column.field, unit=column.unit)
    if not choices:
        return table
    given = {at: column for at, column in enumerate(table.columns) if column.basis == "user"}
    notice = f"{table.name} was read with the columns that you chose for these headers."
    return replace(
        with_choices(with_choices(table, choices), given), notices=(*table.notices, notice)
    )


def _key(table: Table) -> str:
    return json.dumps([table.role, *sorted(table.headers)])
