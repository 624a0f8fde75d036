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

_NEXT_DAY = re.compile(r"\+\d+ \d\d:\d\d(–(\+\d+ )?\d\d:\d\d)?")


def stops_csv(plan: Plan) -> bytes:
    """Every stop, then every unserved order."""
    table = Rows(plan)
    rows: list[Row] = [
        {"Vehicle": table.names[route.vehicle], **row}
        for route in plan.routes
        for row in table.stops(route, in_full=True)
    ]
    rows += [{"Vehicle": "", **row} for row in table.left_out()]
    return as_csv(rows)


def as_csv(rows: Sequence[Row]) -> bytes:
    text, headers = io.StringIO(), headers_of(rows)
    writer = csv.writer(text)
    writer.writerow(map(_defused, headers))
    writer.writerows([_defused(row.get(header)) for header in headers] for row in rows)
    return text.getvalue().encode("utf-8-sig")  # without the mark, Excel garbles accents


def _defused(value: object) -> object:
    if not isinstance(value, str):
        return value
    if _NEXT_DAY.fullmatch(value):
        return re.sub(r"(\+\d+) (\d\d:\d\d)", r"\2 (\1)", value)
    return f"'{value}" if value.lstrip().startswith(("=", "+", "-", "@")) else value


def workbook(plan: Plan) -> bytes:
    """A summary, a sheet for each driver, the loading of any compartments, and unserved orders."""
    table, output = Rows(plan), io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        heading = book.add_format({"bold": True, "bg_color": "#E3EEF5", "bottom": 1})
        sheet = book.add_worksheet("Summary")
        sheet.write_string(
            0, 0, plan.scenario.name or "Plan", book.add_format({"bold": True, "font_size": 14})
        )
        lines = [*(("Check", doubt) for doubt in alerts_among(plan.warnings)), *table.summary()]
        for at, (label, value) in enumerate(lines, start=2):
            sheet.write_string(at, 0, label)
            sheet.write_string(at, 1, value)
        end = _write(sheet, table.routes(), heading, top=len(lines) + 3)
        broken = (f"Broken rule: {violation.detail}." for violation in plan.violations)
        notes = [*broken, table.units.travel_source, plan.scenario.description]
        notes += [notice for notice in plan.warnings if not is_alert(notice)]
        for at, note in enumerate(filter(None, notes), start=end + 1):
            sheet.write_string(at, 0, note)
        taken = {"summary", "unserved", "history"}
        if loading := [row for route in plan.routes for row in table.loading(route)]:
            _write(book.add_worksheet(_sheet_name("Loading", taken)), loading, heading)
        for route in plan.routes:
            sheet = book.add_worksheet(_sheet_name(table.names[route.vehicle], taken))
            _write(sheet, table.stops(route, in_full=True), heading)
        sheet = book.add_worksheet("Unserved")
        if not _write(sheet, table.unserved(in_full=True), heading):
            sheet.write_string(0, 0, "Every order is served.")
    return output.getvalue()


def _write(sheet: Any, rows: Sequence[Row], heading: Any, top: int = 0) -> int:
    """Returns the first free row."""
    for column, header in enumerate(headers_of(rows)):
        sheet.write_string(top, column, header, heading)
        values = [row.get(header) for row in rows]
        for at, value in enumerate(values, start=top + 1):
            if isinstance(value, str):
                sheet.write_string(at, column, value)
            elif value is not None:
                sheet.write_number(at, column, value)
        widest = max(len(str(value or "")) for value in (header, *values))
        sheet.set_column(column, column, min(max(widest + 2, 14 if top else 0), 60))
    if not top:
        sheet.freeze_panes(1, 0)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    return top + len(rows) + bool(rows)


def _sheet_name(title: str, taken: set[str]) -> str:
    """Excel allows 31 characters, not these, and no two names that differ only in case."""
    clean = re.sub(r"[\[\]:*?/\\'\x00-\x1f]", "_", title)
    name = stem = clean if len(clean) <= 26 else f"{clean[:19]}…{clean[-6:]}"
    copy = 1
    while name.lower() in taken:
        copy += 1
        name = f"{stem} {copy}"
    taken.add(name.lower())
    return name
