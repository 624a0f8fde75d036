"""Checks of a whole file that run before its rows are read."""

from collections.abc import Sequence

from ...model import InputError
from ...model.limits import MAX_DEPOTS, MAX_VEHICLE_TYPES
from ...model.notices import quoted
from .columns import fields as f
from .columns.places import can_locate
from .table import Options, Table

_ROOM_FOR_DEPOTS = 100
_MAX_WINDOWS_IN_FILE = 250_000
"""Counted in distinct cells only, because each distinct cell is parsed once."""


def check_rows(tables: Sequence[Table], max_rows: int, options: Options) -> None:
    """Checks the size limits. Line items and other days' orders do not count as stops."""
    for role, most in (("depots", MAX_DEPOTS), ("vehicles", MAX_VEHICLE_TYPES)):
        if (rows := sum(len(table.rows) for table in tables if table.role == role)) > most:
            raise InputError(f"The file has {rows:,} rows of {role}, and the limit is {most:,}.")
    hours = {
        cell
        for table in tables
        for at in table.find("window", "origin_window")
        for cell in table.values(at)
    }
    if sum(cell.count("-") + cell.count("–") for cell in hours) > _MAX_WINDOWS_IN_FILE:
        raise InputError(
            f"The file has more than {_MAX_WINDOWS_IN_FILE:,} time windows, which is the limit."
        )
    rows = 0
    for table in (table for table in tables if table.role == "orders" and not options.date):
        ids = [row[at] for at in table.find("id") for row in table.rows.values()]
        rows += len(set(ids)) if len(set(ids)) > 1 else len(table.rows)
    if rows > max_rows + _ROOM_FOR_DEPOTS:
        raise InputError(
            f"The file has {rows:,} orders, and the limit is {max_rows:,}; split the file."
        )


def check_has_places(table: Table) -> None:
    if table.role == "vehicles" or can_locate(table) or (not table.rows and table.find(*f.PLACES)):
        return
    fields = {column.field for column in table.columns}
    lost = (c for c in table.columns if c.resembles in f.PLACES)
    why = "".join(f" '{column.header}' was not used: {column.reason}." for column in lost)
    lacking = next((pair - fields for pair in ({"lat", "lon"}, {"x", "y"}) if pair & fields), None)
    if lacking:
        name = lacking.pop()
        remedy = f"Add such a column, or choose an existing one (--column HEADER={name})."
        raise InputError(f"{table.name} has no '{name}' column that can be read.{why} {remedy}")
    raise InputError(
        f"{table.name} is not an order table: it has no column for the place (its headers are "
        f"{quoted(table.headers, 12)}).{why} Add coordinates or an address, or choose the columns "
        "that contain them (--column HEADER=lat)."
    )
