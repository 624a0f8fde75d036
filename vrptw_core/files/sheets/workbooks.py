"""Reads Excel and OpenDocument workbooks in a child process, so a crash cannot stop the server."""

import json
import subprocess
import sys
from collections.abc import Collection
from pathlib import Path
from typing import Any

from ...model import InputError
from ...model.clock import format_clock
from .sheet import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, Exact, Sheet, add_row

UNCALCULATED = "#UNCALCULATED"
"""The text of a formula that was saved without its result."""
MAX_SECONDS = 20
_LIMITS = {
    "seconds": MAX_SECONDS,
    "memory_mb": 1500,
    "unpacked_mb": 100,
    "sheets": 100,
    "columns": MAX_COLUMNS,
    "rows": MAX_ROWS,
    "cells": MAX_CELLS,
}
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_EXCEL))


def read_workbook(name: str, data: bytes, titles: Collection[str] = ()) -> list[Sheet]:
    found = _open_in_a_child(name, data, titles)
    sheets = []
    for sheet in found:
        label = name if len(found) == 1 else f"{name}, sheet '{sheet['title']}'"
        rows: dict[int, list[str]] = {}
        for number, cells in sheet["rows"]:
            add_row(label, rows, number, [_text(cell) for cell in cells])
        sheets.append(
            Sheet(
                name=label,
                rows=rows,
                title=sheet["title"],
                is_hidden=sheet["is_hidden"],
                hidden_rows=frozenset(sheet["hidden_rows"]).intersection(rows),
            )
        )
    return sheets


def _open_in_a_child(name: str, data: bytes, titles: Collection[str]) -> list[dict[str, Any]]:
    script = Path(__file__).with_name("workbook_process.py")
    request = json.dumps({"limits": _LIMITS, "titles": list(titles)})
    try:
        child = subprocess.run(
            [sys.executable, "-P", str(script), request],
            input=data,
            capture_output=True,
            timeout=MAX_SECONDS,
        )
    except subprocess.TimeoutExpired:
        raise InputError(
            f"{name} takes more than {MAX_SECONDS} s to open, which is the limit. Delete any "
            "stray cell far outside the table, copy the table into a new workbook, or save it as "
            "CSV."
        ) from None
    if child.returncode and b"memory" in child.stderr.lower():
        raise InputError(
            f"{name} needs more memory to open than the limit of {_LIMITS['memory_mb']:,} MB. "
            "The usual cause is a stray cell far outside the table; delete it, or copy the table "
            "into a new workbook."
        )
    if child.returncode:
        cause = child.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        cause = cause.partition(": ")[2][:200] or "the reader stopped"
        raise InputError(
            f"{name} cannot be opened as a spreadsheet ({cause}). If it is damaged or has a "
            "password, save a new copy without a password."
        )
    answer = json.loads(child.stdout)
    if "refusal" in answer:
        raise InputError(f"{name} {answer['refusal']}.")
    return list(answer["sheets"])


def _text(cell: str | float | list[float] | None) -> str:
    if cell is None:
        return UNCALCULATED
    if isinstance(cell, str):
        return cell
    if isinstance(cell, list):
        return format_clock(cell[0], exact=True)
    return Exact(f"{cell:.15g}")
