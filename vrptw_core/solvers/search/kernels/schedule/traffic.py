"""Driving times that depend on the departure. The matrix then holds each leg's minimum time."""

import math
from typing import NamedTuple

from ....jit import inline, kernel
from ..layout import DELAY_FORMULA, UNLIMITED, Row

DAY = 1440


class Arrival(NamedTuple):
    time: float
    slope: float  # how much later, for each minute by which the leg starts later
    until: float  # the start up to which that holds


@inline
def _delay(leg: Row, time_of_day: float) -> float:
    return float(max(leg.at_midnight + leg.slope * time_of_day, 0.0))


@kernel
def describe(traffic: Row, leg: Row, km: float, least_minutes: float, drive_factor: float) -> None:
    """Fills in what `arrival` and `leave_by` need to know about a leg."""
    leg.free_flow = least_minutes * traffic.top_speed
    leg.at_midnight = leg.slope = 0.0
    if traffic.model == DELAY_FORMULA and 0 < km < UNLIMITED:
        slope = traffic.t + traffic.t_km * km
        leg.at_midnight = traffic.ln_km * math.log(km) + traffic.km2 * km * km
        leg.slope = max(slope, traffic.steepest_fall)
        leg.free_flow -= min(_delay(leg, traffic.first_time), _delay(leg, traffic.last_time))
        leg.at_midnight *= drive_factor
        leg.slope = max(slope * drive_factor, traffic.steepest_fall)
    leg.free_flow *= drive_factor


@inline
def _delayed(leg: Row, now: float) -> Arrival:
    midnight = math.floor(now / DAY) * DAY
    time_of_day = now - midnight
    delay, until = _delay(leg, time_of_day), float(DAY)
    slope = leg.slope if delay > 0 else 0.0
    if leg.slope and time_of_day < -leg.at_midnight / leg.slope:
        until = min(until, -leg.at_midnight / leg.slope)
    # The formula restarts at midnight, but a later departure must not arrive before one just before
    # midnight.
    queue = _delay(leg, DAY) - time_of_day if now >= DAY else 0.0
    if queue > delay:
        until = min(until, time_of_day + (queue - delay) / (1 + slope))
        delay, slope = queue, -1.0
    return Arrival(now + leg.free_flow + delay, 1 + slope, midnight + until)


@kernel
def arrival(traffic: Row, leg: Row, now: float) -> Arrival:
    if traffic.model == DELAY_FORMULA:
        return _delayed(leg, now)
    left, time, hour = leg.free_flow, now, int(now / 60)
    first_speed, first_change = traffic.speeds[hour % 24], (hour + 1) * 60.0
    while True:
        speed = traffic.speeds[hour % 24]
        hour += 1
        if (hour * 60 - time) * speed > left:
            time += left / speed
            slope = first_speed / speed
            return Arrival(time, slope, min(first_change, now + (hour * 60 - time) / slope))
        left -= (hour * 60 - time) * speed
        time = hour * 60.0


@kernel
def leave_by(traffic: Row, leg: Row, deadline: float) -> float:
    """Under a speed profile, the last departure that arrives by a deadline."""
    if deadline > UNLIMITED / 2:
        return deadline
    left, hour = leg.free_flow, math.floor(deadline / 60)
    while True:
        speed = traffic.speeds[hour % 24]
        if (deadline - hour * 60) * speed >= left:
            return float(deadline - left / speed)
        left -= (deadline - hour * 60) * speed
        deadline, hour = hour * 60.0, hour - 1
