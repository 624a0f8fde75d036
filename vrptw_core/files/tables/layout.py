"""Finds the table in a sheet: its header, its rows, and whether it lists orders or the fleet."""

import re
from collections import Counter
from dataclasses import replace

from . import words as w
from .headers import guess_columns
from .sheet import Sheet
from .table import Column, Role, Table
from .words import is_just, plain, says

PLACE_FIELDS = {"lat", "lon", "point", "x", "y", "address"}
_HEADER_DEPTH = 40
_DEGREES = r"[-+−]?\d{1,3}[.,]\d{2,}"
_CLOCK = r"\d{1,2}[:h]\d\d(:\d\d?)?( ?[apAP][mM])?"


def find_table(sheet: Sheet, role: Role | None = None) -> Table | None:
    """None if the sheet has no two rows of equal standing, as with a page of instructions."""
    rows = dict(sheet.rows)
    if not rows:
        return None
    header_row = _header_row(rows, role)
    notices = list(sheet.notices)
    if header_row is None:
        first = next((n for n, cells in rows.items() if _has_coordinates(cells)), None)
        if first is None:
            return None
        role = role or "orders"
        columns = _columns_by_content([cells for number, cells in rows.items() if number >= first])
        read_as = ", ".join(column.field or "(unused)" for column in columns)
        notices.append(f"{sheet.name} has no header; its columns were read as {read_as}.")
        header_cells: list[str] = []
    else:
        first, header_cells = header_row + 1, rows.pop(header_row)
        body = [cells for number, cells in rows.items() if number >= first]
        headers = _name_headers(header_cells, body)
        role = role or _role(sheet.name, headers)
        columns, clashes = guess_columns(headers, role)
        notices += clashes

    kept, skipped = {}, []
    places = [at for at, column in enumerate(columns) if column.field in PLACE_FIELDS]
    is_planar = any(column.field == "x" for column in columns)
    for number, cells in rows.items():
        padded = (*cells, *[""] * (len(columns) - len(cells)))
        if (
            number < first
            or cells == header_cells
            or _is_total_or_comment(padded, places, is_planar=is_planar)
        ):
            skipped.append(str(number))
        else:
            kept[number] = padded
    if skipped:
        notices.append(
            f"{sheet.name}: row {', '.join(skipped)} holds a title, a total or a comment, "
            "and was skipped."
        )
    table = Table(name=sheet.name, role=role, columns=columns, rows=kept, notices=tuple(notices))
    return _with_point_checked(table)


def _header_row(rows: dict[int, list[str]], role: Role | None) -> int | None:
    """The row above the data that names the most fields."""
    best, best_score = None, (0, 0)
    for number, cells in list(rows.items())[:_HEADER_DEPTH]:
        if _has_coordinates(cells):
            break
        short = [cell for cell in cells if cell and len(cell.split()) <= 8]
        numbers = sum(bool(re.fullmatch(r"[-\d.,: ]+", cell)) for cell in short)
        fields = {column.field for column in guess_columns(short, role or "orders")[0]} - {""}
        if role is None and any(says(plain(cell), w.CAPACITY) for cell in short):
            fields.add("capacity")
        score = (len(fields), len(short))
        if (
            numbers * 2 < len(short)
            and (fields & PLACE_FIELDS or len(short) > 1)
            and score > best_score
        ):
            best, best_score = number, score
    return best


def _has_coordinates(cells: list[str]) -> bool:
    text = " | ".join(cells)
    if len(re.findall(r"\d°", text)) > 1:
        return True
    return any(
        re.fullmatch(
            rf"\(?{_DEGREES}([,;]? ?\|? ?){_DEGREES}\)?", " | ".join(cells[at : at + span])
        )
        for at in range(len(cells))
        for span in (1, 2)
    )


def _name_headers(cells: list[str], body: list[list[str]]) -> list[str]:
    """Names blank and repeated headers, and cells past the last header if most rows have them."""
    widths = Counter(map(len, body))
    usual = widths.most_common(1)[0][0] if widths else 0
    has_spilled = any(_has_split_decimals(row) for row in body[:5])
    cells = [*cells, *[""] * (0 if has_spilled else usual - len(cells))]
    headers: list[str] = []
    for at, cell in enumerate(cells):
        name = " ".join(cell.split()) or f"column {at + 1}"
        while name in headers:
            name += " 2"
        headers.append(name)
    return headers


def _has_split_decimals(cells: list[str]) -> bool:
    """Unquoted decimal commas in a comma-separated file: 28,123,-16,726."""
    return bool(re.search(r"(^|,)-?\d{1,2},\d+,-?\d{1,3},\d+(,|$)", ",".join(cells))) and not (
        _has_coordinates(cells)
    )


def _role(name: str, headers: list[str]) -> Role:
    title = plain(name.rpartition("sheet")[2])
    fields = {column.field for column in guess_columns(headers, "orders")[0]}
    has_capacity = any(
        says(text, w.CAPACITY) and not says(text, "max vehicle") for text in map(plain, headers)
    )
    has_demand = any(
        column.field in ("demand", "pickup") and not says(plain(column.header), w.CAPACITY)
        for column in guess_columns(headers, "orders")[0]
    )
    if not fields & PLACE_FIELDS and (has_capacity or says(title, w.VEHICLE)):
        return "vehicles"
    if (
        says(title, w.DEPOT)
        and not has_demand
        and not says(title, rf"({w.ORDER})s?|no|sin|with\w*")
    ):
        return "depots" if not fields & {"type", "is_depot"} else "orders"
    return "vehicles" if has_capacity and (says(title, w.VEHICLE) or not has_demand) else "orders"


def _is_total_or_comment(cells: tuple[str, ...], places: list[int], *, is_planar: bool) -> bool:
    first = next(cell for cell in cells if cell)
    if first.startswith("# ") and not _has_coordinates(list(cells)):
        return True
    located = [cells[at] for at in places if cells[at] and cells[at] is not first]
    # Some sum the coordinates too, but a filling station called Total has possible ones.
    if any(
        int(digits) > 180 for cell in located for digits in re.findall(r"^-?(\d{3,9})[.,]", cell)
    ):
        return is_just(first, w.TOTAL) and not is_planar
    return not located and any(is_just(cell, w.TOTAL) for cell in cells if cell)


def _columns_by_content(rows: list[list[str]]) -> tuple[Column, ...]:
    """For a table with no header. Fields go in the order of the project's own columns."""
    kinds = (
        (rf"\(?{_DEGREES}[,;]? ?{_DEGREES}\)?", ["point"]),
        (rf"{_DEGREES}|.*\d°.*", ["lat", "lon"]),
        (rf"{_CLOCK} ?[-–] ?{_CLOCK}.*", ["window"]),
        (_CLOCK, ["window_start", "window_end"]),
        (r"(?i)order|depot", ["type"]),
    )
    amounts, texts = ["demand", "service_min"], ["id", "name", "address"]
    fields: list[str] = []
    for at in range(max(map(len, rows))):
        cells = [row[at] for row in rows[:200] if at < len(row) and row[at]]
        is_located = bool({"lon", "point"} & set(fields))
        queue = next(
            (
                names
                for pattern, names in kinds
                if names
                and sum(bool(re.fullmatch(pattern, c)) for c in cells) >= len(cells) / 2 > 0
                if not (is_located and names[0] in ("lat", "point"))
            ),
            None,
        )
        if queue is None and cells:
            is_number = all(re.fullmatch(r"[-\d., ]+", cell) for cell in cells)
            queue = amounts if is_number and is_located else texts
        fields.append(queue.pop(0) if queue else "")
    return tuple(Column(header=f"column {at + 1}", field=field) for at, field in enumerate(fields))


def _with_point_checked(table: Table) -> Table:
    """A "location" may hold coordinates or an address, and only its cells can tell."""
    columns = list(table.columns)
    for at in table.find("point"):
        cells = [row[at] for row in table.rows.values() if row[at]][:50]
        worded = [c for c in cells if re.search(r"[^\W\d]{3}", c) and not _has_coordinates([c])]
        if 2 * len(worded) > len(cells):
            is_wkt = all(cell.upper().startswith("POINT") for cell in cells)
            field = "point" if is_wkt else "" if table.find("address") else "address"
            columns[at] = Column(header=columns[at].header, field=field)
    return replace(table, columns=tuple(columns))
