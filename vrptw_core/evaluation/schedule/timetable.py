"""The input (Timetable) and the result (Schedule) of scheduling a route."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import inf
from typing import NamedTuple

from ...model import Break, Costs, DrivingBreak
from ...model.orders import Window
from ...model.tasks import ANY_TIME
from ..drives import Drive

# Sums of decimal minutes are inexact, and arriving exactly at a limit counts as on time.
TOLERANCE = 1e-6


@dataclass(kw_only=True, slots=True)
class Call:
    """The drive to a place, and the stay there."""

    drive: Drive
    parking: float = 0
    service: float = 0
    windows: Sequence[Window] = ANY_TIME
    finish_inside: bool = False
    max_late: float = 0
    margin: float = 0
    release: float = 0
    """The vehicle cannot leave before this."""
    leave_by: float = inf

    def deadline(self, window: Window) -> float:
        """The last start that is not late."""
        return inf if window[1] is None else window[1] - self.service * self.finish_inside

    def target(self, window: Window) -> float:
        """The last start that uses none of the margin."""
        deadline = self.deadline(window)
        return min(deadline, max(window[0], deadline - self.margin)) if self.margin else deadline


class Ride(NamedTuple):
    """A limit on the time between two calls, which are given by their positions."""

    collection: int
    delivery: int
    limit: float


@dataclass(frozen=True, kw_only=True)
class Timetable:
    """The calls of a route with their limits and cost rates. The last call ends the route."""

    calls: Sequence[Call]
    earliest: float
    latest: float
    """The route's departure lies between `earliest` and `latest`."""
    rides: Sequence[Ride]
    lunch: Break | None
    driving_break: DrivingBreak | None
    max_working: float
    overtime_after: float
    rates: Costs
    cost_per_late_min: float
    driven_min: float = 0
    """The driving time since the last rest. If it is not 0, the departure must be fixed."""

    @cached_property
    def has_timed_traffic(self) -> bool:
        return any(type(call.drive) is not Drive for call in self.calls)

    @cached_property
    def driving_limit(self) -> DrivingBreak | None:
        """The driving break, unless the route is too short ever to need one."""
        limit = self.driving_break
        if limit and sum(call.drive.longest for call in self.calls) > limit.after_min + TOLERANCE:
            return limit
        return None

    @property
    def cost_per_working_min(self) -> float:
        """Includes the waiting rate, which is subtracted for each minute of driving or break."""
        return (self.rates.per_working_hour + self.rates.per_waiting_hour) / 60


class Rest(NamedTuple):
    """The driver's break, or a driving break."""

    start: float
    minutes: float
    is_lunch: bool

    @property
    def end(self) -> float:
        return self.start + self.minutes


@dataclass(kw_only=True, slots=True)
class Timing:
    """The times at one call, and on the way to it."""

    driving: float
    arrival: float
    start: float
    departure: float
    waiting: float
    window: Window
    late: float
    margin_used: float
    rests: Sequence[Rest] = ()


@dataclass(frozen=True, kw_only=True)
class Schedule:
    """The times of a whole route."""

    departure: float
    timings: Sequence[Timing]

    @property
    def end(self) -> float:
        return self.timings[-1].departure

    @property
    def working_min(self) -> float:
        return self.end - self.departure

    @property
    def rests(self) -> list[Rest]:
        return [rest for timing in self.timings for rest in timing.rests]

    def ride_min(self, ride: Ride) -> float:
        return self.timings[ride.delivery].start - self.timings[ride.collection].departure


def excess_over(value: float, limit: float) -> float:
    """The amount by which a value exceeds a limit, or 0 if that is within the tolerance."""
    return value - limit if value > limit + TOLERANCE else 0
