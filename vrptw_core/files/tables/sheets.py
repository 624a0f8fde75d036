"""Bytes to rows of text, whatever program saved them."""

import codecs
import csv
import datetime
import io
import re
import zipfile
from collections import Counter
from dataclasses import dataclass
from typing import Any

import charset_normalizer
from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook

from ...model import InputError
from ...model.clock import format_clock
from .table import Exact

MAX_BYTES = 20 * 2**20
MAX_UNPACKED_BYTES = 100 * 2**20
MAX_COLUMNS = 200
MAX_ROWS = 100_000
_MAX_CELLS = 30_000_000

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DELIMITERS = "\t;|,"


@dataclass(frozen=True, kw_only=True)
class Sheet:
    name: str
    rows: dict[int, list[str]]
    """Those that hold anything, by row number."""
    notices: tuple[str, ...] = ()


def check_size(name: str, size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(f"{name} is {size / 2**20:,.1f} MB, and the limit is 20 MB; split it.")


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_EXCEL))


def read_sheets(name: str, data: bytes) -> list[Sheet]:
    check_size(name, len(data))
    return _workbook(name, data) if is_workbook(data) else [_delimited(name, data)]


def decode(name: str, data: bytes) -> tuple[str, tuple[str, ...]]:
    """The text, and a notice if its encoding had to be guessed."""
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), "utf-8-sig")
    start = data[:2000]
    if encoding == "utf-8-sig" and start.count(0) > len(start) / 4:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    notices: tuple[str, ...] = ()
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        encoding = _legacy_encoding(data)
        text = data.decode(encoding, errors="replace")
        shown = "Windows-1252" if encoding == "cp1252" else encoding
        how = "has bytes that are not UTF-8" if shown == "utf-8" else f"was read as {shown}"
        notices = (f"{name} {how}; check names with accents.",)
    text = text.rstrip("\x00\x1a")
    if "\x00" in text or len(re.findall(r"[\x01-\x08\x0e-\x1f]", text[:2000])) > 20:
        raise InputError(f"{name} is not a table; save it as CSV, xlsx, xls or ods.")
    return text.lstrip("\ufeff"), notices


def _legacy_encoding(data: bytes) -> str:
    # Detectors often mistake Western text, where accents come singly, so ask only about the rest.
    sample = data[:100_000]
    beyond_ascii = re.findall(r"[^\x00-\x7f]", data.decode(errors="replace"))
    if beyond_ascii.count("\ufffd") * 3 <= len(beyond_ascii):
        return "utf-8"  # with a stray byte or two
    if len(re.findall(rb"[\x80-\xff]{4}", sample)) > 2:
        guess = charset_normalizer.from_bytes(sample).best()
        return guess.encoding if guess else "cp1252"
    return "cp1252"


def _delimited(name: str, data: bytes) -> Sheet:
    text, notices = decode(name, data)
    if declared := re.match(r'"?sep=(.)"?[^\S\r\n]*[;,]*(\r\n?|\n)', text, re.IGNORECASE):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = max(_DELIMITERS, key=lambda option: _regularity(text[:20_000], option))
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
            _add_row(name, rows, number, [cell.strip() for cell in cells])
    except csv.Error as error:
        raise InputError(
            f"{name}, row {number + 1} cannot be read ({error}); look for an unclosed quote."
        ) from error
    return Sheet(name=name, rows=rows, notices=notices)


def _check_quotes(name: str, number: int, cells: list[str], delimiter: str) -> None:
    """An unclosed quote swallows the rows below it into one cell."""
    for cell in cells:
        lines = cell.splitlines()[1:]
        if any(line.count(delimiter) >= 2 and re.search(r"\d[.,]\d\d", line) for line in lines):
            raise InputError(
                f"{name}, row {number} opens a quote that runs on into the next rows; close it."
            )


def _regularity(text: str, delimiter: str) -> tuple[int, bool]:
    """How many rows this delimiter cuts into the same number of cells."""
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter))[:60]
    except csv.Error:
        return 0, False
    widths = Counter(len(row) for row in rows if len(row) > 1)
    most = max(widths.values(), default=0)
    # Decimal commas also cut rows evenly, so any other delimiter that does nearly as well wins.
    return (most if delimiter == "," else 3 * most // 2), delimiter != ","


def _add_row(name: str, rows: dict[int, list[str]], number: int, cells: list[str]) -> None:
    while cells and not cells[-1]:
        cells.pop()
    if len(cells) > MAX_COLUMNS:
        raise InputError(f"{name} has {len(cells):,} columns, and the limit is {MAX_COLUMNS}.")
    if cells:
        rows[number] = cells
    if len(rows) > MAX_ROWS + 100:
        raise InputError(f"{name} has more than {MAX_ROWS:,} rows, which is the limit; split it.")


def _workbook(name: str, data: bytes) -> list[Sheet]:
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
                _add_row(label, rows, number, [_text(cell) for cell in row])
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
