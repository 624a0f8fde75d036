"""Reads a row's coordinates and its address, each from one column or several."""

from .. import words as w
from ..columns import fields as f
from ..columns.headers import proposals
from ..values.coordinates import read_angle, read_point
from ..words import plain, says
from .cells import CellReader
from .coordinate_systems import CoordinateSystem, is_projected, read_planar


class Locations:
    def __init__(self, cells: CellReader, system: CoordinateSystem) -> None:
        self.cells, self.table, self.system = cells, cells.table, system
        self.has_coordinates = bool(self.table.find(*f.COORDINATES))
        self.column = next((cells.at[name] for name in f.PLACES if name in cells.at), 0)
        self._parts = [
            (self.table.columns[at].field, at) for at in self.table.find(*f.ADDRESS_PARTS)
        ]
        self._billing_parts = [
            (fields[0], at)
            for at, column in enumerate(self.table.columns)
            if not column.field
            and column.basis != "user"
            and says(plain(column.header), r"bill\w*|rechnung\w*|factu\w*")
            if (fields := proposals(column.header, self.table.role))
            and fields[0] in f.ADDRESS_PARTS
        ]

    def _angle(self, cell: str, at: int) -> tuple[float, str]:
        is_german = says(plain(self.table.columns[at].header), r"la?e?nge\w*|breite\w*")
        degrees, axis = read_angle(cell, "W" if is_german else "WO")  # O is Ost, or else oeste
        if self.table.columns[at].unit == f.NEGATIVE and not axis:
            degrees = -abs(degrees)
        return degrees, axis

    def _point(self, cell: str, at: int) -> tuple[float, float]:
        column = self.table.columns[at]
        is_named_so = says(plain(column.header), rf"({w.LON}) ?({w.LAT})")
        return read_point(cell, lon_first=is_named_so or column.unit == f.LON_FIRST)

    def _planar(self, cell: str, at: int) -> float:
        return read_planar(cell, self.cells.decimal(at))

    def place(self, row: int) -> dict[str, float]:
        """`lat` and `lon`, or `x` and `y`, or nothing."""
        cells, flags = self.cells, len(self.cells.flags)
        pair = ("lat", "lon") if "lat" in cells.at or "lon" in cells.at else ("x", "y")
        if pair == ("x", "y"):
            values = [cells.get(row, name, self._planar) for name in pair]
        else:
            angles = [cells.get(row, name, self._angle) for name in pair]
            values = [angle[0] if angle else None for angle in angles]
            if [angle and angle[1] for angle in angles] == ["lon", "lat"]:
                values.reverse()
        if values == [None, None] and (point := cells.get(row, "point", self._point)):
            pair, values = ("lat", "lon"), list(point)
            if is_projected(point) and self.system.kind:
                pair = ("x", "y")
                values = values[::-1] if cells.text(row, "point")[0].isalpha() else values
        if values.count(None) == 1 and len(cells.flags) == flags:
            lacking = pair[values.index(None)]
            problem = f"leaves the place without its {lacking}; fill in both coordinates"
            cells.flag(row, cells.at.get(lacking, self.column), problem)
        first, second = values
        if first is None or second is None:
            return {}
        try:
            place = (
                self.system.place(x=first, y=second)
                if "x" in pair
                else {"lat": first, "lon": second}
            )
        except ValueError as error:
            cells.flag(row, self.column, str(error))
            return {}
        if "lat" in place:
            self._check_on_globe(row, **place)
        return place

    def address(self, row: int) -> str:
        """Web shops leave the shipping address blank where it is the billing address."""
        texts = self.table.rows[row]
        address = _joined([(field, self.cells.checked_cell(row, at)) for field, at in self._parts])
        if address or self.has_coordinates:
            return address
        if address := _joined([(field, texts[at]) for field, at in self._billing_parts]):
            self.cells.flag(
                row, self.column, "is blank, so the billing address is used", blocks=False
            )
        return address

    def _check_on_globe(self, row: int, *, lat: float, lon: float) -> None:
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


def _joined(parts: list[tuple[str, str]]) -> str:
    """Joins the parts, as in "Mill Lane 12, AB1 2CD Northby", without repeating any."""
    street = next((text for field, text in parts if field == "address"), "")
    if len(parts) < 2 and street:
        return street
    said, given = f" {plain(street)} ", dict.fromkeys(f.ADDRESS_PARTS, "")
    for field, text in parts:
        is_new = f" {plain(text)} " not in said or (field == "city" and "," not in street)
        if plain(text) and is_new:
            given[field] = ", ".join(filter(None, (given[field], text.lstrip("'"))))
    lines = (
        f"{given['street_type']} {street} {given['house_number']}",
        given["address_2"],
        f"{given['postcode']} {given['city']}",
        given["state"] if given["state"] != given["city"] else "",
        given["country"],
    )
    is_a_place = street or given["postcode"] or given["city"]
    return ", ".join(filter(None, map(str.strip, lines))) if is_a_place else ""
