"""A summary of consecutive stops, which merges with another in constant time.

The times follow Vidal et al. (2013). They are exact for one window per stop and no break. Otherwise
they are relaxed: several windows become one that spans them, lateness is free, there is no break,
and traffic is at its lightest. The schedule package then gives the exact times.
"""

from typing import NamedTuple

from ...jit import inline
from .layout import EPSILON, UNLIMITED, Row


class Segment(NamedTuple):
    km: float
    driving: float
    busy: float  # minutes of driving, parking, service and turnaround
    duration: float  # the minimum, including waiting
    earliest: float  # the first start that needs no more waiting than that
    latest: float  # the last start that keeps every window
    time_warp: float  # by how much windows are missed, however early it starts


@inline
def larger(first: float, second: float) -> float:
    """The maximum, in one instruction. `max` takes several, because it handles NaN."""
    return first if first > second else second


@inline
def smaller(first: float, second: float) -> float:
    return first if first < second else second


@inline
def service_window(opens: float, closes: float, minutes: float) -> Segment:
    """The segment for an activity that starts within a time window and takes some minutes."""
    return Segment(0.0, 0.0, minutes, minutes, opens, closes, larger(opens - closes, 0.0))


@inline
def drive(km: float, minutes: float, parking: float) -> Segment:
    return Segment(km, minutes, minutes + parking, minutes + parking, -UNLIMITED, UNLIMITED, 0.0)


@inline
def merge(first: Segment, second: Segment) -> Segment:
    """One segment followed by another. The times have no meaning once there is time warp."""
    earliest, latest = second.earliest - first.duration, second.latest - first.duration
    waiting = larger(earliest - first.latest, 0.0)
    return Segment(
        first.km + second.km,
        first.driving + second.driving,
        first.busy + second.busy,
        first.duration + waiting + second.duration,
        smaller(larger(earliest, first.earliest), first.latest),
        smaller(latest, first.latest),
        first.time_warp + second.time_warp + larger(first.earliest - latest, 0.0),
    )


@inline
def is_on_time(segment: Segment) -> bool:
    return segment.time_warp <= EPSILON and segment.busy < UNLIMITED


@inline
def read(record: Row) -> Segment:
    """Reads a stored segment. Only segments that are on time are ever read."""
    return Segment(
        record.km, record.driving, record.busy, record.duration, record.earliest, record.latest, 0.0
    )


@inline
def write(record: Row, segment: Segment) -> None:
    record.km = segment.km
    record.driving = segment.driving
    record.busy = segment.busy
    record.duration = segment.duration
    record.earliest = segment.earliest
    record.latest = segment.latest
