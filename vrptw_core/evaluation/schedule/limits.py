"""The limits under which one pass over a route runs."""

from functools import cached_property
from itertools import accumulate

from .timetable import Timetable

# Pieces grow in number with every choice on a route. These bound the time and memory of a pass:
# only a long route that mixes many rules reaches them, and then gets a good schedule, not the best.
_PIECES_IN_ALL = 300_000
_FEWEST_PIECES = 100
_MOST_PIECES = 20_000

# A bound that only saves work must not cut off a schedule that is right on a limit.
_SLACK = 1e-3


class Limits:
    """A strict pass keeps every rule. Otherwise, times may be overdue by up to the `allowance`."""

    def __init__(self, timetable: Timetable, *, allowance: float | None = None) -> None:
        self.timetable = timetable
        self.is_strict = allowance is None
        self.allowance = allowance or 0

    @cached_property
    def most_pieces(self) -> int:
        # Looking for holds goes over the calls of a ride several times.
        rides = sum(ride.delivery - ride.collection for ride in self.timetable.rides)
        steps = len(self.timetable.calls) + 2 * rides
        if limit := self.timetable.driving_limit:
            steps += int(self.driving_from[0] / limit.after_min)
        in_all = _PIECES_IN_ALL if self.is_strict else _PIECES_IN_ALL // 4
        return min(max(in_all // steps, _FEWEST_PIECES), _MOST_PIECES)

    @property
    def most_branches(self) -> int:
        return 5 * self.most_pieces

    @cached_property
    def driving_from(self) -> list[float]:
        """For each call and for the end: the most driving left, with the leg to that call."""
        legs = [call.drive.longest for call in reversed(self.timetable.calls)]
        return list(accumulate(legs, initial=0.0))[::-1]

    @cached_property
    def set_out_by(self) -> list[float]:
        """For each call and for the end: setting out for it any later must break a limit."""
        bounds = [float("inf")]
        for call in reversed(self.timetable.calls):
            last_start = max(map(call.deadline, call.windows)) + call.max_late + self.allowance
            leave_by = min(bounds[-1], call.leave_by + self.allowance)
            arrival = min(last_start, leave_by - call.service) - call.parking
            bounds.append(call.drive.leave_by(arrival + _SLACK) + _SLACK)
        return bounds[::-1]
