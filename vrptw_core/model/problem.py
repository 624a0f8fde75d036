"""A scenario as locations, tasks and vehicles: what solvers and the evaluator work on."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .base import InputError, Place
from .clock import DAY
from .fleet import Depot, VehicleType
from .orders import Order
from .progress import VehicleProgress
from .road_profile import RoadProfile
from .routes import Visit
from .scenario import Scenario
from .tasks import Task
from .vehicles import Vehicle

_ROWS_AT_ONCE = 256


def require_a_depot(scenario: Scenario) -> None:
    if not scenario.depots:
        raise InputError(
            "There is no depot. Add a row whose type is 'depot', or give --depot LAT,LON."
        )


class TravelMatrices(NamedTuple):
    km: NDArray[np.float64]
    minutes: NDArray[np.float64]


@dataclass(frozen=True, kw_only=True, eq=False)
class Problem:
    """Rows are origins, in the order of `scenario.places`. Infinity means there is no way."""

    scenario: Scenario
    km: NDArray[np.float64]
    minutes: NDArray[np.float64]
    """Includes the delay of worst-case traffic. Timed traffic comes on top, leg by leg."""
    stranded: Mapping[str, str] = field(default_factory=dict)
    """Why there is no road to some orders, as the rest of a sentence that starts with the id."""
    by_profile: Mapping[RoadProfile, TravelMatrices] = field(default_factory=dict)
    """Only where vehicle types use different roads. `km` and `minutes` are then the least of
    these, which is good for telling what is near, but is not what any one vehicle drives."""

    def __post_init__(self) -> None:
        require_a_depot(self.scenario)
        size = len(self.scenario.places)
        for name in ("km", "minutes"):
            matrix = np.ascontiguousarray(getattr(self, name), dtype=np.float64)
            if matrix.shape != (size, size) or not matrix.min() >= 0:
                raise InputError(f"{name} must be a {size} by {size} matrix with no value below 0.")
            object.__setattr__(self, name, matrix)

    def matrices_of(self, kind: VehicleType) -> TravelMatrices:
        if self.by_profile:
            return self.by_profile[self.scenario.road_profile_of(kind)]
        return TravelMatrices(self.km, self.minutes)

    @cached_property
    def places(self) -> dict[str, Place]:
        return {place.id: place for place in self.scenario.places}

    @cached_property
    def index(self) -> dict[str, int]:
        """The matrix row of each place."""
        return {place.id: row for row, place in enumerate(self.scenario.places)}

    @cached_property
    def locations(self) -> dict[str, int]:
        """Like `index`, but places at the same coordinates share a row if they travel alike."""
        firsts: dict[object, int] = {}
        spots = (place.spot for place in self.scenario.places)
        rows = np.array([firsts.setdefault(spot, row) for row, spot in enumerate(spots)])
        twins = np.flatnonzero(rows != np.arange(len(rows)))
        differs = np.zeros(len(twins), bool)
        matrices = [self.km] if self.minutes is self.km else [self.km, self.minutes]
        matrices += [matrix for pair in self.by_profile.values() for matrix in pair]
        for matrix in matrices:
            for first in range(0, len(rows) if len(twins) else 0, _ROWS_AT_ONCE):
                block = slice(first, first + _ROWS_AT_ONCE)
                differs |= (matrix[block, twins] != matrix[block, rows[twins]]).any(axis=0)
                differs |= (matrix[twins, block] != matrix[rows[twins], block]).any(axis=1)
        rows[twins[differs]] = twins[differs]
        return dict(zip(self.index, rows.tolist(), strict=True))

    def restated(self, scenario: Scenario, sources: Mapping[str, str]) -> "Problem":
        """Another scenario at these places. `sources` has the id here of each that it renamed."""
        rows = [self.index[sources.get(place.id, place.id)] for place in scenario.places]
        pairs = np.ix_(rows, rows)
        by_profile = {
            profile: TravelMatrices(km[pairs], minutes[pairs])
            for profile, (km, minutes) in self.by_profile.items()
        }
        km, minutes = self.km[pairs], self.minutes[pairs]
        return Problem(scenario=scenario, km=km, minutes=minutes, by_profile=by_profile)

    def task(self, visit: Visit) -> Task:
        """The visit must name an order, and a window and an origin only if the order has them."""
        return Task.of(self.scenario, self.orders[visit.order], visit)

    def vehicle(self, kind: VehicleType, depot: Depot) -> Vehicle:
        return Vehicle.of(kind, depot)

    @cached_property
    def orders(self) -> dict[str, Order]:
        return {order.id: order for order in self.scenario.orders}

    @cached_property
    def holders(self) -> dict[str, str]:
        """The vehicle that each held order is locked to."""
        return {order: lock.vehicle for lock in self.scenario.locks for order in lock.held}

    @cached_property
    def under_way(self) -> dict[str, VehicleProgress]:
        """The vehicles that have left."""
        progress = self.scenario.progress
        return {v.vehicle: v for v in (progress.vehicles if progress else ()) if v.stops}

    @cached_property
    def carriers(self) -> dict[Visit, str]:
        """The vehicle that has each delivery's goods on board."""
        return {v: name for name, state in self.under_way.items() for v in state.on_board}

    def is_on_board(self, visit: Visit, past: VehicleProgress) -> bool:
        return visit in self._on_board[past.vehicle]

    @cached_property
    def _on_board(self) -> dict[str, set[Visit]]:
        return {name: set(state.on_board) for name, state in self.under_way.items()}

    def needs_loading(self, visit: Visit) -> bool:
        """Whether it delivers goods from the depot. Where no order has a quantity, all do."""
        order = self.orders[visit.order]
        demand = (visit.demand or ()) if visit.is_part else order.demand
        return order.origin is None and (any(demand) or not self._has_quantities)

    @cached_property
    def _has_quantities(self) -> bool:
        return any(any(order.demand) or any(order.pickup) for order in self.scenario.orders)

    def open_days(self, depot: Depot) -> range:
        """The days, counted from 0, on which a depot's minimum intake applies."""
        first = int(depot.opens // DAY)
        end = self._last_window_time if depot.closes is None else depot.closes
        return range(first, max(first + 1, math.ceil(end / DAY)))

    @cached_property
    def _last_window_time(self) -> float:
        scenario = self.scenario
        windows = (window for order in scenario.orders for window in scenario.windows_of(order))
        return max((end or start for start, end in windows), default=0)
