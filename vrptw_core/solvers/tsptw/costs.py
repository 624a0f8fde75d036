"""Any objective for one tour, as a cost for each leg and a rate for working time."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..simple import SimpleProblem


@dataclass(frozen=True, kw_only=True)
class TourCosts:
    """A tour costs `fixed`, its `legs`, and `per_minute` from its departure to its end."""

    fixed: float
    legs: NDArray[np.float64]
    per_minute: float
    busy: NDArray[np.float64]
    """Minutes from the start of one service to the arrival at the next."""


def tour_costs(case: SimpleProblem) -> TourCosts:
    rates = case.scenario.rates(case.vehicle)
    busy = case.service[:, None] + case.minutes
    is_leg = np.isfinite(busy)
    np.fill_diagonal(is_leg, False)
    km, minutes = np.where(is_leg, case.km, 0), np.where(is_leg, case.minutes, 0)
    # Waiting is working time less busy time.
    legs = rates.per_km * km + rates.per_driving_hour / 60 * minutes
    legs -= rates.per_waiting_hour / 60 * (case.service[:, None] + minutes)
    legs[:, 1:] += rates.per_stop
    return TourCosts(
        fixed=rates.per_vehicle + rates.per_trip,
        legs=np.where(is_leg, legs, np.inf),
        per_minute=(rates.per_working_hour + rates.per_waiting_hour) / 60,
        busy=np.where(is_leg, busy, np.inf),
    )
