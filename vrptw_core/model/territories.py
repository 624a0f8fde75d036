"""An area whose orders prefer one driver."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated

from pydantic import Field

from .base import Id, Place, Record

Point = tuple[float, float]


class Territory(Record):
    """Orders inside the area prefer its vehicle, unless they have their own preferred vehicle."""

    vehicle: Id
    """The vehicle's id or name."""
    outline: Annotated[tuple[Point, ...], Field(min_length=3)]
    """Its corners, as latitude and longitude."""

    def contains(self, place: Place) -> bool:
        if place.lat is None or place.lon is None:
            return False
        return _is_inside(place.lat, place.lon, self.outline)


def _is_inside(lat: float, lon: float, outline: Sequence[Point]) -> bool:
    """A line due east from an inner point crosses the outline an odd number of times."""
    crossings = sum(
        lon < lon_a + (lat - lat_a) / (lat_b - lat_a) * (lon_b - lon_a)
        for (lat_a, lon_a), (lat_b, lon_b) in pairwise((*outline, outline[0]))
        if (lat_a > lat) != (lat_b > lat)
    )
    return crossings % 2 == 1
