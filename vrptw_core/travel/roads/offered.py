"""The sources that whoever runs the program has set up. Visitors and files can add none."""

import os
from functools import cache
from pathlib import Path

from .extract import OsmExtract
from .preparation import SUFFIXES
from .server import DEMO_HOST, OsrmServer
from .source import RoadSource

SERVER_VARIABLE = "VRPTW_OSRM_URL"
MAPS_VARIABLE = "VRPTW_OSM"
DEMO_URL = f"https://{DEMO_HOST}"


def offered_sources() -> list[RoadSource]:
    """The server, then the map files. The public demo server is never among them unasked."""
    sources: list[RoadSource] = []
    if url := os.environ.get(SERVER_VARIABLE):
        sources.append(_server(url))
    if maps := os.environ.get(MAPS_VARIABLE):
        place = Path(maps).expanduser()
        files = sorted(place.iterdir()) if place.is_dir() else [place]
        sources += [
            loaded_extract(file) for file in files if file == place or file.name.endswith(SUFFIXES)
        ]
    return sources


@cache
def _server(url: str) -> OsrmServer:
    return OsrmServer(url)


def loaded_extract(file: Path) -> OsmExtract:
    """The same object for the same map, so that its routing files are opened once."""
    return _loaded(file, OsmExtract(file).roads.id)


@cache
def _loaded(file: Path, _content: str) -> OsmExtract:
    return OsmExtract(file)
