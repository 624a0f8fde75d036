"""Generated timed trips, as sample data for fitting a delay formula."""

import math
from random import Random

from ..model.clock import format_clock


def observed_trips_csv() -> str:
    """23 routes timed every 15 minutes from noon to 20:00, with noise and a few accidents."""
    rng, lines = Random(3), ["route,km,departure,minutes"]
    for number in range(1, 24):
        km = round(4 + 4.6 * (number - 1) + rng.random(), 1)
        for departure in range(720, 1201, 15):
            delay = max(
                0, 2.5 * math.log(km) + 0.0009 * km**2 - (0.0075 + 0.00009 * km) * departure
            )
            delay = (
                delay * rng.uniform(0.8, 1.2) + rng.random() * 0.4 + (rng.random() < 0.02) * km / 3
            )
            lines.append(
                f"generated {number},{km},{format_clock(departure)},{km * 6 / 7 + delay:.1f}"
            )
    return "\n".join(lines) + "\n"
