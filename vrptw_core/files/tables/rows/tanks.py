"""A vehicle's compartments, and the products that they keep apart."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ....model import Scenario
from .. import words as w
from ..columns.headers import load_unit
from ..table import Column, Table
from ..values.numbers import proved_decimals, read_number
from ..values.shapes import is_number
from ..values.sizes import count_sizes, split_sizes
from ..words import plain, says
from .cells import CellReader
from .loads import conversion


def compartments(cells: CellReader, row: int, dimensions: Sequence[str]) -> list[float]:
    """From a list in one cell, or a column for each tank. A size of 0 means no tank."""

    def sizes(cell: str, at: int) -> list[float]:
        found = []
        for part in split_sizes(cell):
            size, written = read_number(part, _decimal(cells, at))
            unit = load_unit(plain(written)) or cells.table.columns[at].unit
            if size < 0:
                raise ValueError("has a negative size; write sizes above 0")
            found.append(size * _factor(unit, dimensions))
        return found

    lists = (cells.read(row, at, sizes) for at in cells.table.find("compartments"))
    return [size for each in lists for size in each or () if size]


def _decimal(cells: CellReader, at: int) -> str | None:
    parts = [p for cell in cells.table.values(at) if count_sizes(cell) for p in split_sizes(cell)]
    marks = proved_decimals(parts)
    proved = marks - {"?"}
    if "?" in marks and len(proved) != 1:
        cells.questions.add("decimal")
        return cells.options.decimal or cells.file_decimal
    return cells.options.decimal or min(proved, default=None)


def _factor(unit: str, dimensions: Sequence[str]) -> float:
    """Products such as "diesel" name no unit, so the tank sizes are not converted for them."""
    measured = [name for name in dimensions if name in w.LOAD_UNITS and name != "units"]
    if unit not in w.LOAD_UNITS or not measured:
        return 1
    if factor := next(filter(None, (conversion(unit, name) for name in measured)), None):
        return factor
    raise ValueError(f"is in {unit}, but the orders are in {', '.join(measured)}; use one unit")


def has_tanks(scenario: Scenario | None) -> bool:
    return bool(scenario and any(kind.compartments for kind in scenario.vehicle_types))


def with_products(tables: Sequence[Table], *, for_tanks: bool = False) -> tuple[Table, ...]:
    """For a fleet with tanks, "Diesel (L)" and "Petrol (L)" are two load dimensions.

    `for_tanks` says that the fleet has tanks, although it is not among these tables.
    """
    lists_tanks = any(table.values(at) for table in tables for at in table.find("compartments"))
    return tuple(map(_with_products, tables) if for_tanks or lists_tanks else tables)


def _with_products(table: Table) -> Table:
    found = {
        at: name
        for at, column in enumerate(table.columns)
        if column.basis != "user" and "demand" in (column.field, column.resembles)
        if (name := _product(column)) and any(map(is_number, table.values(at)))
    }
    if table.role != "orders" or len(set(found.values())) < 2:
        return table
    columns = list(table.columns)
    for at, name in found.items():
        columns[at] = Column(header=columns[at].header, field="demand", unit=name, basis="header")
    return replace(table, columns=tuple(columns))


def _product(column: Column) -> str:
    words = re.sub(r"[(\[].*?[)\]]", " ", column.header).replace("_", " ").split()
    name = [
        word for word in words if not load_unit(plain(word)) and not says(plain(word), w.DEMAND)
    ]
    return " ".join(name) if says(plain(" ".join(name)), w.LIQUIDS) else ""
