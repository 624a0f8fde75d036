"""Where and when a vehicle starts, reloads and ends its route."""

from dataclasses import dataclass
from math import inf, isinf
from typing import Self

from .base import Place
from .fleet import Depot, VehicleType


@dataclass(frozen=True, kw_only=True)
class Vehicle:
    """Any vehicle of a type, based at one depot. Times are infinite where there is no limit."""

    kind: VehicleType
    depot: Depot
    start: Place
    end: Place | None
    """None if the route ends at its last stop."""
    free_from: float
    """The earliest departure from `start`."""
    leave_by: float
    finish_by: float
    is_loaded: bool
    """It has the goods of its first trip on board at `start`."""

    @classmethod
    def of(cls, kind: VehicleType, depot: Depot) -> Self:
        closes = inf if depot.closes is None else depot.closes
        shift_end = inf if kind.shift_end is None else kind.shift_end
        end = kind.end_place or (depot if kind.returns else None)
        return cls(
            kind=kind,
            depot=depot,
            start=kind.start_place or depot,
            end=end,
            free_from=kind.shift_start if kind.start else max(kind.shift_start, depot.opens),
            leave_by=inf if kind.start else closes,
            finish_by=min(shift_end, closes) if end is depot else shift_end,
            is_loaded=kind.preloaded or not kind.start,
        )

    @property
    def turnaround_min(self) -> float:
        """The duration of a depot stop in the middle of a route."""
        rate, capacity = self.depot.unload_rate, self.kind.holds()
        return self.depot.turnaround_min + (capacity / rate if rate and not isinf(capacity) else 0)
