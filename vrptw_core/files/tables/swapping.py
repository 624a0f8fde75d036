"""Corrects rows whose latitude and longitude are the wrong way round."""

from collections.abc import Sequence

from .table import Table
from .values.coordinates import read_point


def with_swapped_coordinates(table: Table, rows: Sequence[int]) -> Table:
    """The table with latitude and longitude exchanged in these rows."""
    changes = {}
    for row in rows:
        cells = table.rows[row]
        for lat, lon in zip(table.find("lat"), table.find("lon"), strict=False):
            changes[row] = {lat: cells[lon], lon: cells[lat]}
        for at in table.find("point") if row not in changes else ():
            try:
                first, second = read_point(cells[at])
            except ValueError:
                continue  # stays flagged as it is
            changes[row] = {at: f"{second}, {first}"}
    return table.with_cells(changes)
