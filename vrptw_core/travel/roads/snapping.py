"""Keeps a place on its own roads, when OSRM would move it to others.

OSRM snaps a place whose nearest road is in a small, unconnected network to the nearest large one,
however far that is, unless the whole request lies in the small one. That suits a car park which
the map fails to connect, but it would put an island's orders on the mainland.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from .source import Block, Point, RoadSource

WALK_KM = 0.15
"""A vehicle may stop this much farther from a place than its nearest road is."""


class SnapChecker:
    def __init__(self, source: RoadSource) -> None:
        self.source = source
        self._radii: dict[Point, float] = {}
        """How far each doubtful place may be moved."""

    def table(self, origins: Sequence[Point], destinations: Sequence[Point]) -> Block:
        """Gives the same answer for a pair, whichever other places are in the request."""
        points = [*origins, *destinations]
        block = self.source.table(origins, destinations)
        if self._is_moved_too_far(points, block).any():
            block = self.source.table(origins, destinations, self._radii)
            is_moved = self._is_moved_too_far(points, block)  # a server may ignore the radii
            for matrix in (block.km, block.minutes):
                matrix[is_moved[: len(origins)], :] = np.inf
                matrix[:, is_moved[len(origins) :]] = np.inf
        return block

    def _is_moved_too_far(self, points: Sequence[Point], block: Block) -> NDArray[np.bool_]:
        moved_km = [*block.off_road_km.tolist(), *block.destinations_off_road_km.tolist()]
        pairs = zip(points, moved_km, strict=True)
        return np.array([km > WALK_KM and km > self._radius(point) for point, km in pairs])

    def _radius(self, point: Point) -> float:
        if point not in self._radii:
            alone = self.source.table([point], [point])
            self._radii[point] = float(alone.off_road_km[0]) + WALK_KM
        return self._radii[point]
