"""A scenario with its travel matrices: what solvers and the evaluator work on."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from .base import InputError
from .clock import DAY
from .fleet import Depot
from .orders import Order
from .scenario import Scenario


@dataclass(frozen=True, kw_only=True, eq=False)
class Problem:
    """Rows are origins, in the order of `scenario.places`. Infinity means there is no way."""

    scenario: Scenario
    km: NDArray[np.float64]
    minutes: NDArray[np.float64]
    """Includes the delay of worst-case traffic. Timed traffic comes on top, leg by leg."""
    stranded: Mapping[str, str] = field(default_factory=dict)
    """Why there is no road to some orders, as the rest of a sentence that starts with the id."""

    def __post_init__(self) -> None:
        if not self.scenario.depots:
            raise InputError(
                "There is no depot. Add a row whose type is 'depot', or give --depot LAT,LON."
            )
        size = len(self.scenario.places)
        for name in ("km", "minutes"):
            matrix = np.ascontiguousarray(getattr(self, name), dtype=np.float64)
            if matrix.shape != (size, size) or not matrix.min() >= 0:
                raise InputError(f"{name} must be a {size} by {size} matrix with no value below 0.")
            object.__setattr__(self, name, matrix)

    @cached_property
    def index(self) -> dict[str, int]:
        """The matrix row of each order and depot."""
        return {place.id: row for row, place in enumerate(self.scenario.places)}

    @cached_property
    def orders(self) -> dict[str, Order]:
        return {order.id: order for order in self.scenario.orders}

    @cached_property
    def holders(self) -> dict[str, str]:
        """The vehicle that each held order is locked to."""
        return {order: lock.vehicle for lock in self.scenario.locks for order in lock.held}

    def open_days(self, depot: Depot) -> range:
        """The days, counted from 0, on which a depot's minimum intake applies."""
        first = int(depot.opens // DAY)
        end = self._last_window_time if depot.closes is None else depot.closes
        return range(first, max(first + 1, math.ceil(end / DAY)))

    @cached_property
    def _last_window_time(self) -> float:
        windows = (window for order in self.scenario.orders for window in order.windows)
        return max((end or start for start, end in windows), default=0)
