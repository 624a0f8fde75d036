"""Traffic applied to a whole matrix."""

import numpy as np
from numpy.typing import NDArray

from ..model import DelayFormula, SpeedProfile, Traffic
from ..model.traffic import STEEPEST_FALL

Values = NDArray[np.float64]


def delays(formula: DelayFormula, km: Values, time_of_day: float | Values) -> Values:
    is_leg = (km > 0) & np.isfinite(km)
    km = np.where(is_leg, km, 1)
    slope = np.maximum(formula.t + formula.t_km * km, STEEPEST_FALL)
    minutes = formula.ln_km * np.log(km) + formula.km2 * km**2 + slope * time_of_day
    return np.where(is_leg, np.maximum(minutes, 0), 0)


def worst_case_minutes(traffic: Traffic, *, km: Values, free_flow: Values) -> Values:
    if isinstance(traffic, SpeedProfile):
        return free_flow / min(traffic.speeds)
    result = free_flow.copy()
    for row, lengths in zip(result, km, strict=True):  # by rows, to spare memory
        row += np.maximum(
            delays(traffic, lengths, traffic.fitted_from),
            delays(traffic, lengths, traffic.fitted_until),
        )
    return result
