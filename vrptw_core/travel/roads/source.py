"""What a source of roads must do, and OSRM's answers checked and turned into arrays."""

import hashlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from ...model import Place, RoadProfile, Roads, Scenario
from ..services import ServiceError

Point = tuple[float, float]
"""Latitude, longitude."""
Line = list[Point]
Radii = Mapping[Point, float]
"""How far from these points a road may be looked for, in km."""


class TooBig(ServiceError):  # noqa: N818
    """A smaller request may succeed."""


@dataclass(frozen=True, kw_only=True)
class RoadTable:
    """Origins by destinations. Infinity means there is no way."""

    km: NDArray[np.float64]
    minutes: NDArray[np.float64]
    off_road_km: NDArray[np.float64]
    """For each origin, how far it was moved to get onto a road."""

    @property
    def is_complete(self) -> bool:
        return not np.isnan(self.km).any()


@dataclass(frozen=True, kw_only=True)
class Block(RoadTable):
    """The answer to one request."""

    destinations_off_road_km: NDArray[np.float64]


class RoadSource(Protocol):
    block_size: int
    """How many origins, and how many destinations, to ask for at first."""

    @property
    def roads(self) -> Roads: ...

    def for_profile(self, profile: RoadProfile) -> "RoadSource": ...

    def prepare(self, while_waiting: Callable[[], None]) -> object:
        """Does any long work that must come before the first answer."""

    def table(
        self, origins: Sequence[Point], destinations: Sequence[Point], radii: Radii | None = None
    ) -> Block: ...

    def legs(self, points: Sequence[Point]) -> list[Line]: ...


def on_roads(scenario: Scenario, source: RoadSource) -> Scenario:
    return scenario.replace(travel=scenario.travel.replace(matrix=None, roads=source.roads))


def point_of(place: Place) -> Point:
    assert place.lat is not None and place.lon is not None
    return place.lat, place.lon


def halved(source: RoadSource, size: int) -> int:
    """The next size to try for a request that was too big."""
    if size == 1:
        raise ServiceError(f"{source.roads.name} refuses even one pair of places as too many.")
    return size // 2


def network_id(identity: bytes) -> str:
    return hashlib.sha256(identity).hexdigest()[:16]


def read_table(answer: Any, shape: tuple[int, int]) -> Block:
    try:
        metres, seconds = (
            np.array([list(row) for row in answer[key]], float)
            for key in ("distances", "durations")
        )
        origins = _off_road_km(answer["sources"])
        has_both = "destinations" in answer
        destinations = _off_road_km(answer["destinations"]) if has_both else np.zeros(shape[1])
        if not metres.shape == seconds.shape == (len(origins), len(destinations)) == shape:
            raise ValueError("its table has the wrong size")
    except (LookupError, TypeError, ValueError) as error:
        raise ServiceError(f"The road service's reply is not an OSRM table: {error}.") from error
    no_way = ~np.isfinite(metres + seconds)
    # Between two points on one stretch of road, OSRM's rounding can give slightly less than zero.
    km, minutes = np.maximum(metres / 1000, 0), np.maximum(seconds / 60, 0)
    km[no_way] = minutes[no_way] = np.inf
    return Block(km=km, minutes=minutes, off_road_km=origins, destinations_off_road_km=destinations)


def _off_road_km(waypoints: Any) -> NDArray[np.float64]:
    return np.nan_to_num(np.array([waypoint["distance"] for waypoint in waypoints], float)) / 1000


def read_legs(answer: Any, points: int) -> list[Line]:
    """OSRM draws one line through all the points; this cuts it where it passes each."""
    try:
        drawn = answer["routes"][0]["geometry"]["coordinates"]
        line = np.array([list(pair) for pair in drawn], float)[:, ::-1]
        stops = np.array([list(stop["location"]) for stop in answer["waypoints"]], float)[:, ::-1]
        if len(stops) != points:
            raise ValueError("it has the wrong number of stops")
    except (LookupError, TypeError, ValueError) as error:
        raise ServiceError(f"The road service's reply is not an OSRM route: {error}.") from error
    cuts = [0]
    for stop in stops[1:-1]:
        cuts.append(cuts[-1] + int(np.abs(line[cuts[-1] :] - stop).sum(axis=1).argmin()))
    ends = zip(cuts, [*cuts[1:], len(line) - 1], strict=True)
    return [[(lat, lon) for lat, lon in line[first : last + 1].tolist()] for first, last in ends]
