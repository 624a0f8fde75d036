"""The limits that apply during one sweep over a route."""

from functools import cached_property
from itertools import accumulate

from .timetable import Timetable

# The number of pieces grows with every choice on a route. These constants limit time and memory.
# Only a long route with many rules reaches them, and it then gets a good schedule instead of the
# best.
_TOTAL_PIECES = 300_000
_MIN_PIECES = 100
_MAX_PIECES = 20_000

# A bound that only saves work must not remove a schedule that is exactly at a limit.
_SLACK = 1e-3


class Limits:
    """A strict sweep keeps every rule. Otherwise, times may be overdue by up to `allowance`."""

    def __init__(self, timetable: Timetable, *, allowance: float | None = None) -> None:
        self.timetable = timetable
        self.is_strict = allowance is None
        self.allowance = allowance or 0

    @cached_property
    def max_pieces(self) -> int:
        # The search for holds repeats the calls of a ride several times.
        rides = sum(ride.delivery - ride.collection for ride in self.timetable.rides)
        steps = len(self.timetable.calls) + 2 * rides
        if limit := self.timetable.driving_limit:
            steps += int(self.driving_from[0] / limit.after_min)
        total = _TOTAL_PIECES if self.is_strict else _TOTAL_PIECES // 4
        return min(max(total // steps, _MIN_PIECES), _MAX_PIECES)

    @property
    def max_branches(self) -> int:
        return 5 * self.max_pieces

    @cached_property
    def driving_from(self) -> list[float]:
        """For each call and the end, the longest driving time left, with the leg to that call."""
        legs = [call.drive.longest for call in reversed(self.timetable.calls)]
        return list(accumulate(legs, initial=0.0))[::-1]

    @cached_property
    def latest_departure(self) -> list[float]:
        """For each call and the end, the latest time to leave for it without breaking a limit."""
        bounds = [float("inf")]
        for call in reversed(self.timetable.calls):
            last_start = max(map(call.deadline, call.windows)) + call.max_late + self.allowance
            leave_by = min(bounds[-1], call.leave_by + self.allowance)
            arrival = min(last_start, leave_by - call.service) - call.parking
            bounds.append(call.drive.leave_by(arrival + _SLACK) + _SLACK)
        return bounds[::-1]
