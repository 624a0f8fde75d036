"""What x and y are: degrees, a projection in metres, or a flat plane."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median

from ....model.notices import alert
from ....travel.towns import people_near
from ...projection import Projection
from ..columns.fields import SITES
from ..table import QuestionError, Table
from ..values.coordinates import read_angle, split_point
from ..values.numbers import proved_decimals, read_number

Point = tuple[float, float]

KM, METRES, DEGREES = "km", "metres", "degrees"
_NAMES = {"m": METRES, "meters": METRES, "deg": DEGREES, "wgs84": DEGREES}
_MORE_THAN_KM = 20_000  # half way round the Earth


@dataclass(frozen=True, kw_only=True)
class CoordinateSystem:
    kind: str = ""
    """Empty for a plane without units, as in textbook problems."""
    projection: Projection | None = None
    x_is_latitude: bool = False
    notice: str = ""

    @classmethod
    def named(cls, crs: str) -> "CoordinateSystem":
        kind = _NAMES.get(name := crs.strip().lower(), name)
        if kind in (KM, METRES, DEGREES):
            return cls(kind=kind)
        projection = Projection(crs.strip())
        notice = f"x and y were converted from {projection.name} to latitude and longitude."
        return cls(kind=projection.code, projection=projection, notice=notice)

    def place(self, *, x: float, y: float) -> dict[str, float]:
        """`lat` and `lon`, or `x` and `y` in km."""
        if self.projection:
            lat, lon = self.projection.to_degrees(x=x, y=y)
            if not self.projection.covers(lat=lat, lon=lon):
                raise ValueError(
                    f"is outside the area of {self.kind}; check the value and the coordinate "
                    "system (--crs)"
                )
            return {"lat": lat, "lon": lon}
        if self.kind == DEGREES:
            return {"lat": x, "lon": y} if self.x_is_latitude else {"lat": y, "lon": x}
        return {"x": x / 1000, "y": y / 1000} if self.kind == METRES else {"x": x, "y": y}


def read_planar(cell: str, decimal: str | None) -> float:
    if "°" in cell or cell[-1] in "NSEWO":
        return read_angle(cell)[0]
    return read_number(cell, decimal or ("," if "," in cell else "."))[0]


def is_projected(point: Point) -> bool:
    return max(map(abs, point)) > 1000


def find_coordinate_system(
    tables: Sequence[Table], crs: str | None, decimal: str | None
) -> CoordinateSystem | None:
    """None if there is no x and y. Raises QuestionError for metres of an unknown projection."""
    tables = [*tables, *(table.of_site(site) for table in tables for site in SITES)]
    cells = [pair for table in tables for pair in _sample(table)]
    marks = proved_decimals(cell for pair in cells for cell in pair) - {"?"}
    points = []
    for pair in cells:
        try:
            x, y = (read_planar(cell, decimal or min(marks, default=None)) for cell in pair)
        except ValueError:
            continue  # reading the row reports this
        points += [(x, y)] if x or y else []
    if crs:
        try:
            system = CoordinateSystem.named(crs)
        except ValueError as error:
            raise QuestionError("crs", str(error)) from None
        return _checked(system, points) if points else None
    if not points:
        return None
    if degrees := _as_degrees(points, cells):
        return degrees
    if median(max(map(abs, point)) for point in points) > _MORE_THAN_KM and _is_off_the_origin(
        points
    ):
        raise QuestionError(
            "crs",
            f"x and y look like projected metres ({', '.join(cells[0])}). Choose their coordinate "
            "system (--crs EPSG:25830), or plan on a flat plane (--crs metres).",
        )
    units = {table.columns[at].unit for table in tables for at in table.find("x", "y")}
    if units == {METRES}:
        return CoordinateSystem(kind=METRES, notice="x and y were read as metres on a flat plane.")
    if (span := _span(points)) > 1500:
        doubt = f"x and y span {span:,.0f}, and were planned as if they were km"
        return CoordinateSystem(
            notice=alert(f"{doubt}; if they are metres, choose that unit (--crs metres).")
        )
    return CoordinateSystem()


def _sample(table: Table) -> list[tuple[str, str]]:
    rows = list(table.rows.values())
    rows = rows[:: len(rows) // 50 + 1]
    pairs = [(row[x], row[y]) for x in table.find("x") for y in table.find("y") for row in rows]
    for cell in (row[at] for at in table.find("point") for row in rows if row[at]):
        try:
            first, second = split_point(cell)
            if is_projected((read_angle(first)[0], read_angle(second)[0])):
                pairs.append((second, first) if cell[0].isalpha() else (first, second))
        except ValueError:
            continue
    return [pair for pair in pairs if all(pair)]


def _span(points: Sequence[Point]) -> float:
    """The extent of the points, without outliers."""
    trimmed = len(points) // 10
    axes = [sorted(axis) for axis in zip(*points, strict=True)]
    return max(axis[-1 - trimmed] - axis[trimmed] for axis in axes)


def _is_off_the_origin(points: Sequence[Point]) -> bool:
    """A textbook's plane starts near 0, and a projection's zero lies far from any town."""
    return max(min(map(abs, axis)) for axis in zip(*points, strict=True)) > _span(points) / 2


def _checked(system: CoordinateSystem, points: Sequence[Point]) -> CoordinateSystem:
    x, y = (median(axis) for axis in zip(*points, strict=True))
    if system.projection:
        lat, lon = system.projection.to_degrees(x=x, y=y)
        fits = system.projection.covers(lat=lat, lon=lon)
        if not fits or (system.projection.is_projected and not is_projected((x, y))):
            problem = (
                f"x and y ({x:.10g}, {y:.10g}) do not lie in the area of {system.projection.name}"
            )
            raise QuestionError("crs", f"{problem}; choose another coordinate system (--crs).")
    elif system.kind == DEGREES and is_projected((x, y)):
        raise QuestionError(
            "crs", f"x and y ({x:.10g}, {y:.10g}) are too large for degrees (--crs)."
        )
    return system


def _as_degrees(
    points: Sequence[Point], cells: Sequence[tuple[str, str]]
) -> CoordinateSystem | None:
    x, y = (median(axis) for axis in zip(*points, strict=True))
    digits = [
        len(found[1]) if (found := re.search(r"[.,](\d+)", c)) else 0
        for pair in cells
        for c in pair
    ]
    decimals = 6 if "°" in cells[0][0] else sorted(digits)[len(digits) * 2 // 3]
    span = _span(points)
    if (
        max(abs(x), abs(y)) > 180
        or not decimals
        or span > (60 if decimals > 2 else 12 if decimals > 1 else 1)
    ):
        return None
    usual = [people_near(lat=north, lon=east) for east, north in points[:20]]
    swapped = [people_near(lat=east, lon=north) for east, north in points[:20]]
    x_is_latitude = abs(y) > 90 or median(swapped) > 10 * (median(usual) + 1000)
    people = swapped if x_is_latitude else usual
    is_inhabited = sum(map(bool, people)) >= 0.7 * len(people) and max(abs(x), abs(y)) > span / 2
    if not (is_inhabited or (decimals > 2 and span < 2 and max(abs(x), abs(y)) > 5)):
        return None
    order = "latitude and longitude" if x_is_latitude else "longitude and latitude"
    notice = (
        f"x and y look like degrees, and were read as {order}; if they are km on a flat plane, "
        "choose that unit (--crs km)."
    )
    is_doubtful = not is_inhabited or (x_is_latitude and median(usual) > 0) or decimals < 3
    return CoordinateSystem(
        kind=DEGREES, x_is_latitude=x_is_latitude, notice=alert(notice) if is_doubtful else notice
    )
