"""A table's cells as text, with decimals that line up."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from ..files.exports.rows import Row, headers_of

_SIGNED = ("Difference", "Per year")


@dataclass(frozen=True)
class Column:
    header: str
    cells: list[str]
    is_numeric: bool


def columns_of(rows: Sequence[Row]) -> Iterator[Column]:
    """Numbers in a column get the same decimals. With a "Measure" column, those in a row do."""
    is_by_row = "Measure" in rows[0]
    for header in headers_of(rows):
        values = [row.get(header) for row in rows]
        down, sign = _decimals(values), "+" * (is_by_row and header in _SIGNED)
        cells = []
        for row, value in zip(rows, values, strict=True):
            if isinstance(value, int | float):
                along = 0 if isinstance(value, int) else _decimals(row.values())
                cells.append(f"{value:{sign * bool(value)},.{along if is_by_row else down}f}")
            else:
                cells.append(value or "")
        yield Column(header, cells, any(isinstance(value, int | float) for value in values))


def _decimals(values: Iterable[object]) -> int:
    numbers = [value for value in values if isinstance(value, int | float)]
    return next((d for d in range(4) if all(abs(round(n, d) - n) < 1e-9 for n in numbers)), 4)
