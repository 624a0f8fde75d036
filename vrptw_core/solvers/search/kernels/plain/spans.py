"""The times of a run of stops, with time warp (Vidal et al., 2013), and with or without lunch."""

from typing import NamedTuple

from ....jit import inline
from ..layout import EPSILON, Row
from ..segments import larger, smaller


class Span(NamedTuple):
    duration: float  # the minimum, including waiting
    earliest: float  # the first start that needs no more waiting than that
    latest: float  # the last start that needs no more time warp
    time_warp: float  # minutes that it must travel back in time to keep every window


@inline
def service_window(node: Row) -> Span:
    return Span(node.service, node.opens, node.closes, 0.0)


@inline
def merge(first: Span, drive: float, second: Span) -> Span:
    offset = first.duration - first.time_warp + drive
    earliest, latest = second.earliest - offset, second.latest - offset
    return Span(
        first.duration + drive + larger(earliest - first.latest, 0.0) + second.duration,
        smaller(larger(earliest, first.earliest), first.latest),
        larger(smaller(latest, first.latest), first.earliest),
        first.time_warp + second.time_warp + larger(first.earliest - latest, 0.0),
    )


@inline
def merge_over_lunch(first: Span, drive: float, second: Span, vehicle: Row) -> Span:
    """Lunch is taken anywhere on the drive between the two."""
    leg = Span(
        drive + vehicle.lunch_minutes, vehicle.lunch_earliest - drive, vehicle.lunch_latest, 0.0
    )
    return merge(merge(first, 0.0, leg), 0.0, second)


@inline
def either(one: Span, other: Span, is_head: bool) -> Span:
    """Combines two spans for the same stops, with lunch in different places.

    If one span cannot represent both, it returns the one that leaves the rest of the route more
    time.
    """
    if abs(one.time_warp - other.time_warp) > EPSILON:
        return one if one.time_warp < other.time_warp else other
    longer = one.duration - other.duration
    if abs(longer) <= EPSILON and one.earliest <= other.latest and other.earliest <= one.latest:
        earliest, latest = smaller(one.earliest, other.earliest), larger(one.latest, other.latest)
        return Span(one.duration, earliest, latest, one.time_warp)
    tighter = one.earliest - other.earliest + longer if is_head else other.latest - one.latest
    return one if (tighter if abs(tighter) > EPSILON else longer) <= 0 else other


@inline
def read(record: Row) -> Span:
    return Span(record.duration, record.earliest, record.latest, record.time_warp)


@inline
def write(record: Row, span: Span) -> None:
    record.duration = span.duration
    record.earliest = span.earliest
    record.latest = span.latest
    record.time_warp = span.time_warp
