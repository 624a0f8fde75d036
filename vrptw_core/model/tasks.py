"""Something done at a location: a visit, a collection, or a part of a split order."""

from dataclasses import dataclass
from math import inf
from typing import Self

from .base import Place
from .fleet import VehicleType
from .orders import Order, Windows
from .routes import Visit
from .scenario import Scenario

ANY_TIME: Windows = ((0, None),)


@dataclass(frozen=True, kw_only=True, slots=True)
class Task:
    """A visit with its place, windows and quantities looked up."""

    order: Order
    visit: Visit
    place: Place
    windows: Windows
    """The windows that it may use, earliest first."""
    demand: tuple[float, ...]
    """The quantity delivered here, or loaded here in a collection, for each load dimension."""
    pickup: tuple[float, ...]
    """The quantity picked up for the depot."""
    fixed_service_min: float
    parking_min: float

    @classmethod
    def of(cls, scenario: Scenario, order: Order, visit: Visit) -> Self:
        origin = order.origin_place if visit.kind == "collect" else None
        if origin:
            windows = origin.windows
        elif chosen := visit.window or next(iter(order.pinned_windows), None):
            windows = (order.windows[chosen - 1],)
        else:
            windows = scenario.windows_of(order)
        quantities = visit if visit.is_part else order
        zeros = (0.0,) * len(scenario.dimensions)
        return cls(
            order=order,
            visit=visit,
            place=origin or order,
            windows=tuple(sorted(windows, key=_opening_then_longest)) or ANY_TIME,
            demand=(*(quantities.demand or ()), *zeros)[: len(zeros)],
            pickup=zeros if origin else (*(quantities.pickup or ()), *zeros)[: len(zeros)],
            fixed_service_min=(origin or order).service_min,
            parking_min=0 if origin else scenario.parking_of(order),
        )

    @property
    def is_collection(self) -> bool:
        return self.visit.kind == "collect"

    @property
    def size(self) -> float:
        """The quantity delivered plus the quantity picked up, in the first dimension."""
        return self.demand[0] + self.pickup[0]

    @property
    def delivers_depot_goods(self) -> bool:
        return self.order.origin is None and any(self.demand)

    def service_min(self, kind: VehicleType) -> float:
        return self.fixed_service_min + self.size / (kind.pump_rate or inf)


def _opening_then_longest(window: tuple[float, float | None]) -> tuple[float, float]:
    return window[0], -inf if window[1] is None else -window[1]
