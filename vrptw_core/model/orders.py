"""Orders, with their quantities, time windows and requirements."""

import datetime
from typing import Annotated, Self

from pydantic import Field, model_validator

from .base import Amount, Count, Place, Positive, Quantities, Site
from .clock import format_clock

Window = tuple[Amount, Amount | None]
Windows = tuple[Window, ...]

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
CLOSED: Windows = ((0, 0),)
"""The windows on a day when the customer is closed: they end as the day begins."""


def check_windows(windows: Windows) -> None:
    for start, end in windows:
        if end is not None and end < start:
            raise ValueError(
                f"a window closes at {format_clock(end)}, before it opens at {format_clock(start)}"
            )


class Origin(Site):
    """Where an order's goods are collected, if not at the depot."""

    windows: Windows = ()
    service_min: Amount = 0

    @model_validator(mode="after")
    def _windows_make_sense(self) -> Self:
        check_windows(self.windows)
        return self


class Order(Place):
    """A place to deliver to or collect from, once or several times."""

    notes: str = ""
    phone: str = ""
    demand: Quantities = ()
    pickup: Quantities = ()
    origin: Origin | None = None
    max_ride_min: Positive | None = None
    """The longest time from leaving the origin to the start of the delivery."""
    splittable: bool = False
    skip_cost: Amount | None = None
    """If given, the order is optional, and leaving it out adds this to the objective."""
    service_min: Amount = 0
    parking_min: Amount = 0
    """Spent before the service, unless the previous stop was at the same coordinates."""
    windows: Windows = ()
    """[start, end] pairs. No windows means any time; an end of None means no deadline."""
    weekly_hours: tuple[Windows | None, ...] = ()
    """The windows from Monday to Sunday, or None where closed. `on` selects one day."""
    priority: Annotated[int, Field(ge=-(10**9), le=10**9)] = 0
    skills: tuple[str, ...] = ()
    max_vehicle_capacity: Positive | None = None
    allowed_vehicles: tuple[str, ...] = ()
    """Vehicle types ("van") or single vehicles ("van-2"). Empty allows all."""
    preferred_vehicle: str = ""
    """A vehicle, by its id or its name, or a vehicle type."""
    region: str = ""
    release: Amount = 0
    visits: Annotated[int, Field(ge=0)] = 1
    pinned_windows: tuple[Count, ...] = ()
    """Windows, counted from 1, in which a visit must fall."""
    date: datetime.date | None = None
    """The day of delivery, for the order book."""
    placed: datetime.datetime | None = None
    """When the order was placed. Of otherwise equal orders, the latest is postponed first."""
    extra: dict[str, str] = Field(default_factory=dict)
    """Columns that the planner does not use. They are copied to the exports."""

    @model_validator(mode="after")
    def _windows_make_sense(self) -> Self:
        check_windows(self.windows)
        if self.max_ride_min is not None and self.origin is None:
            raise ValueError("max_ride_min counts from an origin; give one, or remove the limit")
        if len(self.weekly_hours) not in (0, len(WEEKDAYS)):
            raise ValueError("weekly_hours needs an entry for each day, from Monday to Sunday")
        count = len(self.windows)
        if self.visits > 1 and (count < self.visits or count % self.visits):
            raise ValueError(
                f"{self.visits} visits cannot be spread evenly over {count} windows; "
                "make the number of windows a multiple of the number of visits"
            )
        starts = [start for start, _ in self.windows]
        if self.visits > 1 and starts != sorted(starts):
            raise ValueError("list the windows of repeat visits in order of time")
        if self.pinned_windows and not self.patterns:
            pins = " and ".join(map(str, self.pinned_windows))
            raise ValueError(
                f"evenly spaced visits ({self.visits} in {count} windows) cannot use window "
                f"{pins}; change the pinned windows or the number of visits"
            )
        return self

    def on(self, date: datetime.date) -> Self:
        """A copy with the windows of that weekday, if the order has weekly hours."""
        if not self.weekly_hours:
            return self
        windows = self.weekly_hours[date.weekday()]
        return self.replace(windows=CLOSED if windows is None else windows)

    @property
    def origin_place(self) -> Origin | None:
        return self.origin and self.origin.known_as(f"{self.id} (origin)", "")

    @property
    def is_closed(self) -> bool:
        return bool(self.weekly_hours) and self.windows == CLOSED

    @property
    def patterns(self) -> list[tuple[int, ...]]:
        """Each set of windows, counted from 1, that the visits may use."""
        if not self.visits:
            return []
        count = len(self.windows)
        step = count // self.visits
        spaced = (tuple(range(first, count + 1, step)) for first in range(1, step + 1))
        return [pattern for pattern in spaced if set(self.pinned_windows) <= set(pattern)]

    @property
    def size(self) -> float:
        """The quantity that one visit delivers plus what it picks up, in the first dimension."""
        return amount(self.demand, 0) + amount(self.pickup, 0)


def amount(quantities: tuple[float, ...], dimension: int) -> float:
    """Quantities may leave out their last dimensions, which are then 0."""
    return quantities[dimension] if dimension < len(quantities) else 0
