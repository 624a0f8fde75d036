"""Roads from a local OpenStreetMap file, with no server. It is prepared once, then cached."""

import hashlib
import threading
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from ...model import CAR, InputError, RoadProfile, Roads
from ..services import ServiceError, cache_folder
from . import preparation
from .source import Block, Line, Point, Radii, network_id, read_legs, read_table

_building: dict[Path, threading.Lock] = defaultdict(threading.Lock)


@dataclass
class OsmExtract:
    path: Path
    block_size: int = 500
    profile: RoadProfile = CAR
    _by_profile: dict[RoadProfile, "OsmExtract"] = field(
        default_factory=dict, init=False, repr=False, compare=False
    )

    def __post_init__(self) -> None:
        self.path = Path(self.path)

    @property
    def roads(self) -> Roads:
        if not self.path.name.lower().endswith(preparation.SUFFIXES):
            raise InputError(
                f"{self.path.name} is not a map file; it must end in .osm.pbf or .osm."
            )
        try:
            stat = self.path.stat()
            digest = _digest(self.path, stat.st_size, stat.st_mtime_ns)
        except OSError as error:
            raise InputError(f"{self.path} cannot be read: {error.strerror}.") from error
        return Roads(id=network_id(digest), name=self.path.name)

    def for_profile(self, profile: RoadProfile) -> "OsmExtract":
        if profile == self.profile:
            return self
        return self._by_profile.setdefault(profile, OsmExtract(self.path, self.block_size, profile))

    def table(
        self, origins: Sequence[Point], destinations: Sequence[Point], radii: Radii | None = None
    ) -> Block:
        count, points = len(origins), [*origins, *destinations]
        answer = self._ask(
            "Table",
            points,
            sources=list(range(count)),
            destinations=list(range(count, len(points))),
            annotations=["duration", "distance"],
            radiuses=[radii[p] * 1000 if p in radii else None for p in points] if radii else [],
        )
        return read_table(answer, (count, len(destinations)))

    def legs(self, points: Sequence[Point]) -> list[Line]:
        options = {"overview": "full", "geometries": "geojson", "continue_straight": False}
        return read_legs(self._ask("Route", points, **options), len(points))

    def _ask(self, service: str, points: Sequence[Point], **options: object) -> Any:
        engine = self._engine
        import osrm

        coordinates = [(lon, lat) for lat, lon in points]
        parameters = getattr(osrm, f"{service}Parameters")(coordinates=coordinates, **options)
        try:
            return getattr(engine, service)(parameters)
        except RuntimeError as error:
            raise ServiceError(f"The map {self.path.name} gave no answer: {error}") from error

    @cached_property
    def _engine(self) -> Any:
        prepared = self.prepare()
        import osrm

        return osrm.OSRM(storage_config=str(prepared), algorithm="CH", use_shared_memory=False)

    def prepare(self, while_waiting: Callable[[], None] = lambda: None) -> Path:
        """Builds OSRM's files if they are not in the cache. Returns their common stem."""
        if not preparation.can_prepare_maps():
            raise ServiceError(
                f"{preparation.why_maps_cannot_be_prepared()} Use an OSRM server instead (--osrm)."
            )
        name = f"{self.roads.id}-{version('osrm-bindings')}"
        folder = cache_folder() / "maps" / f"{name}{preparation.profile_suffix(self.profile)}"
        with _building[folder]:
            try:
                if not folder.exists():
                    preparation.build(self.path, self.profile, folder, while_waiting)
            except OSError as error:
                if not folder.exists():  # else another process was quicker
                    raise ServiceError(f"{self.path.name} cannot be prepared: {error}.") from error
        return folder / "map.osrm"


@lru_cache(maxsize=64)
def _digest(path: Path, _size: int, _changed: int) -> bytes:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").digest()
