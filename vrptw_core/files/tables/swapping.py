"""Corrects rows whose latitude and longitude are the wrong way round."""

from collections.abc import Sequence

from .columns.fields import SITES, site_of
from .table import Flag, Table
from .values.coordinates import read_point


def with_all_swapped(table: Table) -> Table:
    for site in ("", *SITES):
        table = with_swapped_coordinates(table, list(table.rows), site)
    return table


def with_flagged_swapped(table: Table, flags: Sequence[Flag]) -> Table:
    """If a row has several places, swaps only the one that the flag is about."""
    sites = {column.header: site_of(column.field) for column in table.columns}
    for site in ("", *SITES):
        rows = [flag.row for flag in flags if sites[flag.column] == site]
        table = with_swapped_coordinates(table, rows, site)
    return table


def with_swapped_coordinates(table: Table, rows: Sequence[int], site: str = "") -> Table:
    """The table with latitude and longitude exchanged in these rows."""
    changes, find = {}, (table.of_site(site) if site else table).find
    for row in rows:
        cells = table.rows[row]
        for lat, lon in zip(find("lat"), find("lon"), strict=False):
            changes[row] = {lat: cells[lon], lon: cells[lat]}
        for at in find("point") if row not in changes else ():
            try:
                first, second = read_point(cells[at])
            except ValueError:
                continue  # stays flagged as it is
            changes[row] = {at: f"{second}, {first}"}
    return table.with_cells(changes)
