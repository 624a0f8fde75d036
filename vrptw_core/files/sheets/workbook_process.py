"""The child process that opens a workbook: bytes on standard input, JSON on standard output.

It imports nothing of this project, so that it starts at once. A cell is text, a number, a list that
holds a time in minutes, or null for a formula with no result. Anything that goes wrong ends the
process, and the parent reports it.
"""

import datetime
import io
import json
import re
import sys
import zipfile
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineSheet, CalamineWorkbook, SheetVisibleEnum


class Refusal(Exception):  # noqa: N818
    """The workbook is over a limit. The message follows the file's name in a sentence."""


@dataclass
class Marks:
    """What calamine does not report: it returns error cells as blank, and all rows as visible."""

    errors: dict[tuple[int, int], str | None] = field(default_factory=dict)
    """By row and column, counted from 0."""
    hidden_rows: list[int] = field(default_factory=list)
    """Counted from 1."""


def read(data: bytes, titles: list[str], limits: dict[str, int]) -> list[dict[str, Any]]:
    archive = zipfile.ZipFile(io.BytesIO(data)) if data.startswith(b"PK") else None
    if archive and sum(p.file_size for p in archive.infolist()) > limits["unpacked_mb"] * 2**20:
        raise Refusal(
            f"unpacks to more than {limits['unpacked_mb']} MB, which is the limit; split the file"
        )
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    if len(book.sheet_names) > limits["sheets"]:
        raise Refusal(f"has {len(book.sheet_names):,} sheets, and the limit is {limits['sheets']}")
    wanted = {title.strip().casefold() for title in titles}
    sheets = []
    cell_count = characters = 0
    for about in book.sheets_metadata:
        is_hidden = about.visible != SheetVisibleEnum.Visible
        rows, marks = [], Marks()
        if about.name.strip().casefold() in wanted if wanted else not is_hidden:
            sheet = book.get_sheet_by_name(about.name)
            cell_count += _checked_size(sheet, limits)
            if cell_count > limits["cells"]:
                raise Refusal(
                    f"spans more than {limits['cells']:,} cells, which is the limit; delete stray "
                    "cells, or choose fewer sheets (--sheet)"
                )
            marks = _marks(data, archive, about.name)
            rows = _rows(sheet, marks)
            characters += sum(len(c) for _, row in rows for c in row if isinstance(c, str))
            if characters > limits["unpacked_mb"] * 2**20:
                raise Refusal(
                    f"contains more than {limits['unpacked_mb']} MB of text, which is the limit"
                )
        facts = {"title": about.name, "is_hidden": is_hidden, "hidden_rows": marks.hidden_rows}
        sheets.append({**facts, "rows": rows})
    return sheets


def _checked_size(sheet: CalamineSheet, limits: dict[str, int]) -> int:
    height, width = (last + 1 for last in sheet.end or (-1, -1))
    if width > limits["columns"]:
        raise Refusal(
            f"has {width:,} columns in sheet '{sheet.name}', and the limit is {limits['columns']}; "
            "delete any stray cells to the right of the table"
        )
    if height > limits["rows"] + 100:
        raise Refusal(
            f"has a cell in row {height:,} of sheet '{sheet.name}', and the limit is "
            f"{limits['rows']:,} rows; delete it, or split the file"
        )
    return height * width


def _rows(sheet: CalamineSheet, marks: Marks) -> list[tuple[int, list[Any]]]:
    grid: list[list[Any]] = sheet.to_python(skip_empty_area=False)
    for (row, column), error in marks.errors.items():
        grid += [[] for _ in range(row + 1 - len(grid))]
        grid[row] += [""] * (column + 1 - len(grid[row]))
        grid[row][column] = error
    # A cell merged down several rows gives its value to each of them.
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        for cells in grid[top + 1 : bottom + 1]:
            if left < min(len(cells), len(grid[top])) and any(cell != "" for cell in cells):
                cells[left] = grid[top][left]
    return [(number, list(map(_plain, cells))) for number, cells in enumerate(grid, start=1)]


def _plain(cell: object) -> object:
    if isinstance(cell, str):
        return cell.strip()
    if isinstance(cell, bool):
        return str(cell).lower()
    if cell is None or isinstance(cell, int | float):
        return cell
    if isinstance(cell, datetime.time):
        return [cell.hour * 60 + cell.minute + (cell.second + cell.microsecond / 1e6) / 60]
    if isinstance(cell, datetime.date) and cell.year in (1899, 1900, 1904):
        # A time of 24:00 or more, counted from the first day of either of Excel's calendars
        first = datetime.datetime(*((1904, 1, 1) if cell.year == 1904 else (1899, 12, 31)))
        cell = datetime.datetime.fromisoformat(cell.isoformat()) - first
    if isinstance(cell, datetime.timedelta) and cell >= datetime.timedelta(0):
        return [cell.total_seconds() / 60]
    return str(cell)


def _marks(data: bytes, archive: zipfile.ZipFile | None, title: str) -> Marks:
    if archive is None:
        return _xls_marks(data, title)
    if "content.xml" in archive.namelist():
        return _ods_marks(archive.read("content.xml"), title)
    if "xl/workbook.xml" in archive.namelist():
        return _xlsx_marks(archive, title)
    return Marks()


def _attribute(element: ElementTree.Element, name: str) -> str:
    """The last attribute with this name in any namespace; LibreOffice adds its own at the end."""
    found = [value for key, value in element.items() if key.rpartition("}")[2] == name]
    return found[-1] if found else ""


def _xlsx_marks(archive: zipfile.ZipFile, title: str) -> Marks:
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    link = next(_attribute(s, "id") for s in book.iterfind(".//{*}sheet") if s.get("name") == title)
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(each.attrib["Target"] for each in links if each.get("Id") == link)
    source = archive.read(target[1:] if target.startswith("/") else f"xl/{target}")
    marks = Marks()
    if not re.search(rb"""hidden=["'][1t]|t=["']e["']|<(\w+:)?f[ >/]""", source):
        return marks
    results: dict[tuple[int, int], str] = {}
    number = 0
    for _, row in ElementTree.iterparse(io.BytesIO(source)):
        if not row.tag.endswith("}row"):
            continue
        number, column = int(row.get("r", number + 1)), -1
        if row.get("hidden") in ("1", "true"):
            marks.hidden_rows.append(number)
        space = row.tag.removesuffix("row")
        for cell in row:
            column = _column(cell.attrib["r"]) if "r" in cell.attrib else column + 1
            value = cell.findtext(f"{space}v", "")
            if cell.get("t") == "e":
                marks.errors[number - 1, column] = value or "#N/A"
            elif cell.find(f"{space}f") is not None:
                results[number - 1, column] = value or ("text" if cell.get("t") == "str" else "")
        row.clear()
    # Programs that cannot calculate save no result, or 0 with a request to calculate on opening.
    is_asked = book.find("{*}calcPr[@fullCalcOnLoad]") is not None
    unsaved = {"", "0"} if is_asked and set(results.values()) <= {"", "0"} else {""}
    marks.errors |= {cell: None for cell, value in results.items() if value in unsaved}
    return marks


def _column(reference: str) -> int:
    letters = reversed(reference.rstrip("0123456789").upper())
    return int(sum((ord(letter) - 64) * 26**power for power, letter in enumerate(letters))) - 1


def _ods_marks(source: bytes, title: str) -> Marks:
    marks = Marks()
    if not re.search(rb"visibility=|formula=", source):
        return marks
    tables = ElementTree.fromstring(source).iterfind(".//{*}table")
    table = next(each for each in tables if _attribute(each, "name") == title)
    top = 0
    for row in table.iterfind(".//{*}table-row"):
        numbers = range(top, top := top + int(_attribute(row, "number-rows-repeated") or 1))
        if _attribute(row, "visibility") in ("collapse", "filter") and any(map(len, row)):
            marks.hidden_rows += [number + 1 for number in numbers]
        left = 0
        for cell in row:
            columns = range(
                left, left := left + int(_attribute(cell, "number-columns-repeated") or 1)
            )
            kind, text = _attribute(cell, "value-type"), "".join(cell.itertext()).strip()
            if _attribute(cell, "formula") and (kind == "error" or not (kind or len(cell))):
                error = (text if text.startswith("#") else "#VALUE!") if kind else None
                marks.errors |= {(r, c): error for r in numbers for c in columns}
    return marks


def _xls_marks(data: bytes, title: str) -> Marks:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data,
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
        ignore_workbook_corruption=True,
        logfile=io.StringIO(),
    )
    sheet = book.sheet_by_name(title)
    return Marks(
        errors={
            (row, column): xlrd.error_text_from_code.get(cell.value, "#N/A")
            for row in range(sheet.nrows)
            for column, cell in enumerate(sheet.row(row))
            if cell.ctype == xlrd.XL_CELL_ERROR
        },
        hidden_rows=[row + 1 for row, about in sheet.rowinfo_map.items() if about.hidden],
    )


def _limit_this_process(limits: dict[str, int]) -> None:
    if sys.platform == "win32":  # there the parent's time limit is the only one
        return
    import resource

    for kind, most in (
        (resource.RLIMIT_CORE, 0),
        (resource.RLIMIT_CPU, limits["seconds"] + 5),  # in case the parent has gone
        (resource.RLIMIT_AS, limits["memory_mb"] * 2**20),
    ):
        with suppress(ValueError, OSError):  # it is lower already, or macOS does not offer it
            resource.setrlimit(kind, (most, most))


if __name__ == "__main__":
    request = json.loads(sys.argv[1])
    _limit_this_process(request["limits"])
    try:
        print(json.dumps({"sheets": read(sys.stdin.buffer.read(), **request)}))
    except Refusal as refusal:
        print(json.dumps({"refusal": str(refusal)}))
