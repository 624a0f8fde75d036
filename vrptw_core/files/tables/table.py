"""A table of text, what its columns mean, and what can be wrong with its rows."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from ...model import InputError

Role = Literal["orders", "vehicles", "depots"]


class AmbiguousError(ValueError):
    """A cell that can be read in two ways. One answer resolves all such cells."""


class QuestionError(InputError):
    """Nothing can be read until this field of Options is given."""

    def __init__(self, option: str, problem: str) -> None:
        super().__init__(problem)
        self.option = option


@dataclass(frozen=True, kw_only=True)
class Column:
    """What a column is taken to mean. A column with no field is kept as extra text."""

    header: str
    field: str = ""
    unit: str = ""
    """If it is empty, the values decide the unit."""
    basis: Literal["user", "header", "values"] = "user"
    """Who decided. What the values alone decided is a guess."""
    resembles: str = ""
    """The field that an unused column looked like."""
    reason: str = ""
    """Why it was guessed, or not used, as the rest of a sentence."""
    is_doubtful: bool = False
    """The plan may well be wrong because of this decision."""


@dataclass(frozen=True, kw_only=True)
class Table:
    name: str
    role: Role
    columns: tuple[Column, ...]
    rows: Mapping[int, tuple[str, ...]]
    """By the row number that a spreadsheet shows. A row may be longer than the header."""
    notices: tuple[str, ...] = ()
    hidden_rows: frozenset[int] = frozenset()

    @property
    def headers(self) -> list[str]:
        return [column.header for column in self.columns]

    def find(self, *fields: str) -> list[int]:
        return [at for at, column in enumerate(self.columns) if column.field in fields]

    def values(self, at: int) -> list[str]:
        return [row[at] for row in self.rows.values() if row[at]]

    def of_site(self, site: str) -> "Table":
        """The table with only that site's fields, without their prefix: `origin_lat` is `lat`."""
        columns = (
            replace(column, field=column.field.removeprefix(f"{site}_"))
            if column.field.startswith(f"{site}_")
            else Column(header=column.header)
            for column in self.columns
        )
        return replace(self, columns=tuple(columns))

    def with_cells(self, changes: Mapping[int, Mapping[int, str]]) -> "Table":
        """`changes` maps a row number to new text by column position."""
        rows = dict(self.rows)
        for number, cells in changes.items():
            rows[number] = tuple(cells.get(at, cell) for at, cell in enumerate(rows[number]))
        return replace(self, rows=rows)


@dataclass(frozen=True, kw_only=True)
class Options:
    """The user's answers to what can be ambiguous in a file."""

    decimal: Literal[".", ","] | None = None
    day_first: bool | None = None
    first_row_is_depot: bool | None = None
    starts_are_depots: bool | None = None
    """Whether vehicles load where they start. By default they do if there is no other depot."""
    merge_lines: bool | None = None
    skip_hidden_rows: bool | None = None
    crs: str | None = None
    """What x and y are: a code such as "EPSG:25830", or "degrees", "metres" or "km"."""
    timezone: str | None = None
    date: datetime.date | None = None
    """The day being planned."""
    encoding: str | None = None
    sheets: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Flag:
    """A problem in one row. If it `blocks`, the row is left out until it is corrected."""

    table: str
    row: int
    column: str
    value: str
    problem: str
    """What is wrong with the value and what to do, as the rest of a sentence."""
    blocks: bool = True
    kind: str = field(default="", compare=False)

    def __str__(self) -> str:
        value = self.value if len(self.value) <= 60 else self.value[:57] + "..."
        subject = f"'{value}'" if value else "the cell"
        return f"{self.table}, row {self.row}, column '{self.column}': {subject} {self.problem}."
