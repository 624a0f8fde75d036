"""A route's day, cut into what the vehicle is doing."""

from collections.abc import Iterator
from dataclasses import dataclass

from ..model import RoutePlan


@dataclass(frozen=True, slots=True)
class Span:
    activity: str
    start: float
    end: float
    stop: int
    """Its place in the route's stops."""


def spans(route: RoutePlan) -> Iterator[Span]:
    now, rest = route.stops[0].departure, None
    for at, stop in enumerate(route.stops[1:], start=1):
        if stop.kind == "break":
            rest = stop
            yield Span("Break", stop.start, stop.departure, at)
            continue
        delay = max(stop.delay_min, 0)
        for activity, minutes in (("Driving", stop.driving_min - delay), ("Traffic delay", delay)):
            if rest and now + minutes > rest.start:  # the break interrupts the drive
                yield Span(activity, now, rest.start, at)
                now, minutes, rest = rest.departure, minutes - max(rest.start - now, 0), None
            yield Span(activity, now, now + minutes, at)
            now += minutes
        if rest:
            yield Span("Waiting", now, rest.start, at)
            now, rest = rest.departure, None
        yield Span("Waiting", now, stop.start, at)
        if stop.kind == "order":
            yield Span("Service", stop.start, stop.departure, at)
            yield Span("Late", stop.start - stop.late_min, stop.start, at)
        else:
            ready = max(stop.start, stop.departure - stop.waiting_min)
            yield Span("Turnaround", stop.start, ready, at)
            yield Span("Waiting", ready, stop.departure, at)
        now = stop.departure
