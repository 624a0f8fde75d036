"""Road distances, times and shapes from OSRM, cached on disk by pair."""

from .extract import OsmExtract
from .network import road_matrices, road_shapes
from .offered import DEMO_URL, offered_sources
from .server import OsrmServer
from .source import RoadSource, ServiceError

__all__ = [
    "DEMO_URL",
    "OsmExtract",
    "OsrmServer",
    "RoadSource",
    "ServiceError",
    "offered_sources",
    "road_matrices",
    "road_shapes",
]
