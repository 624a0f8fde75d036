"""Converts between clock times and minutes since midnight of the first day."""

import datetime
import re

DAY = 1440
_DAY_NAME = "Orders for "

_CLOCK = re.compile(
    r"(?:\+(?P<day>\d{1,3})\s+)?(?P<hour>\d{1,2})"
    r"(?:[:h](?P<minute>\d{1,2})?(?::(?P<second>\d{1,2}(?:\.\d+)?))?)?"
    r"\s*(?P<half>[ap]\.?m\.?)?",
    re.IGNORECASE,
)


def format_clock(minutes: float, *, exact: bool = False) -> str:
    """845 is "14:05" and 1830 is "+1 06:30". `exact` adds the seconds where there are any."""
    whole, seconds = divmod(round(minutes * 60), 60) if exact else (round(minutes), 0)
    day, rest = divmod(whole, DAY)
    text = f"{rest // 60:02}:{rest % 60:02}" + (f":{seconds:02}" if seconds else "")
    return f"+{day} {text}" if day else text


def name_of_day(date: datetime.date) -> str:
    """The name of the scenario that holds the orders of this date."""
    return f"{_DAY_NAME}{date}"


def date_named(name: str) -> datetime.date | None:
    """The date in a name from `name_of_day`, or None for any other name."""
    try:
        _, is_a_day, date = name.partition(_DAY_NAME)
        return datetime.date.fromisoformat(date[:10]) if is_a_day else None
    except ValueError:
        return None


def parse_clock(text: str) -> float:
    """Reads "9:00", "8h30", "2:30 PM", "+1 06:30" or a number of minutes."""
    text = text.strip()
    if re.fullmatch(r"\d+(\.\d+)?", text):
        return float(text)
    if match := _CLOCK.fullmatch(text):
        hour, minute = int(match["hour"]), int(match["minute"] or 0)
        second = float(match["second"] or 0)
        if half := match["half"]:
            hour = hour % 12 + (12 if half[0] in "pP" else 0) if 1 <= hour <= 12 else 99
        since_midnight = hour * 60 + minute + second / 60
        if minute < 60 and second < 60 and since_midnight <= DAY:
            return int(match["day"] or 0) * DAY + since_midnight
    raise ValueError("is not a time; write it as 09:30, or +1 06:30 for the next day")
