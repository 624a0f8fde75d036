"""Orders that take several rows, as in web shops' exports with a row for each line item."""

from typing import Any

from ....model.notices import alert, rows_named
from .. import words as w
from ..columns import fields as f
from ..values.shapes import is_words
from ..words import plain, says
from .cells import CellReader

Groups = dict[int, list[int]]
"""Each order's first row, with its further rows."""


def group_lines(cells: CellReader) -> Groups:
    """Rows with no place continue the order above. Rows that repeat one are merged on request."""
    table = cells.table
    located = table.find(*f.PLACES)
    if table.role != "orders" or "id" not in cells.at or not located:
        return {row: [] for row in table.rows}
    groups: Groups = {}
    firsts: dict[str, int] = {}
    same_place: dict[tuple[str, ...], list[int]] = {}
    continued, repeats, above = [], [], None
    for row, texts in table.rows.items():
        given, place = cells.text(row, "id"), tuple(texts[at] for at in located)
        first = firsts.get(given) if given else above
        if not any(place) and first is not None and _continues(cells, row, first):
            groups[first].append(row)
            continued.append(row)
            continue
        others = same_place.setdefault((given, *place), []) if given and any(place) else []
        twin = next((other for other in others[:20] if _agrees(cells, row, other)), None)
        if twin is not None:
            repeats.append(row)
        else:
            others.append(row)
        above = twin if twin is not None and cells.options.merge_lines else row
        groups.setdefault(above, []).extend([row] * (above != row))
        firsts[given] = above
    _explain(cells, continued, repeats)
    return groups


def _continues(cells: CellReader, row: int, first: int) -> bool:
    """Whether the row is another line item of the order.

    A row with no id needs an item's name. Otherwise it is an order that lacks its place.
    """
    if not _agrees(cells, row, first, "name"):
        return False
    texts, is_numbered = cells.table.rows[row], bool(cells.text(first, "id"))
    has_item = any(is_words(texts[at]) for at in cells.table.find(""))
    return bool(cells.text(row, "id")) or (is_numbered and has_item)


def _agrees(cells: CellReader, row: int, first: int, *more: str) -> bool:
    """Lines for another time, or from another place, are another order."""
    mine, theirs = cells.table.rows[row], cells.table.rows[first]
    key_columns = cells.table.find(*f.WINDOWS, "date", *filter(f.site_of, cells.at), *more)
    return all(mine[at] in ("", theirs[at]) for at in key_columns)


def _explain(cells: CellReader, continued: list[int], repeats: list[int]) -> None:
    name = cells.table.name
    if continued:
        where = f"{rows_named(continued)} of {name}"
        cells.notices.append(f"Line items with no place ({where}) were added to their orders.")
    if not repeats:
        return
    cells.questions.add("merge_lines")
    cells.repeats = frozenset(repeats)
    each = f"Each row that repeats an id and its place ({rows_named(repeats)} of {name})"
    if cells.options.merge_lines is None:
        advice = "If they are lines of one order, merge them (--merge-lines)"
        cells.notices.append(alert(f"{each} was kept as a separate order. {advice}."))
    else:
        how = "merged into that order" if cells.options.merge_lines else "kept as a separate order"
        cells.notices.append(f"{each} was {how}.")


def order_totals(cells: CellReader, groups: Groups) -> set[int]:
    """Quantity columns that repeat the whole order's figure on each of its lines."""
    rows, found = cells.table.rows, set()
    lines = [(first, row) for first, more in groups.items() for row in more]
    for at in cells.table.find(*f.LOADS):
        header = cells.table.columns[at].header
        is_total = says(
            plain(header), r"total\w*|gesamt\w*|order|shipment|pedido|commande"
        ) and not says(plain(header), f"{w.PRODUCT}|{w.DEMAND}")
        later = [(rows[first][at], rows[row][at]) for first, row in lines if rows[row][at]]
        if is_total and later and all(a == b for a, b in later):
            found.add(at)
            cells.notices.append(
                f"'{header}' is the same on every line of an order, and was counted once."
            )
    return found


def merged(lines: list[dict[str, Any]]) -> dict[str, Any]:
    """One order's fields from those of its lines: it is one stop, with all their goods."""
    fields = {name: value for line in reversed(lines) for name, value in line.items() if value}
    fields = lines[0] | fields

    def given(name: str) -> list[Any]:
        return [line[name] for line in lines if name in line]

    for name in {"demand", "pickup"} & fields.keys():
        fields[name] = [round(sum(amounts), 9) for amounts in zip(*given(name), strict=True)]
    for name in {"service_min", "parking_min", "priority", "release"} & fields.keys():
        fields[name] = max(given(name))
    if limits := given("max_vehicle_capacity"):
        fields["max_vehicle_capacity"] = min(limits)
    fields["skills"] = list(dict.fromkeys(skill for skills in given("skills") for skill in skills))
    fields["notes"] = _joined(given("notes"))
    extras = given("extra")
    headers = dict.fromkeys(header for extra in extras for header in extra)
    fields["extra"] = {header: _joined([e.get(header, "") for e in extras]) for header in headers}
    return fields


def _joined(texts: list[str]) -> str:
    return "; ".join(dict.fromkeys(filter(None, texts)))
