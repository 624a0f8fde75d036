"""Straight-line distances, on the globe and on a plane."""

import numpy as np
from numpy.typing import NDArray

EARTH_RADIUS_KM = 6371.009
KM_PER_DEGREE = 111.2

# Working on a few rows at a time keeps the temporaries in the processor's cache.
_BLOCK = 32


def euclidean(points: NDArray[np.float64]) -> NDArray[np.float64]:
    """The distance between every pair of rows."""
    result = np.zeros((len(points), len(points)))
    axes = np.ascontiguousarray(points.T)
    for first in range(0, len(points), _BLOCK):
        block = result[first : first + _BLOCK]
        for axis in axes:
            block += np.square(axis[first : first + _BLOCK, None] - axis)
        np.sqrt(block, out=block)
    return result


def great_circle_km(lat_lon: NDArray[np.float64]) -> NDArray[np.float64]:
    """The distance over the globe between every pair of (lat, lon) rows."""
    lat, lon = np.radians(lat_lon).T
    on_sphere = np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
    result = euclidean(on_sphere / 2)  # half of each chord: the sine of half its angle
    np.arcsin(np.minimum(result, 1, out=result), out=result)
    result *= 2 * EARTH_RADIUS_KM
    return result
