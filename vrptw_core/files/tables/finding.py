"""The tables in a file: which sheets hold orders, vehicles or depots, and which are skipped."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from ...model import InputError
from ...model.notices import alert, quoted
from ..sheets import Sheet
from . import words as w
from .columns import fields as f
from .columns.choosing import choose_columns, with_choices
from .columns.places import can_locate
from .layout import find_table
from .table import Column, Role, Table
from .values.shapes import is_street_address
from .words import plain, says

IGNORE = "ignore"
_SIDE_SHEET = (
    r"help|ayuda|ajuda|aide|hilfe|instru\w*|anleitung|read ?me|leeme|examples?|samples?|ejemplos?"
    r"|exemplos?|exemples?|beispiel\w*|settings|config\w*|legend\w*|about|templates?|plantilla|vorlage|fields"
)
_ALIASES = {"shift_start": "window_start", "shift_end": "window_end", IGNORE: ""}


def tables_in(
    name: str,
    sheets: Sequence[Sheet],
    role: Role | None = None,
    *,
    columns: Mapping[str, str] | None = None,
    is_chosen: bool = False,
) -> list[Table]:
    """`columns` maps headers to the user's fields. `is_chosen` says that the user named sheets."""
    found: dict[str, Table] = {}
    refusals = []
    for sheet in filter(lambda sheet: sheet.rows, sheets):
        try:
            found[sheet.name] = _with_fields(find_table(sheet, role, columns or ()), columns or {})
        except InputError as refusal:
            refusals.append(refusal)
    usable = [sheet for sheet in sheets if sheet.name in found and _is_usable(found[sheet.name])]
    if not is_chosen:
        usable = _without_side_sheets(usable, found)
    # If no table is usable, the likeliest is kept, so that the user can name its columns.
    tables = [found[sheet.name] for sheet in usable] or sorted(
        found.values(), key=lambda table: len(table.find("")) - len(table.columns)
    )[:1]
    if not tables:
        hidden = quoted(sheet.title for sheet in sheets if sheet.is_hidden)
        hint = f" Hidden sheets are read only when named (--sheet): {hidden}." if hidden else ""
        raise InputError(
            f"{refusals[0] if refusals else f'{name} contains no table: it is empty.'}{hint}"
        )
    notices = (
        _chosen_sheets_notices(name, sheets)
        if is_chosen
        else _sheet_notices(name, sheets, found, tables)
    )
    return [replace(tables[0], notices=(*tables[0].notices, *notices)), *tables[1:]]


def with_orders(tables: list[Table]) -> list[Table]:
    """If no table holds orders, places with a "capacity" (bins, tanks, docks) are the orders."""
    if any(table.role == "orders" for table in tables):
        return tables
    for table in tables:
        first_cells = next(iter(table.rows.values()), ())[:2]
        text = plain(" ".join([table.name, *table.headers, *first_cells]))
        is_fleet = says(text, rf"({w.VEHICLE}|{w.PLATE}|{w.DRIVER}|shift)\d*")
        columns = choose_columns(table.headers, table.rows.values(), "orders")
        orders = replace(table, role="orders", columns=columns)
        if table.role == "vehicles" and not is_fleet and orders.find(*f.PLACES):
            return [orders if each is table else each for each in tables]
    return tables


def check_named_columns(tables: Sequence[Table], columns: Mapping[str, str]) -> None:
    headers = list(dict.fromkeys(header for table in tables for header in table.headers))
    for header, wanted in columns.items():
        holders = [table for table in tables if _position(table, header) is not None]
        if not holders:
            raise InputError(
                f"There is no column '{header}'; the headers are {quoted(headers, 40)}."
            )
        if all(_chosen(table, header, wanted) is None for table in holders):
            fields = ", ".join([IGNORE, *f.FIELDS[holders[0].role]])
            raise InputError(f"'{wanted}' is not a field for '{header}'; choose from {fields}.")


def _position(table: Table, header: str) -> int | None:
    names, wanted = table.headers, " ".join(header.split())
    if wanted in names:
        return names.index(wanted)
    return next((at for at, n in enumerate(names) if n.casefold() == wanted.casefold()), None)


def _chosen(table: Table, header: str, wanted: str) -> Column | None:
    field, _, unit = (part.strip() for part in wanted.partition(":"))
    if field.lower() not in (*f.FIELDS[table.role], *_ALIASES):
        return None
    return Column(header=header, field=_ALIASES.get(field.lower(), field.lower()), unit=unit)


def _with_fields(table: Table, columns: Mapping[str, str]) -> Table:
    choices = {
        at: column
        for header, wanted in columns.items()
        if (at := _position(table, header)) is not None
        if (column := _chosen(table, table.headers[at], wanted))
    }
    return with_choices(table, choices) if choices else table


def _is_usable(table: Table) -> bool:
    if table.role == "vehicles":
        return bool(table.rows) and any(column.field for column in table.columns)
    return bool(table.rows) and can_locate(table)


def _without_side_sheets(sheets: Sequence[Sheet], tables: Mapping[str, Table]) -> list[Sheet]:
    """If one sheet clearly holds orders, skips sheets such as examples or lists of towns."""

    def clarity(sheet: Sheet) -> int:
        table = tables[sheet.name]
        if says(plain(sheet.title), _SIDE_SHEET):
            return 0
        streets = (cell for at in table.find("address") for cell in table.values(at)[:20])
        is_clear = table.find(*f.COORDINATES, *f.LOADS, *f.WINDOWS) or any(
            map(is_street_address, streets)
        )
        is_a_directory = says(plain(sheet.title), rf"({w.CUSTOMER})[sn]") and not table.find(
            *f.LOADS
        )
        return 2 if is_clear and not is_a_directory else 1

    orders = [sheet for sheet in sheets if tables[sheet.name].role == "orders"]
    best = max(map(clarity, orders), default=0)
    has_capacities = any(tables[sheet.name].find("capacity", "compartments") for sheet in sheets)

    def is_wanted(sheet: Sheet) -> bool:
        table = tables[sheet.name]
        if (
            table.role == "vehicles"
            and has_capacities
            and not table.find("capacity", "compartments")
        ):
            return False  # a list of drivers beside the vehicles
        return clarity(sheet) >= (best if table.role == "orders" else min(best, 1))

    return list(filter(is_wanted, sheets))


def _chosen_sheets_notices(name: str, sheets: Sequence[Sheet]) -> list[str]:
    others = [
        sheet.title for sheet in sheets if sheet.title and not sheet.rows and not sheet.is_hidden
    ]
    notice = f"Only the chosen sheets of {name} were read, not {quoted(others)}."
    has_fleet = any(says(plain(title), f"{w.DEPOT}|{w.VEHICLE}|{w.DRIVER}") for title in others)
    return [alert(notice) if has_fleet else notice] if others else []


def _sheet_notices(
    name: str, sheets: Sequence[Sheet], found: Mapping[str, Table], used: Collection[Table]
) -> list[str]:
    notices = []
    roles = {table.name: table.role for table in used}
    merged = [sheet.title for sheet in sheets if roles.get(sheet.name) == "orders"]
    if len(merged) > 1:
        together = f"The sheets {quoted(merged)} of {name} are planned together"
        notices.append(
            alert(f"{together}; to plan only some of them, choose the sheets (--sheet).")
        )
    for sheet in sheets:
        table = found.get(sheet.name)
        if sheet.is_hidden:
            notices.append(
                f"{sheet.name} is hidden, and was skipped; to read it, choose it (--sheet)."
            )
        elif sheet.name in roles or not sheet.rows:
            continue
        elif table and _is_usable(table):
            notices.append(
                f"{sheet.name} was skipped, because it looks like an example or a reference list; "
                "to read it, choose it (--sheet)."
            )
        elif table and table.rows and table.find(*f.LOADS, *f.WINDOWS):
            notices.append(
                alert(f"{sheet.name} has quantities or times but no places, and was skipped.")
            )
        else:
            notices.append(f"{sheet.name} contains no orders, vehicles or depots, and was skipped.")
    return notices
