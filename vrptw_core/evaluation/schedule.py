"""When a vehicle leaves, which window each stop uses, and where the break falls."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import inf

from ..model import Break
from .drives import Drive

# Sums of decimal minutes are inexact, and arriving on the dot is on time.
TOLERANCE = 1e-6
# Just far enough past the end of a window to miss it.
_NUDGE = 1e-4

Window = tuple[float, float | None]


@dataclass(frozen=True, kw_only=True, slots=True)
class Call:
    """A place on the route, as far as time is concerned."""

    drive: Drive
    """From the place before."""
    service: float = 0
    windows: Sequence[Window] = ((0, None),)
    margin: float = 0
    """How long before a window's end the service must start."""
    grace: float = 0
    """Lateness allowed."""
    ready: float = 0
    """The vehicle cannot leave before this: the release time of its next trip."""


@dataclass(frozen=True, kw_only=True, slots=True)
class Timing:
    """What happened at one call."""

    driving: float
    arrival: float
    start: float
    departure: float
    waiting: float
    late: float
    overdue: bool
    window: Window


@dataclass(kw_only=True)
class Schedule:
    """The times of a whole route."""

    departure: float
    timings: list[Timing] = field(default_factory=list)
    break_leg: int | None = None
    """The break falls on the way to this call, or while waiting there."""
    break_start: float = 0
    break_overdue: bool = False
    waiting: float = 0
    late: float = 0
    overdue: float = 0

    @property
    def end(self) -> float:
        return self.timings[-1].departure

    def beats(self, other: "Schedule") -> bool:
        """Keeps the rules better; else is less late; else waits less; else leaves earlier."""
        for name in ("overdue", "late", "waiting", "departure"):
            mine, theirs = getattr(self, name), getattr(other, name)
            if abs(mine - theirs) > TOLERANCE:
                return bool(mine < theirs)
        return False


def best_schedule(
    calls: Sequence[Call], *, earliest: float, latest: float, rest: Break | None
) -> Schedule:
    """The schedule for leaving between `earliest` and `latest`. The last call ends the route."""
    without = _best_departure(calls, earliest, latest, None, None)
    if rest is None or not without.departure + TOLERANCE < rest.latest < without.end - TOLERANCE:
        return without
    best = _best_departure(calls, earliest, latest, rest, 0)
    for leg in range(1, len(calls)):
        option = _best_departure(calls, earliest, latest, rest, leg)
        if option.beats(best):
            best = option
        if option.break_overdue:
            break
    return best


def _best_departure(
    calls: Sequence[Call], earliest: float, latest: float, rest: Break | None, leg: int | None
) -> Schedule:
    """Tries each stretch of departure times over which all stops keep their windows."""
    has_choice = any(len(call.windows) > 1 for call in calls)
    departure, best = earliest, None
    while True:
        option = early = _drive(calls, departure, rest, leg)
        if early.waiting > TOLERANCE:
            later = min(_last_departure(calls, early, rest, to_keep_the_end=True), latest)
            option = _drive(calls, later, rest, leg) if later > departure else early
        if best is None or option.beats(best):
            best = option
        if not has_choice or early.overdue or best.waiting + best.late <= TOLERANCE:
            return best
        departure = max(departure, _last_departure(calls, early, rest, to_keep_the_end=False))
        departure += _NUDGE
        if departure > latest or departure == inf:
            return best


def _last_departure(
    calls: Sequence[Call], early: Schedule, rest: Break | None, *, to_keep_the_end: bool
) -> float:
    """The last departure that adds no lateness and ends no later; or that keeps every window."""
    limit = early.end if to_keep_the_end else inf
    for position in reversed(range(len(calls))):
        call, timing = calls[position], early.timings[position]
        deadline = _deadline(call, timing.window)
        if timing.late and not to_keep_the_end:
            deadline += call.grace
        limit = min(limit - call.service, max(deadline, timing.start))
        if rest and position == early.break_leg:
            limit = call.drive.leave_by(limit - rest.minutes)
            if to_keep_the_end:
                limit = min(limit, max(rest.latest, early.break_start))
        else:
            limit = call.drive.leave_by(limit)
    return limit


def _drive(
    calls: Sequence[Call], departure: float, rest: Break | None, leg: int | None
) -> Schedule:
    """Follows the route from one departure time, starting each service as early as allowed."""
    schedule = Schedule(departure=departure, break_leg=leg)
    now = departure
    for position, call in enumerate(calls):
        waited_before = schedule.waiting
        arrival = free = call.drive.arrival(now)
        driving = arrival - now
        if rest and position == leg:
            arrival, free = _take_break(schedule, rest, now, arrival)
        start, late, window = _choose_window(call, free)
        schedule.waiting += start - free
        overdue = late > call.grace + TOLERANCE
        if overdue:
            schedule.overdue += late - call.grace
        schedule.late += late
        now = max(start + call.service, call.ready)
        schedule.waiting += now - (start + call.service)
        schedule.timings.append(
            Timing(
                driving=driving,
                arrival=arrival,
                start=start,
                departure=now,
                waiting=schedule.waiting - waited_before,
                late=late,
                overdue=overdue,
                window=window,
            )
        )
    return schedule


def _take_break(
    schedule: Schedule, rest: Break, left: float, arrival: float
) -> tuple[float, float]:
    """The break starts as soon as it may. Returns the arrival, and when the driver is free."""
    schedule.break_start = max(left, rest.earliest)
    if left > rest.latest + TOLERANCE:
        schedule.break_overdue = True
        schedule.overdue += left - rest.latest
    if schedule.break_start < arrival:
        return arrival + rest.minutes, arrival + rest.minutes
    schedule.waiting += schedule.break_start - arrival
    return arrival, schedule.break_start + rest.minutes


def _choose_window(call: Call, free: float) -> tuple[float, float, Window]:
    """The earliest start that is allowed; if none is, the least late."""
    options = []
    for window in call.windows:
        start = max(free, window[0])
        late = start - _deadline(call, window)
        late = late if late > TOLERANCE else 0
        excess = late - call.grace if late > call.grace + TOLERANCE else 0
        options.append((excess, start, late, window))
    return min(options, key=lambda option: option[:3])[1:]


def _deadline(call: Call, window: Window) -> float:
    return inf if window[1] is None else window[1] - call.margin
