"""A table's quantities, in the unit of their column."""

import re
from functools import cache, cached_property

from .. import words as w
from ..columns.fields import LOADS
from ..columns.headers import load_unit
from ..values.numbers import read_number
from ..words import plain
from .cells import CellReader


class Loads:
    def __init__(self, cells: CellReader) -> None:
        self.cells, self.table = cells, cells.table
        self.unit = cache(self._unit)

    def _unit(self, at: int) -> str:
        """A load column's unit: from its header, or else from its cells."""
        named = self.table.columns[at].unit
        if w.LOAD_UNITS.get(named, ("", "", 1))[2] and named:
            return named
        for written in self.cells.column("load_unit")[:1] if at == self.measured_column else ():
            return load_unit(plain(written)) or written
        for row in self.table.rows.values():
            if (suffix := re.search(r"[^\W\d][\w³]*\.?$", row[at][-40:])) and row[at][0].isdigit():
                return load_unit(plain(suffix[0])) or named
        return named

    @cached_property
    def measured_column(self) -> int | None:
        """The load column that the unit column applies to: by its header, or else the nearest."""
        if (units := self.cells.at.get("load_unit")) is None:
            return None
        measure = load_unit(plain(self.table.columns[units].header).replace("einheit", " "))
        named = [
            at
            for at in self.table.find(*LOADS)
            if self.table.columns[at].unit == measure != "units"
        ]
        return min(
            named or self.table.find(*LOADS), key=lambda at: (abs(at - units), at), default=None
        )

    def row_factor(self, row: int, at: int) -> float:
        """The factor from the unit that this row names to the unit of the column."""
        written = self.cells.text(row, "load_unit") if at == self.measured_column else ""
        factor = conversion(load_unit(plain(written)) or written, self.unit(at)) if written else 1
        if factor is None:
            self.cells.flag(
                row, self.cells.at["load_unit"], f"cannot be added to {self.unit(at)}; use one unit"
            )
        return factor or 1

    def amount(self, cell: str, at: int) -> float:
        value, written = read_number(cell, self.cells.decimal(at))
        if not written or plain(written) == plain(self.unit(at)):
            return value
        factor = conversion(load_unit(plain(written)), self.unit(at))
        if factor is None:
            raise ValueError(f"is not in {self.unit(at) or 'a known unit'}; write the number alone")
        return value * factor


def conversion(unit: str, into: str) -> float | None:
    """The factor from `unit` to `into`, or None if they measure different things."""
    if unit not in w.LOAD_UNITS or into not in w.LOAD_UNITS:
        return 1 if unit == into != "" else None
    (_, measure, size), (_, other_measure, other_size) = w.LOAD_UNITS[unit], w.LOAD_UNITS[into]
    if measure != other_measure:
        return None
    return size / other_size if size and other_size else 1
