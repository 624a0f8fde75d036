"""Random places. Python's own generator gives the same numbers on every version."""

import math
from random import Random

from ..travel.estimate import KM_PER_DEGREE


def near(rng: Random, lat: float, lon: float, radius_km: float) -> dict[str, float]:
    """A uniformly random point within a circle."""
    distance, angle = radius_km * math.sqrt(rng.random()) / KM_PER_DEGREE, rng.uniform(0, math.tau)
    return {
        "lat": round(lat + distance * math.cos(angle), 4),
        "lon": round(lon + distance * math.sin(angle) / math.cos(math.radians(lat)), 4),
    }
