"""A shortcut for the common case, where it is best to leave just late enough not to wait."""

from collections.abc import Sequence

from ...model.orders import Window
from .timetable import TOLERANCE, Schedule, Timetable, Timing, excess_over


def plain_schedule(timetable: Timetable) -> Schedule | None:
    """Returns None if traffic, a break, another window or a trade-off could do better."""
    if timetable.has_timed_traffic or timetable.driving_limit:
        return None
    windows, delay = _leave_early(timetable)
    schedule = _follow(timetable, timetable.earliest + delay, windows)
    return schedule if _is_best(timetable, schedule) else None


def _leave_early(timetable: Timetable) -> tuple[list[Window], float]:
    """The windows used with the earliest departure, and how much that departure can be delayed
    without making any stop later.
    """
    now = timetable.earliest
    slack = max(0, timetable.latest - now)
    waited = 0.0
    windows = []
    for call in timetable.calls:
        now += call.drive.longest + call.parking
        for window in call.windows:
            start = max(now, window[0])
            spare = call.target(window) - start
            if spare >= -TOLERANCE:
                break
        windows.append(window)
        waited += start - now
        slack = min(slack, waited + max(0, spare))
        now = start + call.service
        if call.release > now:
            waited += call.release - now
            now = call.release
        slack = min(slack, waited + max(0, call.leave_by - now))
    return windows, min(slack, waited)


def _follow(timetable: Timetable, departure: float, windows: Sequence[Window]) -> Schedule:
    now = departure
    timings = []
    for call, window in zip(timetable.calls, windows, strict=True):
        driving = call.drive.longest
        arrival = now + driving
        parked = arrival + call.parking
        start = max(parked, window[0])
        done = start + call.service
        now = max(done, call.release)
        timing = Timing(
            driving=driving,
            arrival=arrival,
            start=start,
            departure=now,
            waiting=(start - parked) + (now - done),
            window=window,
            late=excess_over(start, call.deadline(window)),
            margin_used=excess_over(start, call.target(window)) if call.margin else 0,
        )
        timings.append(timing)
    return Schedule(departure=departure, timings=timings)


def _is_best(timetable: Timetable, schedule: Schedule) -> bool:
    calls, timings, rates = timetable.calls, schedule.timings, timetable.rates
    waits = sum(timing.waiting for timing in timings) > TOLERANCE
    if lunch := timetable.lunch:
        is_due = excess_over(lunch.latest, schedule.departure) and excess_over(
            schedule.end, lunch.latest
        )
        if is_due or (waits and rates.per_waiting_hour):
            return False
    if any(excess_over(schedule.ride_min(ride), ride.limit) for ride in timetable.rides):
        return False
    if any(len(call.windows) > 1 for call in calls):
        # Being late for an earlier window instead might keep a limit further on.
        had_a_choice = any(
            (call.max_late or call.margin) and timing.window != call.windows[0]
            for call, timing in zip(calls, timings, strict=True)
        )
        return not (waits or had_a_choice or any(t.late or t.margin_used for t in timings))
    if waits and any(call.max_late or call.margin for call in calls):
        # Leaving later would shorten the day, but add lateness or use up the window margin.
        is_paid = timetable.cost_per_working_min or rates.per_overtime_hour
        return not (is_paid or excess_over(schedule.working_min, timetable.max_working))
    return True
