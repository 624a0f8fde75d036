"""The key by which a phone identifies a stop. It stays the same when the plan changes."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple, Self

from ...model import Stop


class StopKey(NamedTuple):
    kind: str
    nth: int
    """Counts the route's stops with this kind and id, from 1. A split order can have several."""
    id: str

    def __str__(self) -> str:
        return f"{self.kind}:{self.nth}:{self.id}"

    @classmethod
    def parse(cls, text: str) -> Self:
        kind, nth, name = text.split(":", 2)
        return cls(kind, int(nth), name)


def keys_of(stops: Iterable[Stop]) -> list[StopKey]:
    seen: Counter[tuple[str, str]] = Counter()
    keys = []
    for stop in stops:
        seen[stop.kind, stop.id] += 1
        keys.append(StopKey(stop.kind, seen[stop.kind, stop.id], stop.id))
    return keys
