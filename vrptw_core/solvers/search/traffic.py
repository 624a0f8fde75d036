"""Traffic that depends on the time of day, as a record for the kernels."""

import numpy as np

from ...model import DelayFormula, Scenario
from ...model.clock import DAY
from ...model.traffic import STEEPEST_FALL
from .kernels.layout import DELAY_FORMULA, SPEED_PROFILE, TRAFFIC, Array


def traffic_record(scenario: Scenario) -> Array:
    """Its `first_time` and `last_time` are the times of day between which any leg starts."""
    record, traffic = np.zeros(1, TRAFFIC), scenario.travel.timed_traffic
    record["top_speed"] = 1
    if isinstance(traffic, DelayFormula):
        record["model"], record["steepest_fall"] = DELAY_FORMULA, STEEPEST_FALL
        for name in ("ln_km", "km2", "t", "t_km"):
            record[name] = getattr(traffic, name)
        first, last = scenario.working_hours
        record["first_time"], record["last_time"] = (first, last) if last < DAY else (0, DAY)
    elif traffic:
        record["model"], record["speeds"] = SPEED_PROFILE, traffic.speeds
        record["top_speed"] = max(traffic.speeds)
    return record


def to_least_minutes(record: Array, *, km: Array, minutes: Array) -> None:
    """Converts free-flow minutes, in place, to the minimum time that each leg can take."""
    traffic = record[0]
    minutes /= traffic["top_speed"]
    if traffic["model"] != DELAY_FORMULA:
        return
    for row, lengths in zip(minutes, km, strict=True):
        is_leg = (lengths > 0) & np.isfinite(lengths)
        legs = lengths[is_leg]
        slope = np.maximum(traffic["t"] + traffic["t_km"] * legs, STEEPEST_FALL)
        by_time = np.minimum(slope * traffic["first_time"], slope * traffic["last_time"])
        by_length = traffic["ln_km"] * np.log(legs) + traffic["km2"] * legs**2
        row[is_leg] += np.maximum(by_length + by_time, 0)
