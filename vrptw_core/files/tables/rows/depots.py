"""Which rows of an order table are depots: those that are marked, or else a guess."""

import re

from ....model.notices import listing
from .. import words as w
from ..columns import fields as f
from ..values.codes import Kind
from ..words import is_just, plain
from .cells import CellReader
from .line_items import Groups

_DEPOT_NAME = (
    rf"((main|central|the|start|our) )?({w.DEPOT_ROW}|depo|magazijn|(zentral|haupt)lager"
    r"|yard|distribution cent(re|er)|centro de distribu\w+)( (central|principal|\d))?"
)


def marked_depots(cells: CellReader, kinds: dict[str, Kind]) -> set[int]:
    """The rows marked as depots. A row with a quantity counts only if its type is "depot"."""
    rows = cells.table.rows
    if cells.table.role == "depots":
        return set(rows)
    is_a_switch = all(is_just(cell, f"{w.YES}|{w.NO}") for cell in cells.column("is_depot"))
    marked = {row for row in rows if kinds.get(cells.text(row, "type")) == "depot"}
    if is_a_switch and "is_depot" in cells.at:
        marked |= {row for row in rows if is_just(cells.text(row, "is_depot"), w.YES)}
    depots = set()
    for row in sorted(marked):
        loaded = _loaded_columns(cells, row)
        if not loaded or is_just(cells.text(row, "type"), "depot"):
            depots.add(row)
            for at in loaded:
                cells.flag(row, at, "is not used, because this row is a depot", blocks=False)
    if len(depots) > 1:
        cells.notices.append(f"Rows {listing(sorted(depots))} were read as depots.")
    return depots


def guessed_depot(cells: CellReader, groups: Groups, *, only_by_name: bool) -> set[int]:
    """A row without a quantity that is called a depot, or the first if the others have one.

    Rows that repeat it, as at the end of a list of stops, are taken out of `groups`.
    """
    origin = cells.table.find(*(f"origin_{field}" for field in f.PLACES))
    is_loaded = {
        first: any(_loaded_columns(cells, row) for row in (first, *more))
        or any(cells.table.rows[first][at] for at in origin)
        for first, more in groups.items()
    }
    if len(groups) < 2:
        return set()
    first, *others = groups
    named = [
        row for row in groups if not is_loaded[row] and _is_called_a_depot(cells, row, row == first)
    ]
    places = {tuple(cells.text(row, field) for field in f.PLACES) for row in named}
    # Among pairs with no quantities, a first row with no origin is just a delivery.
    is_typed = is_just(cells.text(first, "type"), w.ORDER) or not cells.load_columns
    if len(places) == 1 and len(named) < len(groups):
        row, why = named[0], "is named like a depot, and was taken to be one"
    elif only_by_name and not cells.options.first_row_is_depot:
        return set()
    elif not is_loaded[first] and not is_typed and sum(is_loaded.values()) > 0.8 * len(others):
        row, why = first, "has no demand, and was taken to be the depot"
    else:
        return set()
    cells.questions.add("first_row_is_depot")
    if cells.options.first_row_is_depot is None:
        cells.notices.append(f"Row {row} {why}.")
    if cells.options.first_row_is_depot is False:
        return set()
    for again in named[1:] if row in named else ():
        cells.notices.append(f"Row {again} repeats the depot, and was skipped.")
        del groups[again]
    return {row}


def _is_called_a_depot(cells: CellReader, row: int, is_first: bool) -> bool:
    """In the first row, "Depot North" is a depot. "Home Depot" is a customer in any row."""
    names = [cells.text(row, "name"), cells.text(row, "id")]
    if is_first:
        names += [
            cells.table.rows[row][at]
            for at in cells.table.find("")
            if cells.table.values(at).count(cells.table.rows[row][at]) == 1
        ]
        if any(re.match(rf"({w.DEPOT_ROW})\b", plain(name)) for name in names[:2]):
            return True
    return any(is_just(name, _DEPOT_NAME) for name in names if not name.isdigit())


def _loaded_columns(cells: CellReader, row: int) -> list[int]:
    texts = cells.table.rows[row]
    return [at for at in cells.load_columns if re.search(r"[1-9]", texts[at])]
