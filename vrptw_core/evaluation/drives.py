"""One leg's driving time, calculated forward from a departure or backward from an arrival."""

from dataclasses import dataclass
from math import isinf, log

from ..model import DelayFormula, SpeedProfile, Traffic
from ..model.clock import DAY
from ..model.traffic import STEEPEST_FALL

_JUST_BEFORE = 1e-7


@dataclass(frozen=True, slots=True)
class Drive:
    """A leg that takes the same time whenever it starts."""

    free_flow: float
    constant_delay: float = 0

    def arrival(self, departure: float) -> float:
        return departure + self.free_flow + self.constant_delay

    def leave_by(self, arrival: float) -> float:
        return arrival - self.free_flow - self.constant_delay

    @property
    def longest(self) -> float:
        """The longest driving time over all departures."""
        return self.free_flow + self.constant_delay

    def breakpoints(self) -> list[float]:
        """The times of day between which the driving time is linear in the departure time."""
        return []


@dataclass(frozen=True, slots=True)
class _DelayedDrive(Drive):
    """A leg whose delay is linear in the time of day, and never below zero."""

    at_midnight: float = 0
    slope: float = 0

    def delay(self, time_of_day: float) -> float:
        return max(0, self.at_midnight + self.slope * time_of_day)

    def arrival(self, departure: float) -> float:
        day, time_of_day = divmod(departure, DAY)
        # The formula restarts at midnight, but leaving later must never mean arriving earlier.
        queue = self.delay(DAY) - time_of_day if day > 0 else 0
        return departure + self.free_flow + max(self.delay(time_of_day), queue)

    def leave_by(self, arrival: float) -> float:
        if isinf(arrival):
            return arrival
        undelayed = arrival - self.free_flow
        midnight = max(0, undelayed // DAY * DAY)
        while True:
            left = undelayed - midnight
            time_of_day = min(left, (left - self.at_midnight) / (1 + self.slope))
            if midnight == 0 or (time_of_day >= 0 and left + _JUST_BEFORE >= self.delay(DAY)):
                return midnight + min(time_of_day, DAY - _JUST_BEFORE)
            midnight -= DAY

    @property
    def longest(self) -> float:
        return self.free_flow + max(self.delay(0), self.delay(DAY))

    def breakpoints(self) -> list[float]:
        queue = self.delay(DAY)
        no_delay = -self.at_midnight / self.slope if self.slope else 0
        times = (0, no_delay, queue, (queue - self.at_midnight) / (1 + self.slope))
        return [time for time in times if 0 <= time < DAY]


@dataclass(frozen=True, slots=True)
class _HourlySpeedDrive(Drive):
    """A leg whose speed changes on the hour (Ichoua, Gendreau and Potvin, 2003)."""

    speeds: tuple[float, ...] = ()

    def arrival(self, departure: float) -> float:
        days, left = divmod(self.free_flow, 60 * sum(self.speeds))
        now = departure + days * DAY
        hour = int(now // 60)
        while (covered := ((hour + 1) * 60 - now) * self.speeds[hour % 24]) < left:
            hour += 1
            now, left = hour * 60, left - covered
        return now + left / self.speeds[hour % 24]

    def leave_by(self, arrival: float) -> float:
        if isinf(arrival):
            return arrival
        days, left = divmod(self.free_flow, 60 * sum(self.speeds))
        now = arrival - days * DAY
        hour = int(now // 60)
        while (covered := (now - hour * 60) * self.speeds[hour % 24]) < left:
            now, left = hour * 60, left - covered
            hour -= 1
        return now - left / self.speeds[hour % 24]

    @property
    def longest(self) -> float:
        return self.free_flow / min(self.speeds)

    def breakpoints(self) -> list[float]:
        changes = [60.0 * hour for hour in range(24) if self.speeds[hour] != self.speeds[hour - 1]]
        return [0, *changes, *(self.leave_by(change) % DAY for change in changes)]


def drive(traffic: Traffic | None, *, km: float, minutes: float, speed_factor: float = 1) -> Drive:
    """`minutes` comes from a problem's matrix.

    It includes a worst-case delay, but not one that depends on the time of day.
    """
    minutes /= speed_factor
    if isinstance(traffic, SpeedProfile) and minutes > 0:
        if traffic.worst_case:
            free_flow = minutes * min(traffic.speeds)
            return Drive(free_flow, minutes - free_flow)
        return _HourlySpeedDrive(minutes, speeds=traffic.speeds)
    if isinstance(traffic, DelayFormula) and km > 0:
        at_midnight = traffic.ln_km * log(km) + traffic.km2 * km**2
        slope = traffic.t + traffic.t_km * km
        if traffic.worst_case:
            timed = _DelayedDrive(0, at_midnight=at_midnight, slope=max(slope, STEEPEST_FALL))
            worst = max(timed.delay(traffic.fitted_from), timed.delay(traffic.fitted_until))
            return Drive(minutes - worst / speed_factor, worst / speed_factor)
        return _DelayedDrive(
            minutes,
            at_midnight=at_midnight / speed_factor,
            slope=max(slope / speed_factor, STEEPEST_FALL),
        )
    return Drive(minutes)
