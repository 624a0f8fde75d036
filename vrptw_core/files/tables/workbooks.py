"""Excel and OpenDocument workbooks."""

import datetime
import io
import re
import zipfile
from typing import Any

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook

from ...model import InputError
from ...model.clock import format_clock
from .sheet import MAX_COLUMNS, MAX_ROWS, Sheet, add_row
from .table import Exact

MAX_UNPACKED_BYTES = 100 * 2**20
_MAX_CELLS = 30_000_000

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_EXCEL))


def read_workbook(name: str, data: bytes) -> list[Sheet]:
    try:
        if data.startswith(_ZIP):
            _check_unpacked(name, data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = []
        for title in book.sheet_names:
            label = name if len(book.sheet_names) == 1 else f"{name}, sheet '{title}'"
            rows: dict[int, list[str]] = {}
            cells = _with_merged_cells_filled(book.get_sheet_by_name(title))
            for number, row in enumerate(cells, start=1):
                add_row(label, rows, number, [_text(cell) for cell in row])
            sheets.append(Sheet(name=label, rows=rows))
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a damaged file can also end in a panic of the Rust reader
        cause = f" ({error})" if isinstance(error, CalamineError | zipfile.BadZipFile) else ""
        raise InputError(
            f"{name} cannot be opened as a spreadsheet{cause}. If it is damaged or has a "
            "password, save a plain copy."
        ) from error
    return sheets


def _with_merged_cells_filled(sheet: CalamineSheet) -> list[list[Any]]:
    """A cell merged down several rows speaks for each of them."""
    cells: list[list[Any]] = sheet.to_python(skip_empty_area=False)
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        for row in cells[top + 1 : bottom + 1]:
            if left < len(row) and any(cell != "" for cell in row):
                row[left] = cells[top][left]
    return cells


def _check_unpacked(name: str, data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(f"{name} unpacks to more than 100 MB, which is the limit; split it.")
        for part in archive.namelist():
            if part.startswith("xl/worksheets/") and part.endswith(".xml"):
                sheet = archive.read(part)
                _check_extent(name, sheet)
                _check_formulas(name, sheet)


def _check_formulas(name: str, sheet: bytes) -> None:
    """Some programs write formulas without their results, which would read as blanks."""
    if found := re.search(
        rb'<c r="(\w+)"(?![^>]*t="str")[^>]*><f[^<]*</f>(<v ?/>|<v></v>)?</c>', sheet
    ):
        raise InputError(
            f"{name}, cell {found[1].decode()} holds a formula with no saved result; "
            "open the file in a spreadsheet program, and save it again."
        )


def _check_extent(name: str, sheet: bytes) -> None:
    """One stray cell far down and to the right would make the reader allocate the whole grid."""
    far = re.findall(rb'<c r="(?:([A-Z]{2,3})\d+|[A-Z](\d{6,}))"[^>]*[^/]>', sheet)
    letters = max((column for column, _ in far), key=lambda c: (len(c), c), default=b"")
    columns = sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters)))
    if columns > MAX_COLUMNS:
        raise InputError(f"{name} has {columns:,} columns, and the limit is {MAX_COLUMNS}.")
    if max((int(row) for _, row in far if row), default=0) * max(columns, 26) > _MAX_CELLS:
        raise InputError(f"{name} has cells beyond the limit of {MAX_ROWS:,} rows; delete them.")


def _text(cell: object) -> str:
    if isinstance(cell, str):
        return cell.strip()
    if isinstance(cell, bool):
        return str(cell).lower()
    if isinstance(cell, int | float):
        return Exact(f"{cell:.15g}")
    if isinstance(cell, datetime.time):
        cell = datetime.timedelta(
            hours=cell.hour, minutes=cell.minute, seconds=cell.second + cell.microsecond / 1e6
        )
    if isinstance(cell, datetime.date) and cell.year <= 1900:  # a time of 24:00 or more
        moment = datetime.datetime.fromisoformat(cell.isoformat())
        cell = moment - datetime.datetime(1899, 12, 31)
    if isinstance(cell, datetime.timedelta) and cell >= datetime.timedelta(0):
        return format_clock(cell.total_seconds() / 60, exact=True)
    return "" if cell is None else str(cell)
