"""The maps that this computer has downloaded and cut, each to an area."""

import json
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, Self

from ...model import Scenario
from ..estimate import KM_PER_DEGREE
from ..services import ServiceError, cache_folder
from .source import Point

_DESCRIPTION = "map.json"


class Area(NamedTuple):
    south: float
    west: float
    north: float
    east: float

    @classmethod
    def around(cls, points: Iterable[Point]) -> Self:
        lats, lons = zip(*points, strict=True)
        return cls(min(lats), min(lons), max(lats), max(lons))

    @property
    def corners(self) -> list[Point]:
        return [(self.south, self.west), (self.north, self.east)]

    @property
    def longer_side_km(self) -> float:
        return max(
            (self.north - self.south) * KM_PER_DEGREE, (self.east - self.west) * self._lon_km
        )

    @property
    def _lon_km(self) -> float:
        return KM_PER_DEGREE * max(0.1, math.cos(math.radians((self.south + self.north) / 2)))

    def widened(self, km: float) -> "Area":
        lat, lon = km / KM_PER_DEGREE, km / self._lon_km
        return Area(self.south - lat, self.west - lon, self.north + lat, self.east + lon)

    def contains(self, point: Point) -> bool:
        return self.south <= point[0] <= self.north and self.west <= point[1] <= self.east


@dataclass(frozen=True, kw_only=True)
class DownloadedMap:
    id: str
    """That of its `Roads`."""
    path: Path
    regions: Sequence[str]
    """The ids of the extracts that it was cut from."""
    area: Area
    """Places in here have their roads. The file reaches farther, for the way round a mountain."""

    def save_description(self) -> None:
        fields = {"file": self.path.name, "regions": self.regions, "area": self.area}
        draft = self.path.with_name(f"{_DESCRIPTION}.part")
        draft.write_text(json.dumps(fields), encoding="utf-8")
        draft.replace(self.path.with_name(_DESCRIPTION))


def maps_folder() -> Path:
    return cache_folder() / "maps" / "cut"


def downloaded_maps() -> list[DownloadedMap]:
    """The newest first."""
    files = sorted(maps_folder().glob(f"*/{_DESCRIPTION}"), key=lambda f: -f.stat().st_mtime)
    return [found for found in map(_read, files) if found.path.exists()]


def downloaded_map_of(scenario: Scenario) -> DownloadedMap | None:
    roads = scenario.travel.roads
    return (
        next((each for each in downloaded_maps() if each.id == roads.id), None) if roads else None
    )


def _read(description: Path) -> DownloadedMap:
    try:
        fields = json.loads(description.read_bytes())
        return DownloadedMap(
            id=description.parent.name,
            path=description.with_name(fields["file"]),
            regions=fields["regions"],
            area=Area(*fields["area"]),
        )
    except (OSError, ValueError, LookupError, TypeError) as error:
        raise ServiceError(f"The map in {description.parent} is damaged; delete it.") from error
