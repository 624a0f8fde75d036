"""Roads from a local OpenStreetMap file, with no server. It is prepared once, then cached."""

import hashlib
import importlib.util
import shutil
import subprocess
import sys
import tempfile
import threading
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from ...model import InputError, Roads
from ..services import cache_folder
from .source import Block, Line, Point, ServiceError, network_id, read_legs, read_table

SUFFIXES = (".osm.pbf", ".osm.bz2", ".osm", ".pbf")
NEEDS = (
    "Roads from a map file need the osrm-bindings package, which needs Python 3.12 or newer: "
    "install that, delete .venv and use ./run again, or `pip install osrm-bindings`."
)
_building = threading.Lock()


def can_read_extracts() -> bool:
    return importlib.util.find_spec("osrm") is not None


@dataclass
class OsmExtract:
    path: Path
    block_size: int = 500

    @property
    def roads(self) -> Roads:
        if not self.path.name.lower().endswith(SUFFIXES):
            raise InputError(
                f"{self.path.name} is not a map file; it must end in .osm.pbf or .osm."
            )
        try:
            stat = self.path.stat()
            digest = _digest(self.path, stat.st_size, stat.st_mtime_ns)
        except OSError as error:
            raise InputError(f"{self.path} cannot be read: {error.strerror}.") from error
        return Roads(id=network_id(digest), name=self.path.name)

    def table(self, origins: Sequence[Point], destinations: Sequence[Point]) -> Block:
        count = len(origins)
        answer = self._ask(
            "Table",
            [*origins, *destinations],
            sources=list(range(count)),
            destinations=list(range(count, count + len(destinations))),
            annotations=["duration", "distance"],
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

    def prepare(self) -> Path:
        """Builds OSRM's files if they are not in the cache. Returns their common stem."""
        if not can_read_extracts():
            raise ServiceError(NEEDS)
        folder = cache_folder() / "maps" / f"{self.roads.id}-{version('osrm-bindings')}"
        with _building:
            try:
                if not folder.exists():
                    self._build(folder)
            except OSError as error:
                if not folder.exists():  # else another process was quicker
                    raise ServiceError(f"{self.path.name} cannot be prepared: {error}.") from error
        return folder / "map.osrm"

    def _build(self, folder: Path) -> None:
        import osrm

        profile = Path(osrm.__file__).parent / "share" / "profiles" / "car.lua"
        suffix = next(end for end in SUFFIXES if self.path.name.lower().endswith(end))
        folder.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
            work = Path(scratch, "map")
            work.mkdir()
            copy = Path(shutil.copyfile(self.path, work / f"map{suffix}"))
            for step in (["extract", "-p", str(profile), copy.name], ["contract", "map.osrm"]):
                command = [sys.executable, "-m", "osrm", *step]
                ended = subprocess.run(command, cwd=work, capture_output=True, errors="replace")
                if ended.returncode:
                    said = (ended.stderr or ended.stdout or "no message").strip().splitlines()[-1]
                    raise ServiceError(f"{self.path.name} is not a usable map: {said:.300}")
            copy.unlink()
            work.rename(folder)


@lru_cache(maxsize=64)
def _digest(path: Path, _size: int, _changed: int) -> bytes:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").digest()
