"""The tables that a scenario was read from, kept so that their reading can be corrected later."""

import base64
import datetime
import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property

from ..files.loading import sheets_of, tables_of
from ..files.sheets import Exact
from ..files.tables import Column, Options, Reading, Table, read_tables
from ..files.tables.columns.choosing import with_choices
from ..files.tables.finding import check_named_columns
from ..files.tables.rows.tanks import with_products
from ..model import MAX_STOPS, InputError
from ..model.notices import is_alert

# A file can be read without these answers, but the result may be wrong.
_NEEDED = {"decimal", "day_first", "first_row_is_depot", "merge_lines", "skip_hidden_rows"}


@dataclass(frozen=True, kw_only=True)
class Upload:
    tables: tuple[Table, ...]
    options: Options = field(default_factory=Options)
    max_rows: int = MAX_STOPS
    files: Mapping[str, bytes] = field(default_factory=dict)
    """Kept only if other sheets or another encoding can be chosen."""
    sheet_titles: Mapping[str, str] = field(default_factory=dict)
    """Each sheet that can be chosen, by the name of its table."""
    guessed_encoding: str = ""
    is_familiar: bool = False
    """The reading of a file with these headers was confirmed before."""
    is_confirmed: bool = True
    for_tanks: bool = False
    """Whether its orders will be planned with a fleet that has compartments."""

    def __post_init__(self) -> None:
        # So that the columns which are shown and remembered are the ones that are read.
        object.__setattr__(self, "tables", with_products(self.tables, for_tanks=self.for_tanks))

    @classmethod
    def of(
        cls, files: Mapping[str, bytes], options: Options, columns: Mapping[str, str] | None = None
    ) -> "Upload":
        by_file = sheets_of(files, options)
        tables = tables_of(by_file, options, columns)
        check_named_columns(tables, columns or {})
        sheets = [sheet for of_a_file in by_file.values() for sheet in of_a_file]
        titles = {
            sheet.name: sheet.title for sheet in sheets if sheet.title and sheet.name not in files
        }
        guess = next(filter(None, (sheet.guessed_encoding for sheet in sheets)), "")
        return cls(
            tables=tuple(tables),
            options=options,
            files=files if titles or guess else {},
            sheet_titles=titles,
            guessed_encoding=guess,
            is_confirmed=False,
        )

    @cached_property
    def reading(self) -> Reading:
        return read_tables(self.tables, self.options, max_rows=self.max_rows)

    @cached_property
    def reading_or_none(self) -> Reading | None:
        """None if the columns are unusable or a question is open; `reading` raises the reason."""
        try:
            return self.reading
        except InputError:
            return None

    @property
    def has_doubts(self) -> bool:
        """Whether anything in the file needs checking, whichever day it is planned for."""
        reading = self.reading
        is_open = any(getattr(self.options, name) is None for name in reading.questions & _NEEDED)
        return is_open or bool(reading.blocking) or any(map(is_alert, reading.about_the_file))

    @property
    def needs_review(self) -> bool:
        """False for a file without problems whose headers are known or need no guesses."""
        reading = self.reading
        if self.has_doubts or any(map(is_alert, reading.about_the_day)):
            return True
        return not self.is_familiar and bool(reading.notices or reading.flags)

    def with_table(self, table: Table) -> "Upload":
        return replace(
            self, tables=tuple(table if t.name == table.name else t for t in self.tables)
        )

    def with_options(self, options: Options) -> "Upload":
        """Other sheets or another encoding open the files again. Corrections are carried over."""
        if (options.encoding, options.sheets) == (self.options.encoding, self.options.sheets):
            return replace(self, options=options)
        untouched = {t.name: t for t in Upload.of(self.files, self.options).tables}
        current = {table.name: table for table in self.tables}
        tables = [
            _corrected(table, untouched[table.name], current[table.name])
            if table.name in untouched and table.name in current
            else table
            for table in Upload.of(self.files, options).tables
        ]
        return replace(self, tables=tuple(tables), options=options)

    def confirmed(self) -> "Upload":
        """The guesses that the user has seen now count as the user's choices."""
        upload = self
        for table in self.tables:
            columns = tuple(
                Column(header=c.header, field=c.field, unit=c.unit) if c.basis == "values" else c
                for c in table.columns
            )
            upload = upload.with_table(replace(table, columns=columns))
        options = self.options
        if "first_row_is_depot" in self.reading.questions and options.first_row_is_depot is None:
            options = replace(options, first_row_is_depot=True)
        return replace(upload, options=options, is_confirmed=True)

    def to_json(self) -> str:
        tables = [
            {
                "name": table.name,
                "role": table.role,
                "notices": table.notices,
                "hidden_rows": sorted(table.hidden_rows),
                "columns": [asdict(column) for column in table.columns],
                # A cell that the spreadsheet held as a number is stored as a list of one.
                "rows": {
                    number: [[cell] if isinstance(cell, Exact) else cell for cell in cells]
                    for number, cells in table.rows.items()
                },
            }
            for table in self.tables
        ]
        files = {name: base64.b64encode(data).decode() for name, data in self.files.items()}
        stored = {"tables": tables, "options": asdict(self.options), "files": files}
        return json.dumps(
            stored | {name: getattr(self, name) for name in _PLAIN_FIELDS}, default=str
        )

    @classmethod
    def from_json(cls, text: str) -> "Upload":
        stored = json.loads(text)
        tables = tuple(
            Table(
                name=table["name"],
                role=table["role"],
                notices=tuple(table["notices"]),
                hidden_rows=frozenset(table.get("hidden_rows", ())),
                columns=tuple(Column(**column) for column in table["columns"]),
                rows={
                    int(number): tuple(Exact(c[0]) if isinstance(c, list) else c for c in cells)
                    for number, cells in table["rows"].items()
                },
            )
            for table in stored["tables"]
        )
        options = stored["options"]
        options["sheets"] = tuple(options.get("sheets", ()))
        options["date"] = options.get("date") and datetime.date.fromisoformat(options["date"])
        return cls(
            tables=tables,
            options=Options(**options),
            files={name: base64.b64decode(data) for name, data in stored.get("files", {}).items()},
            **{name: stored[name] for name in _PLAIN_FIELDS if name in stored},
        )


_PLAIN_FIELDS = ("sheet_titles", "guessed_encoding", "is_familiar", "is_confirmed")


def _corrected(new: Table, before: Table, after: Table) -> Table:
    """`new`, with what the user changed between `before` and `after`."""
    if len(new.columns) != len(after.columns):
        return new
    rows = dict(new.rows)
    for number, cells in after.rows.items():
        if number in rows and (old := before.rows.get(number, cells)) != cells:
            rows[number] = tuple(
                fresh if was == typed else typed
                for fresh, was, typed in zip(rows[number], old, cells, strict=False)
            )
    choices = {
        at: replace(column, header=new.headers[at])
        for at, column in enumerate(after.columns)
        if column.basis == "user"
    }
    return with_choices(replace(new, rows=rows), choices)
