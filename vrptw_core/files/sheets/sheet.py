"""Rows of text from a file, and the limits on their size."""

from dataclasses import dataclass

from ...model import InputError

MAX_BYTES = 20 * 2**20
MAX_COLUMNS = 200
MAX_ROWS = 100_000
MAX_CELLS = 5_000_000


class Exact(str):
    """The text of a cell that a spreadsheet stored as a number: its point is a decimal point."""

    __slots__ = ()


@dataclass(frozen=True, kw_only=True)
class Sheet:
    name: str
    rows: dict[int, list[str]]
    """The rows that are not empty, by row number."""
    notices: tuple[str, ...] = ()
    title: str = ""
    """Its name within a workbook."""
    is_hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    guessed_encoding: str = ""


def check_size(name: str, size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(
            f"{name} is {size / 2**20:,.1f} MB, and the limit is 20 MB; split the file."
        )


def add_row(name: str, rows: dict[int, list[str]], number: int, cells: list[str]) -> None:
    while cells and not cells[-1]:
        cells.pop()
    if len(cells) > MAX_COLUMNS:
        raise InputError(f"{name} has {len(cells):,} columns, and the limit is {MAX_COLUMNS}.")
    if cells:
        rows[number] = cells
    if len(rows) > MAX_ROWS + 100:
        raise InputError(
            f"{name} has more than {MAX_ROWS:,} rows, which is the limit; split the file."
        )
