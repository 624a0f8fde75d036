"""A row's other places: an order's origin, and a vehicle's start, end or home."""

import datetime
from typing import Any

from .cells import CellReader
from .coordinate_systems import CoordinateSystem
from .locations import Locations
from .time_columns import TimeColumns


class Sites:
    """Reads one site's columns. Where travel comes from a matrix, an id is enough for a place."""

    def __init__(
        self, cells: CellReader, site: str, system: CoordinateSystem, *, must_be_located: bool
    ) -> None:
        self.cells = cells.of_site(site)
        self.locations = Locations(self.cells, system)
        self.must_be_located = must_be_located
        self._columns = [at for at, column in enumerate(self.cells.table.columns) if column.field]

    def filled_columns(self, row: int) -> list[int]:
        return [at for at in self._columns if self.cells.table.rows[row][at]]

    def read(self, row: int) -> dict[str, Any] | None:
        """The fields of a Site, or None if the row has no such place."""
        if not self.filled_columns(row):
            return None
        cells, before = self.cells, len(self.cells.flags)
        point, address = self.locations.place(row), self.locations.address(row)
        names = {field: cells.checked_text(row, field) for field in ("id", "name")}
        if not (point or address or (names["id"] and not self.must_be_located)):
            return None
        is_lacking = self.must_be_located and self.locations.has_coordinates and not point
        if is_lacking and len(cells.flags) == before:
            problem = "gives no coordinates; fill them in, or look the address up"
            cells.flag(row, self.locations.column, problem, blocks=False)
        return {**names, "address": address, **point}


class Origins:
    def __init__(
        self, time_columns: TimeColumns, system: CoordinateSystem, *, must_be_located: bool
    ) -> None:
        self.cells = time_columns.cells
        self.sites = Sites(self.cells, "origin", system, must_be_located=must_be_located)
        self.time_columns = time_columns.of_site(self.sites.cells)

    def read(self, row: int, date: datetime.date | None) -> dict[str, Any]:
        """An order's `origin` and `max_ride_min`. With no origin, its goods are at the depot."""
        cells, own, before = self.cells, self.sites.cells, len(self.cells.flags)
        origin, ride = self.sites.read(row), cells.get(row, "max_ride_min", cells.duration)
        service = own.get(row, "service_min", own.duration) or 0
        hours = self.time_columns.hours(row, date) if self.sites.filled_columns(row) else {}
        if origin is not None:
            origin |= {"windows": hours["windows"], "service_min": service}
            return {"origin": origin, "max_ride_min": ride or None}
        is_timed = service or hours.get("windows")
        lost = self.sites.filled_columns(row) if is_timed or own.text(row, "id") else []
        lost += [cells.at["max_ride_min"]] if ride else []
        if lost and len(cells.flags) == before:
            problem = "is not used: the row has no pick-up place, so it is loaded at the depot"
            cells.flag(row, lost[0], problem, blocks=False)
        return {}
