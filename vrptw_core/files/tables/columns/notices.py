"""Notices about guessed and unused columns. Those that may make the plan wrong are alerts."""

import re
from collections import defaultdict
from collections.abc import Iterator

from ....model.notices import alert, listing, quoted, rows_named
from .. import words as w
from ..table import Column, Table
from ..words import is_just, plain, says
from . import fields as f
from .headers import is_blank, is_index

_ESSENTIALS = {"quantities": f.LOADS, "time windows": f.WINDOWS, "places": f.PLACES}
_OF_VEHICLES = {"quantities": "capacities", "time windows": "shifts"}


def column_notices(table: Table) -> list[str]:
    unused = [
        column
        for at, column in enumerate(table.columns)
        if not column.field and not is_index(column.header) and table.values(at)
    ]
    lost = [column for column in table.columns if not column.field and column.reason]
    notices = [*_unused(table, lost), *_guessed(table), *_cancelled(table)]
    if others := [column.header for column in unused if not column.reason]:
        whose = "These columns" if table.role == "orders" else f"These columns of {table.name}"
        notices.append(f"{whose} are not used in planning: {', '.join(others)}.")
    return notices


def _unused(table: Table, lost: list[Column]) -> Iterator[str]:
    """Columns that are unused for the same reason share one sentence."""
    groups: dict[tuple[str, str], list[Column]] = defaultdict(list)
    for column in lost:
        what = next((k for k, fields in _ESSENTIALS.items() if column.resembles in fields), "")
        is_lacking = what and not any(map(table.values, table.find(*_ESSENTIALS[what])))
        groups[what if is_lacking else "", column.reason].append(column)
    for (lacking, reason), columns in groups.items():
        names = quoted(column.header for column in columns)
        if len(columns) > 1:
            reason = re.sub(
                r"^its\b", "their", re.sub(r"^it (contains|has|is)\b", r"each \1", reason)
            )
        sentence = f"{names} {'were' if len(columns) > 1 else 'was'} not used: {reason}."
        if lacking:
            what = _OF_VEHICLES.get(lacking, lacking) if table.role == "vehicles" else lacking
            sentence = f"No {what} were found; {sentence}"
        yield alert(sentence) if lacking or any(c.is_doubtful for c in columns) else sentence


def _guessed(table: Table) -> Iterator[str]:
    guesses = [column for column in table.columns if column.basis == "values"]
    labels = f.FIELDS[table.role]
    if guesses and all(map(is_blank, table.headers)):
        read_as = listing((f"{c.header} as {labels[c.field].lower()}" for c in guesses), 20)
        yield alert(
            f"{table.name} has no header, so the columns were recognised by their values: "
            f"{read_as}."
        )
        return
    for column in guesses:
        sentence = f"'{column.header}' was read as {labels[column.field].lower()}: {column.reason}."
        yield alert(sentence) if column.is_doubtful else sentence


def _cancelled(table: Table) -> Iterator[str]:
    for at, column in enumerate(table.columns):
        text = plain(column.header)
        if column.field or column.basis == "user" or table.role != "orders":
            continue
        if says(text, r"cancell?ed( at| on)?$"):
            rows = [n for n, row in table.rows.items() if not is_just(row[at], f"|{w.NO}")]
        elif says(text, r"\w*status|state|estado|statut|etat|situacao"):
            rows = [n for n, row in table.rows.items() if says(plain(row[at]), w.CANCELLED)]
        else:
            continue
        if rows:
            yield alert(
                f"'{column.header}' marks {rows_named(rows)} of {table.name} as cancelled or "
                "failed, but the plan includes every row; delete the rows that should not be "
                "delivered."
            )
            return
