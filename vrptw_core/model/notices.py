"""Notices about the input. Alerts are the notices that may mean that a plan is wrong.

An alert starts with a fixed prefix, and is shown above the plan.
"""

from collections.abc import Collection, Iterable

_ALERT = "Check: "


def alert(sentence: str) -> str:
    return _ALERT + sentence


def is_alert(notice: str) -> bool:
    return notice.startswith(_ALERT)


def alerts_among(notices: Iterable[str]) -> list[str]:
    """The alerts without their prefix, for showing under a heading."""
    return [notice.removeprefix(_ALERT) for notice in notices if is_alert(notice)]


def listing(items: Iterable[object], most: int = 8) -> str:
    """ "a, b and c", or "a, b and 7 more"."""
    names = list(map(str, items))
    if len(names) > most:
        names[most:] = [f"{len(names) - most:,} more"]
    return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))


def rows_named(numbers: Collection[int], most: int = 8) -> str:
    return f"row{'s' * (len(numbers) > 1)} {listing(sorted(numbers), most)}"


def quoted(items: Iterable[object], most: int = 8) -> str:
    return listing((f"'{str(item)[:60]}'" for item in items), most)
