"""Plans as CSV and Excel. No cell that a user wrote can become a formula."""

import csv
import io
import re
from collections.abc import Sequence
from typing import Any

import xlsxwriter

from ...model import Plan
from ...model.notices import alerts_among, is_alert
from .rows import Row, Rows, headers_of
from .text import shortened, xml_text

_NEXT_DAY = re.compile(r"\+\d+ \d\d:\d\d(–(\+\d+ )?\d\d:\d\d)?")
# Excel splits at semicolons in much of the world, and others split at tabs. Our quotes are then in
# the middle of a cell, where they protect neither these separators nor line breaks.
_AFTER_A_SEPARATOR = re.compile(r"(?<=[;\t\r\n])")
_FORMULA_START = re.compile(r'[\s"\x00-\x1f]*[=+\-@＝＋－＠]')
_MAX_CELL_LENGTH = 32_767
# Excel allows 31, and a number may follow to tell equal names apart.
_MAX_SHEET_STEM_LENGTH = 26


def stops_csv(plan: Plan) -> bytes:
    """Every stop, then every unserved order."""
    table = Rows(plan)
    rows: list[Row] = [
        {"Vehicle": table.names[route.vehicle], **row}
        for route in plan.routes
        for row in table.stops(route, in_full=True)
    ]
    rows += [{"Vehicle": "", **row} for row in table.unserved_as_stops()]
    return as_csv(rows)


def as_csv(rows: Sequence[Row]) -> bytes:
    text, headers = io.StringIO(), headers_of(rows)
    writer = csv.writer(text)
    writer.writerow(map(_without_formulas, headers))
    writer.writerows([_without_formulas(row.get(header)) for header in headers] for row in rows)
    # Without the byte order mark, Excel shows accented letters wrongly.
    return text.getvalue().encode("utf-8-sig", errors="replace")


def _without_formulas(value: object) -> object:
    """Puts an apostrophe wherever a spreadsheet program could see the start of a formula."""
    if not isinstance(value, str):
        return value
    if _NEXT_DAY.fullmatch(value):
        return re.sub(r"(\+\d+) (\d\d:\d\d)", r"\2 (\1)", value)
    return "".join(
        f"'{piece}" if _FORMULA_START.match(piece) else piece
        for piece in _AFTER_A_SEPARATOR.split(value)
    )


def workbook(plan: Plan) -> bytes:
    """A summary, a sheet for each driver, the loading plan of compartments, and unserved orders."""
    table, output = Rows(plan), io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        heading = book.add_format({"bold": True, "bg_color": "#E3EEF5", "bottom": 1})
        sheet = book.add_worksheet("Summary")
        _write_text(
            sheet,
            0,
            0,
            plan.scenario.name or "Plan",
            book.add_format({"bold": True, "font_size": 14}),
        )
        lines = [*(("Check", alert) for alert in alerts_among(plan.warnings)), *table.summary()]
        for at, (label, value) in enumerate(lines, start=2):
            _write_text(sheet, at, 0, label)
            _write_text(sheet, at, 1, value)
        end = _write_table(sheet, table.routes(), heading, top=len(lines) + 3)
        broken = (f"Broken rule: {violation.detail}." for violation in plan.violations)
        notes = [*broken, table.units.travel_source, plan.scenario.description]
        notes += [notice for notice in plan.warnings if not is_alert(notice)]
        for at, note in enumerate(filter(None, notes), start=end + 1):
            _write_text(sheet, at, 0, note)
        taken = {"summary", "unserved", "history"}
        if loading := [row for route in plan.routes for row in table.loading(route)]:
            _write_table(book.add_worksheet(_sheet_name("Loading", taken)), loading, heading)
        for route in plan.routes:
            sheet = book.add_worksheet(_sheet_name(table.names[route.vehicle], taken))
            _write_table(sheet, table.stops(route, in_full=True), heading)
        sheet = book.add_worksheet("Unserved")
        if not _write_table(sheet, table.unserved(in_full=True), heading):
            _write_text(sheet, 0, 0, "Every order is served.")
    return output.getvalue()


def _write_table(sheet: Any, rows: Sequence[Row], heading: Any, top: int = 0) -> int:
    """Returns the first free row."""
    for column, header in enumerate(headers_of(rows)):
        _write_text(sheet, top, column, header, heading)
        values = [row.get(header) for row in rows]
        for at, value in enumerate(values, start=top + 1):
            if isinstance(value, str):
                _write_text(sheet, at, column, value)
            elif value is not None:
                sheet.write_number(at, column, value)
        widest = max(len(str(value or "")) for value in (header, *values))
        sheet.set_column(column, column, min(max(widest + 2, 14 if top else 0), 60))
    if not top:
        sheet.freeze_panes(1, 0)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    return top + len(rows) + bool(rows)


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any = None) -> None:
    sheet.write_string(row, column, shortened(xml_text(text), _MAX_CELL_LENGTH), style)


def _sheet_name(title: str, taken: set[str]) -> str:
    """Excel forbids some characters, and two names that differ only in case."""
    clean = re.sub(r"[\[\]:*?/\\'\t\n]", "_", xml_text(title))
    name = stem = shortened(clean, _MAX_SHEET_STEM_LENGTH, keep_end=6)
    copy = 1
    while name.lower() in taken:
        copy += 1
        name = f"{stem} {copy}"
    taken.add(name.lower())
    return name
