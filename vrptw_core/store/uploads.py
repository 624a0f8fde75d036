"""The tables that a scenario was read from, kept so that flagged rows can be mended later."""

import json
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property

from ..files.tables import Column, Options, Reading, Table, read_tables
from ..files.tables.table import Exact
from ..model import MAX_STOPS


@dataclass(frozen=True, kw_only=True)
class Upload:
    tables: tuple[Table, ...]
    options: Options = field(default_factory=Options)
    max_rows: int = MAX_STOPS

    @cached_property
    def reading(self) -> Reading:
        return read_tables(self.tables, self.options, max_rows=self.max_rows)

    def with_table(self, table: Table) -> "Upload":
        return replace(
            self, tables=tuple(table if t.name == table.name else t for t in self.tables)
        )

    def to_json(self) -> str:
        tables = [
            {
                "name": table.name,
                "role": table.role,
                "notices": table.notices,
                "columns": [asdict(column) for column in table.columns],
                # A cell that the spreadsheet held as a number is stored as a list of one.
                "rows": {
                    number: [[cell] if isinstance(cell, Exact) else cell for cell in cells]
                    for number, cells in table.rows.items()
                },
            }
            for table in self.tables
        ]
        return json.dumps({"tables": tables, "options": asdict(self.options)})

    @classmethod
    def from_json(cls, text: str) -> "Upload":
        stored = json.loads(text)
        tables = tuple(
            Table(
                name=table["name"],
                role=table["role"],
                notices=tuple(table["notices"]),
                columns=tuple(Column(**column) for column in table["columns"]),
                rows={
                    int(number): tuple(Exact(c[0]) if isinstance(c, list) else c for c in cells)
                    for number, cells in table["rows"].items()
                },
            )
            for table in stored["tables"]
        )
        return cls(tables=tables, options=Options(**stored["options"]))
