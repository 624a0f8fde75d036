"""Projected coordinates, such as UTM or a national grid, to latitude and longitude."""

import re
from functools import cache

from ..model import InputError

_MARGIN_DEGREES = 6  # a country often uses one UTM zone well past its edges


@cache
def systems() -> dict[str, str]:
    """The EPSG code and the name of every current projected coordinate system."""
    from pyproj import database, enums

    found = database.query_crs_info("EPSG", enums.PJType.PROJECTED_CRS)
    return {f"EPSG:{each.code}": f"{each.name} (EPSG:{each.code})" for each in found}


class Projection:
    def __init__(self, code: str) -> None:
        import pyproj

        self.code = f"EPSG:{code}" if code.isdigit() else code
        unknown = InputError(
            f"'{code}' is not a known coordinate system; write a code such as EPSG:25830, "
            "or degrees, metres or km."
        )
        if not re.fullmatch(r"[A-Za-z]+:[\w:.]+", self.code):  # PROJ strings can name files
            raise unknown
        try:
            self._system = pyproj.CRS(self.code)
            self._transformer = pyproj.Transformer.from_crs(self._system, 4326, always_xy=True)
        except pyproj.exceptions.ProjError:
            raise unknown from None
        self.name: str = self._system.name
        self.is_projected: bool = self._system.is_projected
        self._area = self._system.area_of_use

    def to_degrees(self, *, x: float, y: float) -> tuple[float, float]:
        """Latitude and longitude. Both are infinite if the point cannot be converted."""
        lon, lat = self._transformer.transform(x, y)
        return round(lat, 7), round(lon, 7)

    def covers(self, *, lat: float, lon: float) -> bool:
        if self._area is None:
            return abs(lat) <= 90
        west, south, east, north = self._area.bounds
        width = (east - west) % 360 or 360
        return bool(
            south - _MARGIN_DEGREES <= lat <= north + _MARGIN_DEGREES
            and (lon - west + _MARGIN_DEGREES) % 360 <= width + 2 * _MARGIN_DEGREES
        )
