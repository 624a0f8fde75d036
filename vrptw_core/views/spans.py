"""Divides a route into time spans by activity."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass

from ..model import RoutePlan

_ROUNDING = 1e-7


@dataclass(frozen=True, slots=True)
class Span:
    activity: str
    start: float
    end: float
    stop: int
    """The index of its stop in the route."""


def spans(route: RoutePlan) -> Iterator[Span]:
    """Every minute belongs to one span, apart from "Late", which lies on top of others."""
    clock = _Clock(route)
    for at, stop in enumerate(route.stops[1:], start=1):
        if stop.kind == "break":
            yield Span("Break", stop.start, stop.departure, at)
            continue
        delay = max(stop.delay_min, 0)
        yield from clock.spend("Driving", stop.driving_min - delay, at)
        yield from clock.spend("Traffic delay", delay, at)
        yield from clock.spend("Parking", stop.parking_min, at)
        waits = list(clock.wait_until(stop.start, at))
        yield from waits
        if stop.is_task:
            activity = "Collection" if stop.kind == "collect" else "Service"
            yield Span(activity, stop.start, stop.departure, at)
            yield Span("Late", stop.start - stop.late_min, stop.start, at)
            clock.now = stop.departure
            continue
        still_to_wait = max(stop.waiting_min - sum(wait.end - wait.start for wait in waits), 0)
        here = (rest for rest in clock.breaks if rest.start < stop.departure - _ROUNDING)
        resting = sum(rest.departure - rest.start for rest in here)
        clock.now = max(stop.start, stop.departure - still_to_wait - resting)
        yield Span("Turnaround", stop.start, clock.now, at)
        yield from clock.wait_until(stop.departure, at)


class _Clock:
    """Advances through a route's day, skipping its breaks."""

    def __init__(self, route: RoutePlan) -> None:
        self.now = route.stops[0].departure
        self.breaks = deque(stop for stop in route.stops if stop.kind == "break")

    def spend(self, activity: str, minutes: float, at: int) -> Iterator[Span]:
        while self.breaks and self.breaks[0].start < self.now + minutes - _ROUNDING:
            rest = self.breaks.popleft()
            yield Span(activity, self.now, max(rest.start, self.now), at)
            minutes -= max(rest.start - self.now, 0)
            self.now = max(rest.departure, self.now)
        yield Span(activity, self.now, self.now + minutes, at)
        self.now += minutes

    def wait_until(self, time: float, at: int) -> Iterator[Span]:
        while self.breaks and self.breaks[0].start < time - _ROUNDING:
            rest = self.breaks.popleft()
            yield Span("Waiting", self.now, max(rest.start, self.now), at)
            self.now = max(rest.departure, self.now)
        yield Span("Waiting", self.now, max(time, self.now), at)
        self.now = max(time, self.now)
