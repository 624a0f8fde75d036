"""A table of text, what its columns mean, and what can be wrong with its rows."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

Role = Literal["orders", "vehicles", "depots"]


class Exact(str):
    """The text of a cell that a spreadsheet stored as a number: its point is a decimal point."""

    __slots__ = ()


@dataclass(frozen=True, kw_only=True)
class Column:
    """What a header is taken to mean. A column with no field travels on as it is."""

    header: str
    field: str = ""
    unit: str = ""
    """Empty leaves it to the values."""


@dataclass(frozen=True, kw_only=True)
class Table:
    name: str
    role: Role
    columns: tuple[Column, ...]
    rows: Mapping[int, tuple[str, ...]]
    """By the row number that a spreadsheet shows. A row may be longer than the header."""
    notices: tuple[str, ...] = ()

    @property
    def headers(self) -> list[str]:
        return [column.header for column in self.columns]

    def find(self, name: str) -> list[int]:
        return [at for at, column in enumerate(self.columns) if column.field == name]

    def with_cells(self, changes: Mapping[int, Mapping[int, str]]) -> "Table":
        """`changes` maps a row number to new text by column position."""
        rows = dict(self.rows)
        for number, cells in changes.items():
            rows[number] = tuple(cells.get(at, cell) for at, cell in enumerate(rows[number]))
        return replace(self, rows=rows)


@dataclass(frozen=True, kw_only=True)
class Options:
    """Answers to what a file can leave open."""

    decimal: Literal[".", ","] | None = None
    day_first: bool | None = None
    first_row_is_depot: bool | None = None


@dataclass(frozen=True, kw_only=True)
class Flag:
    """Something about one row. If it `blocks`, the row is left out until it is mended."""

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
