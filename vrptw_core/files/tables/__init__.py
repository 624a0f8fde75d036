"""Spreadsheets as people save them: bytes -> sheets -> tables -> a scenario and its flags."""

from .delimited import read_delimited
from .reading import Reading, read_tables
from .sheet import Sheet, check_size
from .table import Column, Flag, Options, Table
from .workbooks import is_workbook, read_workbook

__all__ = ["Column", "Flag", "Options", "Reading", "Sheet", "Table", "read_sheets", "read_tables"]


def read_sheets(name: str, data: bytes) -> list[Sheet]:
    """Bytes to rows of text, whatever program saved them."""
    check_size(name, len(data))
    return read_workbook(name, data) if is_workbook(data) else [read_delimited(name, data)]
