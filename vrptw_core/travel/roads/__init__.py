"""Road distances, times and shapes from OSRM, cached on disk by pair."""

from ..services import ServiceError
from .extract import OsmExtract
from .lines import Shapes, road_shapes
from .network import road_matrices
from .offered import DEMO_URL, offered_sources
from .server import OsrmServer
from .source import RoadSource, on_roads

__all__ = [
    "DEMO_URL",
    "OsmExtract",
    "OsrmServer",
    "RoadSource",
    "ServiceError",
    "Shapes",
    "offered_sources",
    "on_roads",
    "road_matrices",
    "road_shapes",
]
