"""Each working day is stored as a scenario whose id contains its date."""

import datetime

_PREFIX = "day-"


def day_key(date: datetime.date) -> str:
    return f"{_PREFIX}{date}"


def date_of(key: str) -> datetime.date | None:
    """The date in a day's id, or None for any other scenario."""
    try:
        date = datetime.date.fromisoformat(key.removeprefix(_PREFIX))
    except ValueError:
        return None
    return date if key == day_key(date) else None
