"""The list of extracts that the source offers, with their outlines."""

import html
import json
import os
import re
import time
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any
from urllib.parse import urljoin

import numpy as np
from numpy.typing import NDArray

from ..http_client import HttpClient, host_of
from ..land import is_inside
from ..roads.source import network_id
from ..services import ServiceError, cache_folder

SOURCE_VARIABLE = "VRPTW_MAP_SOURCE"
GEOFABRIK_URL = "https://download.geofabrik.de"
_INDEX = "index-v1.json"
_INDEX_KEPT_S = 7 * 24 * 3600

Points = NDArray[np.float64]


@dataclass(frozen=True, kw_only=True, eq=False)
class Region:
    id: str
    name: str
    url: str
    polygons: list[list[Points]]
    """Each is its outer ring, then its holes, as (lat, lon)."""

    @property
    def slug(self) -> str:
        """Safe as a file's name."""
        return re.sub(r"[^a-z0-9]+", "-", self.id.lower()).strip("-")[:60] or "map"

    @property
    def area(self) -> float:
        """In square degrees of latitude. The list gives no sizes, so this stands for them."""
        return sum(_area(outer) - sum(map(_area, holes)) for outer, *holes in self.polygons)

    def covers(self, points: Points) -> NDArray[np.bool_]:
        found = np.zeros(len(points), bool)
        for outer, *holes in self.polygons:
            near = ((outer.min(axis=0) <= points) & (points <= outer.max(axis=0))).all(axis=1)
            if near.any():
                rings = [is_inside(points[near], ring) for ring in (outer, *holes)]
                found[near] |= np.logical_xor.reduce(rings)
        return found


def downloads_are_on() -> bool:
    return os.environ.get(SOURCE_VARIABLE, "").lower() != "off"


def map_server() -> HttpClient:
    """Its `url` is that of the list."""
    if not downloads_are_on():
        raise ServiceError(f"Downloading maps is switched off here ({SOURCE_VARIABLE}=off).")
    url = (os.environ.get(SOURCE_VARIABLE) or GEOFABRIK_URL).rstrip("/")
    if not host_of(url):
        raise ServiceError(f"{SOURCE_VARIABLE} must be an address such as {GEOFABRIK_URL}, or off.")
    index = url if url.endswith(".json") else f"{url}/{_INDEX}"
    return HttpClient(service="The map server", url=index, timeout=30)


def downloads_folder(server: HttpClient) -> Path:
    return cache_folder() / "maps" / "downloads" / network_id(server.url.encode())


def regions(server: HttpClient) -> list[Region]:
    kept = downloads_folder(server) / _INDEX
    if kept.exists() and time.time() - kept.stat().st_mtime < _INDEX_KEPT_S:
        return known_regions()
    try:
        reply = server.fetch(server.url)
    except ServiceError as error:
        if not kept.exists():
            raise ServiceError(f"{error} Check the internet connection, and try again.") from error
        return known_regions()  # with it, maps that are here work offline
    if reply.status_code != 200:
        raise ServiceError(f"{server.name} has no list of maps (HTTP {reply.status_code}).")
    found = _read(reply.content, server)
    kept.parent.mkdir(parents=True, exist_ok=True)
    draft = kept.with_suffix(f".{time.time_ns()}.draft")
    draft.write_bytes(reply.content)
    draft.replace(kept)
    return found


def known_regions() -> list[Region]:
    """Those of the list that was last fetched. It asks no server."""
    kept = downloads_folder(map_server()) / _INDEX
    return _read_kept(kept, kept.stat().st_mtime_ns) if kept.exists() else []


@lru_cache(maxsize=1)
def _read_kept(file: Path, _changed: int) -> list[Region]:
    return _read(file.read_bytes(), map_server())


def _read(index: bytes, server: HttpClient) -> list[Region]:
    try:
        return list(_regions(json.loads(index)["features"], server.url))
    except (LookupError, TypeError, ValueError, AttributeError) as error:
        raise ServiceError(f"{server.name} sent a list of maps that cannot be read.") from error


def _regions(features: list[Any], index_url: str) -> Iterator[Region]:
    for feature in features:
        about, outline = feature["properties"], feature.get("geometry")
        if not outline or not (url := about.get("urls", {}).get("pbf")):
            continue
        rings = outline["coordinates"]
        yield Region(
            id=str(about["id"]),
            name=" ".join(html.unescape(re.sub(r"<br ?/?>", " ", about["name"])).split()),
            # A mirror's copy of the list still names Geofabrik.
            url=urljoin(index_url, url.removeprefix(f"{GEOFABRIK_URL}/")),
            polygons=[
                [np.array(ring, float)[:, [1, 0]] for ring in polygon]
                for polygon in ([rings] if outline["type"] == "Polygon" else rings)
            ],
        )


def _area(ring: Points) -> float:
    """The shoelace formula, on a projection that keeps areas."""
    y, x = np.degrees(np.sin(np.radians(ring[:, 0]))), ring[:, 1]
    return abs(float(x @ np.roll(y, 1) - y @ np.roll(x, 1))) / 2
