"""Finds the table in a sheet: its header, its rows, and whether it lists orders or the fleet."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from itertools import islice, pairwise, zip_longest

from ...model import InputError
from ...model.notices import rows_named
from ..sheets import Sheet
from . import words as w
from .columns import fields as f
from .columns.choosing import choose_columns
from .columns.draft import Candidate
from .columns.headers import load_unit, proposals
from .columns.matching import match_field
from .columns.sample import ColumnSample
from .other_rows import other_rows
from .table import Column, Role, Table
from .values import shapes as s
from .words import is_just, plain, says

Rows = dict[int, list[str]]

_HEADER_DEPTH = 40
_DEGREES = r"[-+−]?\d{1,3}[.,]\d{2,}"


def find_table(sheet: Sheet, role: Role | None = None, named: Collection[str] = ()) -> Table:
    """`named` lists headers that the user assigned. Raises InputError if there is no table."""
    rows = sheet.rows
    if _lists_labels(rows):
        raise InputError(
            f"{sheet.name} is not an order table: it lists labels such as "
            f"'{next(iter(rows.values()))[0]}' down its first column. Put the headers in one row, "
            "and give each order a row below it."
        )
    header_rows, header_cells = _header(rows, role, named)
    first = max(header_rows) + 1 if header_rows else _first_located_row(rows)
    if first is None and role == "vehicles":
        first = next(
            (n for n, cells in rows.items() if any(map(s.is_bare_number, cells[1:]))), None
        )
    if first is None:
        raise InputError(
            f"{sheet.name} contains no table. It needs a header row such as id, lat, lon, demand, "
            "and a row for each order."
        )
    repeats = [rows[number] for number in header_rows]
    body = {n: cells for n, cells in rows.items() if n >= first and cells not in repeats}
    headers = _name_headers(header_cells, list(body.values()))
    padded = {n: (*cells, *[""] * (len(headers) - len(cells))) for n, cells in body.items()}
    # Totals and footers would distort the judgement of their columns.
    sure = [
        cells for cells in padded.values() if sum(map(bool, cells)) > 1 and not _is_total_row(cells)
    ]
    sample = sure or list(padded.values())
    role = role or (_role(sheet, headers, sample[:50]) if header_rows else "orders")
    columns = choose_columns(headers, sample, role)
    others = other_rows(columns, padded)
    kept = {number: cells for number, cells in padded.items() if number not in others}
    notices = list(sheet.notices)
    if skipped := [n for n in rows if n not in kept and n not in header_rows]:
        notices.append(
            f"{sheet.name}: titles, totals and comments were skipped ({rows_named(skipped, 30)})."
        )
    if len(kept) != len(sample):
        columns = choose_columns(headers, kept.values(), role)
    hidden = sheet.hidden_rows.intersection(kept)
    return Table(
        name=sheet.name,
        role=role,
        columns=columns,
        rows=kept,
        notices=tuple(notices),
        hidden_rows=hidden,
    )


def _is_total_row(cells: Sequence[str]) -> bool:
    first = next(filter(None, cells))
    return not first[-1].isdigit() and is_just(first, w.TOTAL)


def _lists_labels(rows: Rows) -> bool:
    """Whether the first column holds labels, as in a form, settings or a transposed table."""
    top = list(islice(rows.values(), _HEADER_DEPTH))
    labels = [cells[0] for cells in top]
    known = [
        fields[0]
        for label in labels
        if len(label.split()) <= 3 and not re.search(r"\d", label)
        if (fields := proposals(label, "orders"))
    ]
    has_places = sum(map(_has_coordinates, top)) > 0.7 * (len(top) - 1)
    if len(top) < 3 or (has_places and not {"lat", "lon"} <= set(known)):
        return False
    starts_again = labels.count(labels[0]) > 1 and top.count(top[0]) == 1
    is_a_form = starts_again and len(set(known)) > 1 and max(map(len, top)) == 2
    names = {
        label.lower() for label in labels[1:] if " " not in label and proposals(label, "orders")
    }
    names_fields = (
        len(names) > 1
        and len(names) >= 0.7 * (len(labels) - 1)
        and bool(set(known) & set(f.PLACES))
    )
    return is_a_form or names_fields or (len(known) >= 0.7 * len(labels) and len(set(known)) > 2)


def _header(rows: Rows, role: Role | None, named: Collection[str]) -> tuple[list[int], list[str]]:
    """Finds the one or two header rows that best fit the values. Returns their numbers and text."""
    top = list(islice(rows.items(), _HEADER_DEPTH + 15))
    wanted = {header.strip().casefold() for header in named}
    best, best_score, has_data_above = None, (-1, 0), False
    for at, (_, cells) in enumerate(top[:_HEADER_DEPTH]):
        filled = [cell for cell in cells if cell and len(cell.split()) <= 12]
        values = sum(map(_is_value, filled))
        is_located = _is_located(cells)
        if values * 2 >= len(filled) or is_located:
            _, following = top[min(at + 1, len(top) - 1)]
            has_data_above |= is_located or (values > 0 and len(following) == len(cells) > 1)
            if has_data_above and best_score[0] > 1:
                break
            continue
        fields = _confirmed_fields(cells, [row for _, row in top[at + 1 : at + 16]], role)
        known = len(fields) + 2 * sum(cell.casefold() in wanted for cell in filled) - values
        is_placed = bool(fields & set(f.PLACES))
        if has_data_above:
            could_be = (not values and (known > 1 or not _is_located(top[0][1]))) or (
                known > 1 and is_placed
            )
        elif len(filled) == 1:
            could_be = (is_placed and not re.search(r"[:,.]", filled[0])) or known > 1
        else:
            could_be = True
        if could_be and (known, len(filled)) > best_score:
            best, best_score = at, (known, len(filled))
    if best is None:
        return [], []
    for (upper_row, upper), (lower_row, lower) in pairwise(top[max(best - 1, 0) : best + 2]):
        is_below = upper_row == top[best][0]
        is_second = _only_labels(lower) if is_below else _lacks_groups(upper, lower)
        if lower_row == upper_row + 1 and upper != lower and is_second:
            return [upper_row, lower_row], _joined(upper, lower)
    return [top[best][0]], top[best][1]


def _is_value(cell: str) -> bool:
    is_flag = s.is_flag(cell) and len(cell) > 2
    return s.is_bare_number(cell) or s.is_clock(cell) or s.is_date(cell) or is_flag


def _confirmed_fields(cells: list[str], below: list[list[str]], role: Role | None) -> set[str]:
    found = []
    for kind in (role,) if role else ("orders", "vehicles"):
        fields = set()
        for at, cell in enumerate(cells):
            values = ColumnSample([row[at] if at < len(row) else "" for row in below])
            candidate = Candidate(at, kind, values, Column(header=cell, basis="header"))
            match_field(candidate)
            fields.add(candidate.field)
        found.append(fields - {""})
    return max(found, key=len)


def _only_labels(cells: list[str]) -> bool:
    """A row of units, or of headers such as "From" and "To"."""

    def is_label(cell: str) -> bool:
        formats = r"hh mm( ss)?|deg\w*|grados|wgs ?84|eur|text|optional|required|dd mm \w+|y+ mm dd"
        if is_just(cell, "|".join([formats, *w.TIME_UNITS.values()])) or cell in "°€$":
            return True
        fields = set(proposals(cell, "orders")[:1])
        is_short = len(cell.split()) <= 2 and not re.search(r"\d", cell)
        return (
            is_short
            and bool(
                fields & {*f.COORDINATES, *f.WINDOWS, *f.LOADS, "postcode", "city"}
                or is_just(cell, f"{w.ADDRESS}|{w.NAME}|{w.ID}")
            )
        ) or bool(load_unit(plain(cell)) and len(cell) < 4 and not cell[0].isdigit())

    filled = [cell for cell in cells if plain(cell)]
    return not any(map(_is_value, filled)) and sum(map(is_label, filled)) >= 0.75 * len(filled)


def _lacks_groups(upper: list[str], lower: list[str]) -> bool:
    """Whether the upper row fills blanks in these headers, or distinguishes repeated ones."""
    groups, names = list(filter(None, upper)), list(filter(None, lower))
    if len(groups) < 2 or any(_is_value(cell) or cell.endswith(":") for cell in groups):
        return False
    fills_a_gap = any(
        a and not b for a, b in zip_longest(upper, lower) if proposals(a or "", "orders")
    )
    return fills_a_gap or len(set(names)) < len(names)


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    """Joins two header rows. A group's name is above the first of its columns."""
    headers, group = [], ""
    for above, below in zip_longest(upper, lower, fillvalue=""):
        headers.append(above if above == below else f"{above or (below and group)} {below}".strip())
        group = (above or group) if below and above != below else ""
    return headers


def _first_located_row(rows: Rows) -> int | None:
    """The first row with a place. A few addresses among other text do not count."""
    top = list(islice(rows.items(), _HEADER_DEPTH))
    located = [number for number, cells in top if _is_located(cells)]
    is_a_list = located and len(located) > 0.6 * sum(number >= located[0] for number, _ in top)
    return located[0] if is_a_list or any(_has_coordinates(rows[n]) for n in located) else None


def _is_located(cells: list[str]) -> bool:
    return _has_coordinates(cells) or any(
        s.is_street_address(cell) and not re.fullmatch(r"\D+[1-3]\D*", cell)
        for cell in cells
        if len(cell) < 200
    )


def _has_coordinates(cells: list[str]) -> bool:
    if sum(len(re.findall(r"\d°", cell)) for cell in cells) > 1:
        return True
    decimals = [bool(re.fullmatch(_DEGREES, cell)) for cell in cells]
    is_pair = (re.fullmatch(rf"\(?{_DEGREES}[,;]? ?{_DEGREES}\)?", cell) for cell in cells)
    return sum(decimals) > 1 or any(is_pair)


def _name_headers(cells: list[str], body: list[list[str]]) -> list[str]:
    """Names blank and repeated headers, and cells past the last header if many rows have them."""
    widths = Counter(map(len, body))
    usual = widths.most_common(1)[0][0] if widths else 0
    has_extra_cells = cells and any(_has_split_decimals(row) for row in body[:5])
    cells = [
        *cells,
        *[""] * (0 if has_extra_cells else (usual if cells else max(widths)) - len(cells)),
    ]
    headers: list[str] = []
    for at, cell in enumerate(cells):
        name = " ".join(cell.split())[:200] or f"column {at + 1}"
        while name in headers:
            name += " 2"
        headers.append(name)
    return headers


def _has_split_decimals(cells: list[str]) -> bool:
    """Unquoted decimal commas in a comma-separated file: 28,123,-16,726."""
    is_split = re.search(r"(^|,)-?\d{1,2},\d+,-?\d{1,3},\d+(,|$)", ",".join(cells))
    return bool(is_split) and not _has_coordinates(cells)


def _role(sheet: Sheet, headers: list[str], rows: Sequence[Sequence[str]]) -> Role:
    title = plain(sheet.name.rpartition("sheet")[2])
    columns = choose_columns(headers, rows, "orders")
    fields = {column.field for column in columns}
    texts = [plain(header) for header in headers]
    as_fleet = [column.field for column in choose_columns(headers, rows, "vehicles")]
    has_capacity = "compartments" in as_fleet or any(
        field == "capacity" and says(text, w.CAPACITY) and not says(text, "max vehicle")
        for field, text in zip(as_fleet, texts, strict=True)
    )
    has_demand = any(
        column.field in ("demand", "pickup")
        and not says(text, w.CAPACITY)
        and column.basis != "values"
        for column, text in zip(columns, texts, strict=True)
    )
    is_called_fleet = says(title, f"{w.VEHICLE}|{w.DRIVER}")
    is_called_orders = says(title, rf"({w.ORDER})s?|no|sin|with\w*")
    if not fields & set(f.PLACES):
        has_plates = any(says(text, w.PLATE) for text in texts)
        return "vehicles" if has_capacity or is_called_fleet or has_plates else "orders"
    if says(title, w.DEPOT) and not has_demand and not is_called_orders:
        return "depots" if not fields & {"type", "is_depot"} else "orders"
    has_starts = is_called_fleet and not has_demand and any(map(f.site_of, as_fleet))
    if has_starts or is_just(sheet.title, f"{w.VEHICLE}|{w.DRIVER}"):
        return "vehicles"
    return "vehicles" if has_capacity and (is_called_fleet or not has_demand) else "orders"
