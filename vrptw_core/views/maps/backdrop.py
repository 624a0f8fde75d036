"""Coasts, borders and towns from installed packages, drawn under the map tiles.

Shorelines are GSHHG (Wessel and Smith; LGPL), and towns GeoNames (CC BY 4.0).
"""

from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...travel.land import outlines
from ...travel.towns import towns

Box = tuple[float, float, float, float]
"""South, west, north, east."""

_MAX_TOWNS = 150
_MAX_POINTS = 12_000


def _within(name: str, box: Box) -> list[tuple[int, NDArray[np.float64]]]:
    """The outlines in a box. Points outside are moved onto its edge, which keeps shapes closed."""
    rows, points = outlines(name)
    low, high, found = np.array(box[:2]), np.array(box[2:]), []
    in_band = rows[(rows[:, 1] <= box[2]) & (rows[:, 2] >= box[0])].astype(int)
    for level, _, _, first, end in in_band:
        line = points[first:end]
        if line[:, 1].min() > box[3] or line[:, 1].max() < box[1]:
            continue
        clipped = line.astype(float).clip(low, high)
        edge = (clipped == low) @ [1, 2] + (clipped == high) @ [4, 8]
        is_redundant = (edge > 0) & (edge == np.roll(edge, 1)) & (edge == np.roll(edge, -1))
        if (~is_redundant).sum() > 1:
            found.append((int(level), clipped[~is_redundant].round(4)))
    thin = 1 + sum(len(line) for _, line in found) // _MAX_POINTS
    return [
        (level, line[:: thin if len(line) > 200 else 1])
        for level, line in found
        if len(line) > thin
    ]


@lru_cache(maxsize=16)
def backdrop(box: Box) -> dict[str, Any]:
    names, points = towns().names, towns().points
    centre, reach = np.add(box[:2], box[2:]) / 2, np.subtract(box[2:], box[:2]) / 2
    away = (np.abs(points - centre) / reach).max(axis=1)
    # The box is much larger than the first view, so the towns of that view are chosen separately.
    chosen = np.union1d(*(np.flatnonzero(away <= limit)[:_MAX_TOWNS] for limit in (0.3, 1)))
    return {
        "box": box,
        "shores": [(level % 2 == 1, line.tolist()) for level, line in _within("gshhs", box)],
        "borders": [line.tolist() for _, line in _within("countries", box)],
        "towns": [(*points[at].tolist(), names[at]) for at in chosen],
    }
