"""One leg's driving time, forward from a departure and back from an arrival."""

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


@dataclass(frozen=True, slots=True)
class _Delayed(Drive):
    """The delay is a straight line in the time of day, and never below zero."""

    at_midnight: float = 0
    slope: float = 0

    def delay(self, time_of_day: float) -> float:
        return max(0, self.at_midnight + self.slope * time_of_day)

    def arrival(self, departure: float) -> float:
        day, time_of_day = divmod(departure, DAY)
        # Nobody overtakes those who left just before midnight, when the formula starts anew.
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


@dataclass(frozen=True, slots=True)
class _Paced(Drive):
    """The speed changes on the hour (Ichoua, Gendreau and Potvin, 2003)."""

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


def drive(traffic: Traffic | None, *, km: float, minutes: float) -> Drive:
    """`minutes` is from a problem's matrix, which includes a worst-case delay but no timed one."""
    if isinstance(traffic, SpeedProfile):
        if traffic.worst_case:
            free_flow = minutes * min(traffic.speeds)
            return Drive(free_flow, minutes - free_flow)
        return _Paced(minutes, speeds=traffic.speeds)
    if isinstance(traffic, DelayFormula) and km > 0:
        timed = _Delayed(
            minutes,
            at_midnight=traffic.ln_km * log(km) + traffic.km2 * km**2,
            slope=max(traffic.t + traffic.t_km * km, STEEPEST_FALL),
        )
        if not traffic.worst_case:
            return timed
        worst = max(timed.delay(traffic.fitted_from), timed.delay(traffic.fitted_until))
        return Drive(minutes - worst, worst)
    return Drive(minutes)
