"""Driving times that depend on the departure. The matrix then holds each leg's least time."""

import math

from ...jit import inline, kernel
from .layout import DELAY_FORMULA, FOREVER, Row

_DAY = 1440
_JUST_BEFORE = 1e-7


@inline
def _delay(leg: Row, time_of_day: float) -> float:
    return float(max(leg.at_midnight + leg.slope * time_of_day, 0.0))


@kernel
def describe(traffic: Row, leg: Row, km: float, least_minutes: float) -> None:
    """Fills in what `arrival` and `leave_by` need to know about a leg."""
    leg.free_flow, leg.at_midnight, leg.slope = least_minutes * traffic.top_speed, 0.0, 0.0
    if traffic.model == DELAY_FORMULA and 0 < km < FOREVER:
        leg.at_midnight = traffic.ln_km * math.log(km) + traffic.km2 * km * km
        leg.slope = max(traffic.t + traffic.t_km * km, traffic.steepest_fall)
        leg.free_flow -= min(_delay(leg, traffic.first_time), _delay(leg, traffic.last_time))


@kernel
def arrival(traffic: Row, leg: Row, now: float) -> float:
    if now + leg.free_flow >= FOREVER:
        return 2 * FOREVER
    if traffic.model == DELAY_FORMULA:
        time_of_day = now - math.floor(now / _DAY) * _DAY
        queue = _delay(leg, _DAY) - time_of_day if now >= _DAY else 0.0
        return float(now + leg.free_flow + max(_delay(leg, time_of_day), queue))
    left, hour = leg.free_flow, int(now / 60)
    while True:
        speed = traffic.speeds[hour % 24]
        hour += 1
        if (hour * 60 - now) * speed >= left:
            return float(now + left / speed)
        left -= (hour * 60 - now) * speed
        now = hour * 60.0


@kernel
def leave_by(traffic: Row, leg: Row, deadline: float) -> float:
    """The last departure that arrives by a deadline."""
    if deadline > FOREVER / 2:
        return deadline
    if traffic.model == DELAY_FORMULA:
        midnight = max(math.floor((deadline - leg.free_flow) / _DAY) * _DAY, 0.0)
        while True:
            left = deadline - leg.free_flow - midnight
            time_of_day = min(left, (left - leg.at_midnight) / (1 + leg.slope))
            if midnight == 0 or (time_of_day >= 0 and left + _JUST_BEFORE >= _delay(leg, _DAY)):
                return float(midnight + min(time_of_day, _DAY - _JUST_BEFORE))
            midnight -= _DAY
    left, hour = leg.free_flow, math.floor(deadline / 60)
    while True:
        speed = traffic.speeds[hour % 24]
        if (deadline - hour * 60) * speed >= left:
            return float(deadline - left / speed)
        left -= (deadline - hour * 60) * speed
        deadline, hour = hour * 60.0, hour - 1
