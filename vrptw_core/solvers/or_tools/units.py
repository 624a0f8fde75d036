"""OR-Tools uses integers, so times, distances, loads and costs are scaled."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...model import Scenario

# Half of the evaluator's tolerance. The other half is left for rounding.
_TOLERANCE = 5e-7
_NOISE = 1e-6


@dataclass(frozen=True, kw_only=True)
class Units:
    """Amounts used are rounded down and limits up, so that three thirds fit into one."""

    scale: int
    unlimited: int

    def used(self, value: ArrayLike) -> NDArray[np.int64]:
        return np.floor(self._scaled(value) + _NOISE).astype(np.int64)

    def lower_bound(self, value: float) -> int:
        return int(self.used(value))

    def upper_bound(self, limit: float | None) -> int:
        if limit is None or limit * self.scale >= self.unlimited:
            return self.unlimited
        return math.ceil((limit + _TOLERANCE) * self.scale)

    def _scaled(self, value: ArrayLike) -> Any:
        return np.minimum(np.multiply(value, float(self.scale)), 2.0 * self.unlimited)


@dataclass(frozen=True, kw_only=True)
class ConservativeUnits(Units):
    """Amounts used are rounded up and limits down, so that plans are feasible at any scale."""

    def used(self, value: ArrayLike) -> NDArray[np.int64]:
        return np.ceil(self._scaled(value) - _NOISE).astype(np.int64)

    def upper_bound(self, limit: float | None) -> int:
        if limit is None:
            return self.unlimited
        return min(math.floor(self._scaled(limit) + _NOISE), self.unlimited)


FINE = Units(scale=10**9, unlimited=10**15)
"""For limits. The rounding errors of hundreds of stops stay within the evaluator's tolerance."""
WIDE = ConservativeUnits(scale=1000, unlimited=10**15)
"""For limits too large for fine units. With larger numbers, OR-Tools' heuristics do worse."""
COARSE = Units(scale=1000, unlimited=10**13)
"""For time that has a cost. An integer cost per fine unit would overflow."""
WITH_BREAKS = ConservativeUnits(scale=25_200, unlimited=10**13)
"""OR-Tools cannot place breaks in fine units.

These units are exact for seconds, hundredths of a minute, and the fractions 1/2 to 1/10.
"""


def units_up_to(largest: float) -> Units:
    return FINE if largest * FINE.scale < FINE.unlimited else WIDE


def units_of_paid_time(scenario: Scenario) -> Units:
    return WITH_BREAKS if any(kind.driver_break for kind in scenario.vehicle_types) else COARSE


def hourly_rates(scenario: Scenario) -> list[float]:
    """The hourly rates for working, waiting and lateness that are not 0."""
    rates = [scenario.rates(kind) for kind in scenario.vehicle_types]
    hourly = [rate for r in rates for rate in (r.per_working_hour, r.per_waiting_hour)]
    if scenario.settings.max_late_min:
        hourly.append(60 * scenario.settings.cost_per_late_min)
    return [rate for rate in hourly if rate]


def cost_scale(scenario: Scenario) -> float:
    """A scale for costs at which even the smallest rate is a whole number per unit of time."""
    per_unit = min(max([1, *(1200 / rate for rate in hourly_rates(scenario))]), 1000)
    return units_of_paid_time(scenario).scale * per_unit
