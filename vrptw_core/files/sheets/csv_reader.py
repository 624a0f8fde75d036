"""Reads CSV and similar text files, and detects their separator."""

import csv
import io
import re
from collections import Counter

from ...model import InputError
from .sheet import MAX_CELLS, MAX_ROWS, Sheet, add_row

_DELIMITERS = "\t;|,"
_MAX_LINES = 1_100_000  # a spreadsheet can save all its empty rows


def read_csv(name: str, text: str) -> Sheet:
    if max(text.count("\n"), text.count("\r")) > _MAX_LINES:
        raise InputError(
            f"{name} has more than {MAX_ROWS:,} rows, which is the limit; split the file."
        )
    if declared := re.match(r'"?sep=(.)"?[^\S\r\n]*[;,]*(\r\n?|\n)', text, re.IGNORECASE):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = _delimiter(text[:20_000])
    if delimiter in '"\r\n':
        raise InputError(f"{name} declares a separator that cannot be used; save it as CSV again.")
    rows: dict[int, list[str]] = {}
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    number = line = 0
    try:
        for number, cells in enumerate(reader, start=1):
            if reader.line_num > line + 1:
                _check_quotes(name, number, cells, delimiter)
            line = reader.line_num
            if any(cells):
                add_row(name, rows, number, [_bare(cell) for cell in cells])
    except csv.Error as error:
        raise InputError(
            f"{name}, row {number + 1} cannot be read ({error}); look for a quotation mark that "
            "is not closed."
        ) from error
    if len(rows) * max(map(len, rows.values()), default=0) > MAX_CELLS:
        raise InputError(
            f"{name} has more than {MAX_CELLS:,} cells, which is the limit; split the file."
        )
    return Sheet(name=name, rows=rows)


def _bare(cell: str) -> str:
    """Exports write ="007" so that a spreadsheet keeps the zeros."""
    return (cell[2:-1] if cell[:2] == '="' and cell.find('"', 2) == len(cell) - 1 else cell).strip()


def _check_quotes(name: str, number: int, cells: list[str], delimiter: str) -> None:
    """An unclosed quote swallows the rows below it into one cell."""
    for cell in cells:
        lines = cell.splitlines()[1:]
        if any(line.count(delimiter) >= 2 and re.search(r"\d[.,]\d\d", line) for line in lines):
            raise InputError(
                f"{name}, row {number} has a quotation mark that is not closed; add the closing "
                "one."
            )


def _delimiter(text: str) -> str:
    """The separator that splits the most rows into the same number of cells."""
    rows = {option: _even_rows(text, option) for option in _DELIMITERS}
    other = max(_DELIMITERS.replace(",", ""), key=lambda option: len(rows[option]))
    commas = rows[","]
    # If the header lacks the other separator, that one only separates lists within cells.
    if len(commas) > len(rows[other]) and not re.search(
        rf"[{other}]|^\d+$", "\n".join(commas[0]), re.M
    ):
        return ","
    # Decimal commas also split rows evenly, so any other delimiter that does nearly as well wins.
    if rows[other] and 3 * len(rows[other]) // 2 >= len(commas):
        return other
    return "," if commas else other


def _even_rows(text: str, delimiter: str) -> list[list[str]]:
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter))[:60]
    except csv.Error:
        return []
    widths = Counter(len(row) for row in rows if len(row) > 1).most_common(1)
    return [row for row in rows for width, _ in widths if len(row) == width]
