"""What has changed between two routes of one driver."""

from collections.abc import Collection
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import takewhile
from typing import Literal

from .routes import SentRoute, SentStop

Mark = Literal["new", "changed", "moved", "retimed"]
_NOTICEABLE_MIN = 5


@dataclass(frozen=True)
class Differences:
    marks: dict[str, Mark]
    """The marks, by stop key."""
    removed: list[SentStop]

    def __bool__(self) -> bool:
        return bool(self.marks or self.removed)


def differences(old: SentRoute, new: SentRoute, reported: Collection[str]) -> Differences:
    """Reported stops are ignored, so a driver who takes another sequence causes no difference.

    Once there is a report, times are ignored too, because they then follow from the reports.
    """
    before, after = (
        {s.key: s for s in route.stops if s.kind != "break" and s.key not in reported}
        for route in (old, new)
    )
    common = {key for key in before.keys() & after.keys() if after[key].order}
    was, now = ([key for key in keys if key in common] for keys in (before, after))
    blocks = SequenceMatcher(None, was, now, autojunk=False).get_matching_blocks()
    moved = set(now) - {key for _, index, size in blocks for key in now[index : index + size]}
    marks: dict[str, Mark] = {}
    for key, stop in ((key, stop) for key, stop in after.items() if stop.order):
        if key not in before:
            marks[key] = "new"
        elif stop.details != before[key].details:
            marks[key] = "changed"
        elif key in moved or stop.trip != before[key].trip:
            marks[key] = "moved"
    removed = [stop for key, stop in before.items() if key not in after and stop.order]
    if marks or removed:
        for stop in takewhile(lambda stop: stop.key not in reported, reversed(new.stops)):
            loaded = before[stop.key].details.goods if stop.key in before else ()
            if not stop.order and stop.details.goods not in ((), loaded):
                marks[stop.key] = "changed" if loaded else "new"
    if not (marks or removed or reported):
        shifts = {key: abs(stop.departure - before[key].departure) for key, stop in after.items()}
        marks = {key: "retimed" for key, shift in shifts.items() if shift > _NOTICEABLE_MIN}
    return Differences(marks, removed)
