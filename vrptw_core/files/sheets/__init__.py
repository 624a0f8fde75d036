"""Turns a file's bytes into rows of text. The meaning of columns is decided in `tables`."""

import re
from collections.abc import Collection
from dataclasses import replace

from ...model import InputError
from . import points
from .csv_reader import read_csv
from .decoding import decode, encoding_notice
from .sheet import Exact, Sheet, check_size
from .workbooks import is_workbook, read_workbook

__all__ = ["Exact", "Sheet", "check_size", "read_sheets"]

_NOT_TABLES = {
    rb"%PDF": "a PDF document",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": "a picture",
    rb"\{\\rtf": "a text document",
    rb"SQLite format": "a database",
}


def read_sheets(
    name: str, data: bytes, *, encoding: str | None = None, titles: Collection[str] = ()
) -> list[Sheet]:
    """In a workbook, only the sheets named in `titles` are read; by default, the visible ones."""
    check_size(name, len(data))
    for signature, what in _NOT_TABLES.items():
        if re.match(signature, data):
            raise _not_a_table(name, what)
    if is_workbook(data):
        kml = points.unpack_kmz(name, data)
        if kml is None:
            return read_workbook(name, data, titles)
        data = kml
    if declared := re.match(rb"<\?xml[^>]{,60} encoding=.((?!utf|UTF)[\w-]+)", data):
        encoding = encoding or declared[1].decode()
    text, guess = decode(name, data, encoding)
    sheet = _read_text(name, text)
    notices = (*sheet.notices, encoding_notice(name, guess)) if guess else sheet.notices
    return [replace(sheet, notices=notices, guessed_encoding=guess)]


def _read_text(name: str, text: str) -> Sheet:
    if points.is_json_of_points(text):
        return points.read_json(name, text)
    if re.match(r'\s*\{\s*"', text):
        raise _not_a_table(name, "JSON with no list of points")
    if re.match(r"\s*<(\?xml|!|[\w:]+(\s+[\w:-]+=|>\s*<))", text):
        if re.search(r"<(\w+:)?(kml|gpx)\b", text[:5000]):
            return points.read_kml_or_gpx(name, text)
        is_html = re.search(r"(?i)<(html|table)\b(?!.*<Row)", text[:5000], re.DOTALL)
        raise _not_a_table(name, "a web page (HTML)" if is_html else "an XML document")
    return read_csv(name, text)


def _not_a_table(name: str, what: str) -> InputError:
    return InputError(f"{name} is not a table: it is {what}. Save the orders as CSV or xlsx.")
