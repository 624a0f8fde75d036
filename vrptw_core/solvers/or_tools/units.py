"""OR-Tools counts in whole numbers, so times, km and loads are scaled."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...model import Scenario

# Half of what the evaluator forgives. The other half is for rounding.
_TOLERANCE = 5e-7
_NOISE = 1e-6


@dataclass(frozen=True, kw_only=True)
class Units:
    """What is used rounds down and limits round up, so that three thirds fit into one."""

    scale: int
    unlimited: int

    def used(self, value: ArrayLike) -> NDArray[np.int64]:
        return np.floor(self._scaled(value) + _NOISE).astype(np.int64)

    def least(self, value: float) -> int:
        return int(self.used(value))

    def most(self, limit: float | None) -> int:
        if limit is None or limit * self.scale >= self.unlimited:
            return self.unlimited
        return math.ceil((limit + _TOLERANCE) * self.scale)

    def _scaled(self, value: ArrayLike) -> Any:
        return np.minimum(np.multiply(value, float(self.scale)), 2.0 * self.unlimited)


@dataclass(frozen=True, kw_only=True)
class CautiousUnits(Units):
    """What is used rounds up and limits round down, so that plans are valid at any scale."""

    def used(self, value: ArrayLike) -> NDArray[np.int64]:
        return np.ceil(self._scaled(value) - _NOISE).astype(np.int64)

    def most(self, limit: float | None) -> int:
        if limit is None:
            return self.unlimited
        return min(math.floor(self._scaled(limit) + _NOISE), self.unlimited)


FINE = Units(scale=10**9, unlimited=10**15)
"""For limits: the rounding of hundreds of stops adds up to less than the evaluator forgives."""
WIDE = CautiousUnits(scale=1000, unlimited=10**15)
"""For limits too large for fine units. With larger numbers, OR-Tools' heuristics do worse."""
COARSE = Units(scale=1000, unlimited=10**13)
"""For the time that is paid for. A whole price for each fine unit would overflow."""
WITH_BREAKS = CautiousUnits(scale=25_200, unlimited=10**13)
"""OR-Tools cannot place breaks in fine units. These hold seconds, hundredths and 1/2 to 1/10."""


def units_up_to(largest: float) -> Units:
    return FINE if largest * FINE.scale < FINE.unlimited else WIDE


def units_of_paid_time(scenario: Scenario) -> Units:
    return WITH_BREAKS if any(kind.driver_break for kind in scenario.vehicle_types) else COARSE


def hourly_rates(scenario: Scenario) -> list[float]:
    """The prices of working, waiting and lateness that are not 0."""
    rates = [scenario.rates(kind) for kind in scenario.vehicle_types]
    hourly = [rate for r in rates for rate in (r.per_working_hour, r.per_waiting_hour)]
    if scenario.settings.max_late_min:
        hourly.append(60 * scenario.settings.cost_per_late_min)
    return [rate for rate in hourly if rate]


def cost_scale(scenario: Scenario) -> float:
    """Large enough that the smallest rate of time is still a whole number for each unit."""
    per_unit = min(max([1, *(1200 / rate for rate in hourly_rates(scenario))]), 1000)
    return units_of_paid_time(scenario).scale * per_unit
