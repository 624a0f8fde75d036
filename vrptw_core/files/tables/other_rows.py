"""Finds the rows of a table that are not orders: totals, comments, headings and footers."""

import re
from collections.abc import Mapping, Sequence
from functools import cache
from math import fsum
from statistics import fmean

from ...model.base import LARGEST
from ..sheets.workbooks import UNCALCULATED
from . import words as w
from .columns import fields as f
from .table import Column
from .values.coordinates import read_angle
from .values.numbers import read_number
from .values.shapes import is_angle
from .words import is_just, plain

_AXES = {"lat": 90, "lon": 180, "x": LARGEST, "y": LARGEST}
"""The largest possible value of each coordinate."""

Rows = Mapping[int, tuple[str, ...]]


def other_rows(columns: Sequence[Column], rows: Rows) -> set[int]:
    places = [at for at, column in enumerate(columns) if column.field in f.PLACES]

    @cache
    def holds_no_phrases(at: int) -> bool:
        others = [cells[at] for cells in rows.values() if cells[at] and _filled(cells) > 1]
        return bool(others) and not any(" " in cell for cell in others)

    found: set[int] = set()
    last_rows = list(rows)[-3:]
    for number, cells in rows.items():
        at, first = next((at, cell) for at, cell in enumerate(cells) if cell)
        is_located = any(cells[place] for place in places if place != at)
        is_located |= at in places and _filled(cells) > 1 and not is_just(first, w.TOTAL)
        if not is_located and not any(map(plain, cells)):  # a ruled line
            is_other = True
        elif is_located:
            is_last = number in last_rows
            is_other = (is_last or "tota" in first.lower()) and _is_summed(
                number, columns, rows, is_last
            )
        elif first.startswith("# "):
            is_other = True
        elif _filled(cells) == 1 and " " in first and at < len(columns) and holds_no_phrases(at):
            is_other = columns[at].field not in f.PLACES or not re.fullmatch(r"[^a-z]+", first)
        else:
            is_other = any(is_just(cell, w.TOTAL) for cell in cells if cell)
        if is_other:
            found.add(number)
    found |= _footer(columns, rows)
    last = max(rows, default=0)
    if len(rows) > 2 and _is_unlabelled_total(last, columns, rows, found):
        found.add(last)
    return found


def _filled(cells: Sequence[str]) -> int:
    return len(cells) - cells.count("")


def _footer(columns: Sequence[Column], rows: Rows) -> set[int]:
    """Short texts below an empty row at the end, such as "3, records downloaded"."""
    key_columns = [
        at for at, c in enumerate(columns) if c.field in (*f.PLACES, *f.LOADS, *f.WINDOWS)
    ]
    found, short_rows = set(), set()
    for number in list(rows)[:0:-1]:
        cells = rows[number]
        if (
            any(cells[at] for at in key_columns)
            or _filled(cells) > 2
            or " " not in "".join(cells)
            or len(columns) < 6
        ):
            break
        short_rows.add(number)
        if number - 1 not in rows:
            found |= short_rows
    return found


def _is_summed(number: int, columns: Sequence[Column], rows: Rows, is_last: bool) -> bool:
    """Whether the row is a total that also sums the coordinates.

    A filling station called Total has real coordinates, and is an order.
    """
    cells = rows[number]
    label = next(filter(None, cells))
    axes = {c.field: at for at, c in enumerate(columns) if c.field in _AXES and is_angle(cells[at])}
    is_labelled = is_just(label, w.TOTAL)
    is_off_the_globe = any(abs(read_angle(cells[at])[0]) > _AXES[name] for name, at in axes.items())
    if is_labelled and is_off_the_globe:
        return True
    is_named = any(cells[at] for at, column in enumerate(columns) if column.field in ("id", "name"))
    if not (is_last and axes and (is_labelled or (is_off_the_globe and not is_named))):
        return False
    earlier = [row for n, row in rows.items() if n < number and not is_just(row[0], w.TOTAL)]
    combine = fmean if is_just(label, w.AVERAGE) else fsum
    for at in axes.values():
        above = [read_angle(row[at])[0] for row in earlier if is_angle(row[at])]
        value = read_angle(cells[at])[0]
        if len(above) < 2 or abs(combine(above) - value) > 0.02:
            return False
    return True


def _is_unlabelled_total(
    number: int, columns: Sequence[Column], rows: Rows, others: set[int]
) -> bool:
    """A last row with nothing but numbers, whose quantity is the sum of those above."""
    cells = rows[number]
    if any(
        cells[at] for at, column in enumerate(columns) if column.field in (*f.PLACES, "id", "name")
    ):
        return False
    at = next((at for at, c in enumerate(columns) if c.field in f.LOADS and cells[at]), None)
    if at is None:
        return False
    if cells[at] == UNCALCULATED:
        return True
    for decimal in ".,":
        try:
            *above, total = (
                read_number(row[at] or "0", decimal)[0]
                for n, row in rows.items()
                if n not in others or n == number
            )
        except ValueError:
            return False
        if len(above) > 1 and abs(sum(above) - total) < 0.01:
            return True
    return False
