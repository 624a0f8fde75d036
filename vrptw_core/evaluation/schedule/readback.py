"""Builds a schedule from the events of the best piece."""

from collections.abc import Sequence

from .pieces import EventKind
from .timetable import TOLERANCE, Call, Rest, Schedule, Timetable, Timing, excess_over

Events = Sequence[tuple[EventKind, float]]

# Removes floating-point error, which would show in exports as 599.9999999999999.
_DECIMALS = 9


def read_schedule(timetable: Timetable, departure: float, events: Events) -> Schedule:
    by_call: list[list[tuple[EventKind, float]]] = []
    for kind, value in events:
        if kind == "drive":
            by_call.append([])
        by_call[-1].append((kind, round(value, _DECIMALS)))
    now = departure = max(round(departure, _DECIMALS), timetable.earliest)
    timings = []
    for call, own in zip(timetable.calls, by_call, strict=True):
        timings.append(_timing(timetable, call, now, own))
        now = timings[-1].departure
    return Schedule(departure=departure, timings=timings)


def _timing(timetable: Timetable, call: Call, left: float, events: Events) -> Timing:
    values = dict(events)
    arrival = None
    rests = []
    for kind, time in events:
        if kind == "arrive":
            arrival = max(time, left)
        elif kind == "driving break" and timetable.driving_break:
            rests.append(Rest(time, timetable.driving_break.minutes, is_lunch=False))
        elif kind == "lunch" and timetable.lunch:
            rests.append(Rest(time, timetable.lunch.minutes, is_lunch=True))
            if arrival is not None and time < arrival - TOLERANCE:
                arrival += timetable.lunch.minutes  # it interrupts the last stretch
    assert arrival is not None
    window = call.windows[int(values.get("window", 0))]
    start = max(values["serve"], window[0], arrival)
    departure = max(start + call.service, call.release, *(rest.end for rest in rests))
    busy = values["drive"] + call.parking + call.service + sum(rest.minutes for rest in rests)
    return Timing(
        driving=values["drive"],
        arrival=arrival,
        start=start,
        departure=departure,
        waiting=round(excess_over(departure - left, busy), _DECIMALS),
        window=window,
        late=excess_over(start, call.deadline(window)),
        margin_used=excess_over(start, call.target(window)) if call.margin else 0,
        rests=rests,
    )
