"""A summary of a run of stops, which merges with another in constant time.

The times follow Vidal et al. (2013). They are exact for one window per stop and no break. Otherwise
they are relaxed: several windows become their hull, lateness is free, there is no break, and
traffic is at its lightest. The schedule package then gives the exact times.
"""

from typing import NamedTuple

from ...jit import inline
from .layout import EPSILON, FOREVER, Row


class Segment(NamedTuple):
    km: float
    driving: float
    busy: float  # minutes of driving, parking, service and turnaround
    duration: float  # the least, waiting included
    earliest: float  # the first start that needs no more waiting than that
    latest: float  # the last start that keeps every window
    time_warp: float  # by how much windows are missed, however early it starts


@inline
def larger(first: float, second: float) -> float:
    """One instruction, where `max` takes several to deal with NaN."""
    return first if first > second else second


@inline
def smaller(first: float, second: float) -> float:
    return first if first < second else second


@inline
def stay(opens: float, closes: float, minutes: float) -> Segment:
    """Something that starts within a window and takes some minutes."""
    return Segment(0.0, 0.0, minutes, minutes, opens, closes, larger(opens - closes, 0.0))


@inline
def drive(km: float, minutes: float, parking: float) -> Segment:
    return Segment(km, minutes, minutes + parking, minutes + parking, -FOREVER, FOREVER, 0.0)


@inline
def merge(first: Segment, second: Segment) -> Segment:
    """The times mean nothing once there is time warp."""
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
    return segment.time_warp <= EPSILON and segment.busy < FOREVER


@inline
def read(record: Row) -> Segment:
    """Only segments that are on time are ever read back."""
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
