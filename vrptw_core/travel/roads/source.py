"""What a source of roads must do, and OSRM's answers checked and turned into arrays."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from ...model import InputError, Roads

Point = tuple[float, float]
"""Latitude, longitude."""
Line = list[Point]


class ServiceError(InputError):
    """Roads or addresses cannot be had just now. What was fetched before is kept."""


class TooBig(ServiceError):  # noqa: N818
    """A smaller request may succeed."""


@dataclass(frozen=True, kw_only=True)
class Block:
    """Origins by destinations. Infinity means there is no way."""

    km: NDArray[np.float64]
    minutes: NDArray[np.float64]
    off_road_km: NDArray[np.float64]
    """For each origin, how far the nearest road is."""


class RoadSource(Protocol):
    block_size: int
    """How many origins, and how many destinations, to ask for at first."""

    @property
    def roads(self) -> Roads: ...

    def table(self, origins: Sequence[Point], destinations: Sequence[Point]) -> Block: ...

    def legs(self, points: Sequence[Point]) -> list[Line]: ...


def network_id(identity: bytes) -> str:
    return hashlib.sha256(identity).hexdigest()[:16]


def read_table(answer: Any, shape: tuple[int, int]) -> Block:
    try:
        metres, seconds = (
            np.array([list(row) for row in answer[key]], float)
            for key in ("distances", "durations")
        )
        off_road = np.array([source["distance"] for source in answer["sources"]], float)
        if not (metres.shape == seconds.shape == shape and off_road.shape == shape[:1]):
            raise ValueError("its table has the wrong size")
    except (LookupError, TypeError, ValueError) as error:
        raise ServiceError(f"The road service's reply is not an OSRM table: {error}.") from error
    no_way = ~np.isfinite(metres + seconds)
    # Between two points on one stretch of road, OSRM's rounding can give slightly less than zero.
    km, minutes = np.maximum(metres / 1000, 0), np.maximum(seconds / 60, 0)
    km[no_way] = minutes[no_way] = np.inf
    return Block(km=km, minutes=minutes, off_road_km=np.nan_to_num(off_road) / 1000)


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
