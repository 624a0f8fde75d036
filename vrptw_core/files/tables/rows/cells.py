"""Typed values from one table's cells. What cannot be read becomes a flag, never an exception."""

import re
from collections.abc import Callable
from functools import cached_property
from typing import TypeVar

from ....model.clock import parse_clock
from ...sheets import Exact
from ...sheets.workbooks import UNCALCULATED
from .. import words as w
from ..columns.fields import LOADS, MINUTES_SECONDS, SPANS, base
from ..table import AmbiguousError, Flag, Options, Table
from ..values.lists import split_list
from ..values.numbers import proved_decimals, read_number
from ..values.shapes import is_error, is_placeholder
from ..words import is_just

T = TypeVar("T")

_LONGEST_VALUE = 30_000
_MINUTES_IN = {"seconds": 1 / 60, "minutes": 1, "hours": 60, "day fractions": 1440}


class CellReader:
    """Reads text, numbers and lengths of time, and gathers the flags of all the table's readers."""

    def __init__(self, table: Table, options: Options) -> None:
        self.table, self.options = table, options
        self.flags: list[Flag] = []
        self.notices: list[str] = []
        self.questions: set[str] = set()
        """The options that would resolve something ambiguous in this table."""
        self.at = {column.field: at for at, column in reversed(list(enumerate(table.columns)))}
        self.load_columns = table.find("demand", "pickup")
        self.repeats: frozenset[int] = frozenset()
        """Rows with the id and the place of an earlier one."""
        self._decimals: dict[int, str | None] = {}
        self._remembered: dict[tuple[int, str, str], object] = {}

    def of_site(self, site: str) -> "CellReader":
        """A reader for that site's columns only. It shares this reader's flags and notices."""
        cells = CellReader(self.table.of_site(site), self.options)
        cells.flags, cells.notices, cells.questions = self.flags, self.notices, self.questions
        return cells

    def column(self, *fields: str) -> list[str]:
        positions = self.table.find(*fields)
        return [row[at] for row in self.table.rows.values() for at in positions if row[at]]

    def flag(self, row: int, at: int, problem: str, *, blocks: bool = True, kind: str = "") -> None:
        column, value = self.table.columns[at].header, self.table.rows[row][at]
        where = {"table": self.table.name, "column": column, "value": value, "problem": problem}
        self.flags.append(Flag(row=row, blocks=blocks, kind=kind, **where))

    def read(
        self, row: int, at: int | None, parse: Callable[[str, int], T], *, blocks: bool = True
    ) -> T | None:
        """None for a blank cell, an absent column or a flagged value."""
        if at is None or not (cell := self.table.rows[row][at]):
            return None
        key = (at, cell, parse.__qualname__)
        if key not in self._remembered:
            try:
                _check_is_a_value(cell)
                self._remembered[key] = None if is_placeholder(cell) else parse(cell, at)
            except ValueError as error:
                self._remembered[key] = error
        value = self._remembered[key]
        if isinstance(value, ValueError):
            kind = "ambiguous" if isinstance(value, AmbiguousError) else ""
            self.flag(
                row,
                at,
                str(value),
                blocks=blocks,
                kind="uncalculated" if cell == UNCALCULATED else kind,
            )
            return None
        return value  # type: ignore[return-value]

    def get(self, row: int, field: str, parse: Callable[[str, int], T]) -> T | None:
        return self.read(row, self.at.get(field), parse)

    def text(self, row: int, field: str) -> str:
        return str(self.table.rows[row][self.at[field]]) if field in self.at else ""

    def checked_text(self, row: int, field: str) -> str:
        return self.checked_cell(row, self.at[field]) if field in self.at else ""

    def checked_cell(self, row: int, at: int) -> str:
        """Its text, unless that is a spreadsheet's error, which is reported instead."""
        if not is_error(text := self.table.rows[row][at]):
            return str(text)
        return self.read(row, at, lambda cell, _: cell, blocks=False) or ""

    def names(self, row: int, field: str) -> list[str]:
        if not (text := self.text(row, field)):
            return []
        if is_error(text):
            return self.get(row, field, lambda cell, _: [cell]) or []
        return [name.strip() for name in split_list(text, ";,|") if name.strip()]

    @cached_property
    def file_decimal(self) -> str | None:
        """The file's decimal separator, from its coordinates or else from other numbers."""
        fields = [field for field in self.at if base(field) in ("lat", "lon", "point")]
        places = [cell for cell in self.column(*fields) if not isinstance(cell, Exact)]
        marks = {found[1] for cell in places if (found := re.search(r"\d([.,])\d", cell))}
        marks = marks or proved_decimals(self.column(*LOADS, *SPANS, "x", "y")) - {"?"}
        return marks.pop() if len(marks) == 1 else None

    def decimal(self, at: int) -> str | None:
        if at not in self._decimals:
            marks = proved_decimals(self.table.values(at))
            proved = marks - {"?"}
            decimal = self.options.decimal or (min(proved) if len(proved) == 1 else None)
            if "?" in marks and len(proved) != 1:
                self.questions.add("decimal")
                if decimal is None and not proved and (decimal := self.file_decimal):
                    self._note_guessed_decimal(at, decimal)
            self._decimals[at] = decimal
        return self._decimals[at]

    def _note_guessed_decimal(self, at: int, decimal: str) -> None:
        cell = next(r[at] for r in self.table.rows.values() if proved_decimals([r[at]]) == {"?"})
        self.notices.append(
            f"In '{self.table.columns[at].header}', {cell} was read as "
            f"{read_number(cell, decimal)[0]:g}, because the file's decimal separator is "
            f"'{decimal}'."
        )

    def number(self, cell: str, at: int) -> float:
        return read_number(cell, self.decimal(at))[0]

    def amount(self, cell: str, at: int) -> float:
        if (value := self.number(cell, at)) < 0:
            raise ValueError("is negative; write 0 or more")
        return value

    def whole(self, cell: str, at: int) -> int:
        if not (value := self.amount(cell, at)).is_integer():
            raise ValueError("is not a whole number; round it")
        return int(value)

    def yes(self, cell: str, _: int) -> bool:
        if not is_just(cell, f"{w.YES}|{w.NO}"):
            raise ValueError("is neither yes nor no; write one of them")
        return is_just(cell, w.YES)

    def duration(self, cell: str, at: int) -> float:
        """A duration, in minutes."""
        if self.table.columns[at].unit == MINUTES_SECONDS:
            minutes, _, seconds = cell.partition(":")
            return self.amount(minutes, at) + self.amount(seconds or "0", at) / 60
        if re.fullmatch(r"(\+\d+ )?\d+:\d\d?(:[\d.]+)?|\d+ ?h ?\d\d?( ?min)?", cell):
            return parse_clock(re.sub(r" ?h ?", ":", cell).removesuffix("min"))
        value, written = read_number(cell, self.decimal(at))
        unit = self.table.columns[at].unit or "minutes"
        if written:
            unit = next((u for u, words in w.TIME_UNITS.items() if is_just(written, words)), "")
        if value < 0 or unit not in _MINUTES_IN:
            raise ValueError("is not a duration; write a number of minutes, 0 or more")
        return value * _MINUTES_IN[unit]


def _check_is_a_value(cell: str) -> None:
    if cell == UNCALCULATED:
        raise ValueError(
            "is a formula with no saved result; open the file in a spreadsheet program, "
            "and save it again"
        )
    if is_error(cell):
        raise ValueError("is a formula error; correct the formula, or type the value")
    if len(cell) > _LONGEST_VALUE:
        raise ValueError(f"is longer than {_LONGEST_VALUE:,} characters, which is the limit")
