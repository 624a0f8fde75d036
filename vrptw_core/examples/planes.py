"""Generated instances like Solomon's, with random, clustered or mixed customers on a plane."""

import math
from random import Random

from ..model import MAX_STOPS, InputError, Scenario

LAYOUTS = ("random", "clustered", "mixed")
_SERVICE = 10


def plane(layout: str, size: int, seed: int = 0) -> Scenario:
    """The area grows with the size, so that the density of customers stays the same."""
    if layout not in LAYOUTS or not 1 <= size <= MAX_STOPS:
        raise InputError(f"Choose one of {', '.join(LAYOUTS)}, and a size from 1 to {MAX_STOPS:,}.")
    rng, reach = Random(f"{layout} {size} {seed}"), max(35, 4 * math.sqrt(size))
    horizon = round(3 * reach + 250)
    centres = [
        (rng.uniform(-reach, reach), rng.uniform(-reach, reach)) for _ in range(size // 12 + 1)
    ]
    orders = []
    for number in range(1, size + 1):
        x, y = rng.uniform(-reach, reach), rng.uniform(-reach, reach)
        if layout == "clustered" or (layout == "mixed" and number % 2):
            x, y = (rng.gauss(middle, 4) for middle in rng.choice(centres))
        away, half = math.hypot(x, y) + 1, rng.uniform(15, 60)
        middle = rng.uniform(away, horizon - away - _SERVICE)
        orders.append(
            {"id": str(number), "x": round(x, 1), "y": round(y, 1), "demand": rng.randint(1, 40)}
            | {
                "service_min": _SERVICE,
                "windows": [(max(0, round(middle - half)), round(middle + half))],
            }
        )
    return Scenario.checked(
        name=f"generated {layout} {size}-{seed}",
        description=f"A generated instance with {size:,} {layout} customers, from seed {seed}.",
        unitless=True,
        travel={"speed_kmh": 60, "detour": 1},
        depots=[{"id": "0", "x": 0, "y": 0, "closes": horizon}],
        vehicle_types=[{"capacity": 200}],
        orders=orders,
    )
