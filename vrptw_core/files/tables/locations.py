"""Where a row lies: on the globe, from one column or two, or on a plane."""

import re

from . import words as w
from .cells import Cells
from .coordinates import read_angle, read_point
from .headers import NEGATIVE
from .numbers import read_number
from .words import plain, says


class Locations:
    def __init__(self, cells: Cells) -> None:
        self.cells, self.table = cells, cells.table

    def _angle(self, cell: str, at: int) -> tuple[float, str]:
        is_german = says(plain(self.table.columns[at].header), r"la?e?nge\w*|breite\w*")
        degrees, axis = read_angle(cell, "W" if is_german else "WO")  # O is Ost, or else oeste
        if self.table.columns[at].unit == NEGATIVE and not axis:
            degrees = -abs(degrees)
        return degrees, axis

    def _point(self, cell: str, at: int) -> tuple[float, float]:
        header = plain(self.table.columns[at].header)
        return read_point(cell, lon_first=bool(re.search(rf"\b({w.LON}) ?({w.LAT})\b", header)))

    def _planar(self, cell: str, at: int) -> float:
        return read_number(cell, self.cells.decimal(at) or ("," if "," in cell else "."))[0]

    def place(self, row: int) -> dict[str, float]:
        """`lat` and `lon`, or `x` and `y`, or nothing."""
        pair = ("lat", "lon") if {"lat", "lon"} & set(self.cells.at) else ("x", "y")
        flags = len(self.cells.flags)
        if pair == ("x", "y"):
            values = [self.cells.get(row, name, self._planar) for name in pair]
        else:
            angles = [self.cells.get(row, name, self._angle) for name in pair]
            values = [angle[0] if angle else None for angle in angles]
            if [angle and angle[1] for angle in angles] == ["lon", "lat"]:
                values.reverse()
        if values == [None, None] and (point := self.cells.get(row, "point", self._point)):
            pair, values = ("lat", "lon"), list(point)
        if values.count(None) == 1 and len(self.cells.flags) == flags:
            lacking = pair[values.index(None)]
            self.cells.flag(
                row,
                self.cells.at.get(lacking, 0),
                f"leaves the place without its {lacking}; fill that in",
            )
        first, second = values
        if first is None or second is None:
            return {}
        if pair == ("lat", "lon"):
            self._check_on_globe(row, first, second)
        return dict(zip(pair, (first, second), strict=True))

    @property
    def column(self) -> int:
        return next(
            (self.cells.at[f] for f in ("lat", "point", "x", "address") if f in self.cells.at), 0
        )

    def _check_on_globe(self, row: int, lat: float, lon: float) -> None:
        at = self.column
        if lat == lon == 0:
            self.cells.flag(
                row, at, "puts the place at 0, 0, in the Atlantic; give its real coordinates"
            )
        elif 90 < abs(lat) <= 180 and abs(lon) <= 90:
            problem = (
                "is too large for a latitude; latitude and longitude look swapped, so swap them"
            )
            self.cells.flag(row, at, problem, kind="swapped")
        elif abs(lat) > 90:
            self.cells.flag(row, at, "is not a latitude; write degrees from -90 to 90")
        elif abs(lon) > 180:
            self.cells.flag(
                row,
                self.cells.at.get("lon", at),
                "is not a longitude; write degrees from -180 to 180",
            )
