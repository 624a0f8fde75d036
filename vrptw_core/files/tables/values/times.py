"""Times of day and windows. What a bare number means is decided for all time columns at once."""

import datetime
import re
from collections.abc import Iterable
from dataclasses import dataclass

from ....model.clock import DAY, parse_clock
from .. import words as w
from ..words import is_just
from .dates import has_date, replace_dates, split_date

Window = tuple[float, float | None]

_BARE = re.compile(r"\d+(?:[.,]\d+)?(?:e-\d+)?")
_BETWEEN = re.compile(
    r"\s*(?:[-–—~]|\.\.|/(?= ?\+)|\b(?:to|a|à|às|bis|hasta|até|tot|until"
    r"|till)\b(?!\.? ?m)(?: las?)?)\s*",
    re.IGNORECASE,
)
_AND = re.compile(
    r"\s*(?:[;|&\n]|,(?!\d{1,2}(?![\d:h.-]))|\s(?:and|y|e|et|und|en|or|o|ou|oder|\+)\s)\s*",
    re.IGNORECASE,
)
# Between two ranges there may be only a slash or a space.
_NEXT_RANGE = re.compile(
    r"(?i)([-–] ?\d[\d:.h]*(?: ?[ap]m)?)(?: ?/ ?| +)(?=\d[\d:.h]*(?: ?[ap]m)? ?[-–])"
)
_BETWEEN_AND = re.compile(
    r"(?i)\b(?:between|entre(?: las?)?|zwischen) ([\w:. ]{1,12}?) (?:and|y|e|et|und)(?: las?)? "
)
_LONGEST_NIGHT = 16 * 60
_NAMED_TIMES = {"noon": "12:00", "midday": "12:00", "midnight": "24:00"}
_TEN_DAYS = 10 * DAY


def _ranges(cell: str) -> list[str]:
    text = _NEXT_RANGE.sub(r"\1;", _BETWEEN_AND.sub(r"\1-", re.sub(r"[^\S\n]+", " ", cell)))
    return [part for part in _AND.split(text) if part]


def _bare_numbers(cells: Iterable[str]) -> list[str]:
    parts = {
        part
        for cell in set(cells)
        if not has_date(cell)
        for window in _ranges(cell)
        for part in ([window] if _BARE.fullmatch(window) else _BETWEEN.split(window))
    }
    return [part.replace(",", ".") for part in parts if _BARE.fullmatch(part)]


def has_large_numbers(cells: Iterable[str]) -> bool:
    return any(float(text) > 24 for text in _bare_numbers(cells))


def could_be_hhmm(cells: Iterable[str]) -> bool:
    values = [float(text) for text in _bare_numbers(cells)]
    return any(values) and all(v.is_integer() and v % 100 < 60 and v <= 2400 for v in values)


def unit_of_numbers(cells: Iterable[str]) -> str:
    """The unit of the plain numbers among these times, such as minutes or hhmm."""
    texts = _bare_numbers(cells)
    values = [float(text) for text in texts]
    if not any(values):
        return "minutes"
    if min(values) > 30_000 and max(values) < 60_000 and max(values) - min(values) < 400:
        return "dates"
    if max(values) <= 2 and min(values) < 1 and not all(map(float.is_integer, values)):
        return "day fractions"
    if max(values) <= 24:
        decimals = {text.partition(".")[2].ljust(2, "0") for text in texts} - {"00", "25", "50"}
        return (
            "hh.mm"
            if decimals and all(re.fullmatch(r"[0-5][05]", d) for d in decimals)
            else "hours"
        )
    if max(values) > _TEN_DAYS:
        fits = all(re.fullmatch(r"[012]?\d[0-5]\d[0-5]\d|0", text) for text in texts)
        is_padded = any(re.fullmatch(r"0\d{5}", text) for text in texts)
        return "hhmmss" if fits and (is_padded or any(v % 900 for v in values)) else "seconds"
    has_zero = any(re.fullmatch(r"0\d{3}", text) for text in texts)
    is_round = all(v % 100 in (0, 15, 30, 45) for v in values) and any(v % 15 for v in values)
    is_likely = has_zero or (is_round and (max(values) >= 1000 or min(values) >= 500))
    return "hhmm" if is_likely and could_be_hhmm(texts) else "minutes"


@dataclass(frozen=True, kw_only=True)
class TimeReader:
    """Reads cells as minutes from midnight of `first_day`."""

    unit: str
    day_first: bool | None
    first_day: datetime.date | None
    small_numbers_are_hours: bool = False
    """ "9-12" is in hours, whatever the unit of larger numbers."""

    def time(self, cell: str, *, is_end: bool = False) -> float:
        if _BARE.fullmatch(cell) and self.unit != "dates":
            return self._number(float(cell.replace(",", ".")))
        date, rest = split_date(cell, self.day_first)
        rest = re.sub(r"(?i)\s*(uhr|uur|hrs?|hs|horas)\.?$|(?<=[:.]\d\d) ?h$", "", rest.strip())
        rest = re.sub(r"(?i)([ap])\.\s?m\.?$", r"\1m", re.sub(r"(?<=\d) ?h ?", "h", rest))
        rest = re.sub(r"^((?:\+\d+ )?\d\d?)\.(\d\d)(?!\d)", r"\1:\2", rest)
        rest = _NAMED_TIMES.get(rest.lower(), rest)
        if rest.isdigit():
            rest += ":00"
        if date is None or self.first_day is None:
            return parse_clock(rest)
        return (date - self.first_day).days * DAY + (parse_clock(rest) if rest else DAY * is_end)

    def _number(self, value: float) -> float:
        if factor := {"hhmm": 1, "hh.mm": 100, "hhmmss": 0.01}.get(self.unit):
            hours, minutes = divmod(int(value * factor + 1e-6), 100)
            return parse_clock(f"{hours}:{minutes:02}")
        if self.unit == "day fractions":
            return round(value * DAY * 6) / 6  # exports cut them to a few decimals
        return value * {"hours": 60, "seconds": 1 / 60}.get(self.unit, 1)

    def windows(self, cell: str) -> list[tuple[Window, bool]]:
        """Each window in a cell, and whether it was taken to run overnight."""
        if is_just(cell, w.ANY_TIME):
            return []
        if has_date(cell):
            return self._dated_windows(cell)
        return [self._range(part) for part in _ranges(cell)]

    def _dated_windows(self, cell: str) -> list[tuple[Window, bool]]:
        """A date applies to the times that follow it, up to the next date."""

        def as_offset(date: datetime.date) -> str:
            if (days := (date - (self.first_day or date)).days) < 0:
                raise ValueError(f"is before the day being planned, {self.first_day}")
            return f"+{days} "

        text = re.sub(
            r"(\+\d+ )(?:T|,? ?(?:at|um|de|-)? )",
            r"\1",
            replace_dates(cell, self.day_first, as_offset),
        )
        found, offset = [], 0
        for part in _ranges(text):
            if first := re.match(r"\+(\d+) ?", part):
                offset, part = int(first[1]), part[first.end() :]
            part = re.sub(r"\+(\d+) ", lambda end, o=offset: f"+{int(end[1]) - o} ", part)  # type: ignore[misc]
            (opens, closes), is_overnight = self._range(part) if part else ((0, DAY), False)
            found.append(((opens + offset * DAY, closes and closes + offset * DAY), is_overnight))
        return found

    def _range(self, text: str) -> tuple[Window, bool]:
        if named := day_part(text):
            return named, False
        label = re.fullmatch(r"([^\W\d][^\d(:]*)[ (:]+(\d[^()]*)\)?", text)
        if label and (day_part(label[1]) or is_just(label[1], r"open|abierto|ouvert|geoffnet")):
            text = label[2]  # "Morning (8-12)"
        if found := re.fullmatch(rf"(?i)(?:{w.BEFORE}) ?(.+)", text):
            return self.window("", self._alone(found[1]))
        found = re.fullmatch(rf"(?i)(?:{w.AFTER}) ?([^-–]+?)", text)
        if found and not _BETWEEN.search(found[1]):
            return self.window(self._alone(found[1]), "")
        ends = _BETWEEN.split(re.sub(r"(?i)^(from|de|desde|das|von|van)( las?)? ", "", text))
        if len(ends) != 2:
            raise ValueError("is not a time window; write it as 09:00-12:00")
        is_small = [
            bool(_BARE.fullmatch(end)) and float(end.replace(",", ".")) <= 24 for end in ends
        ]
        is_mixed = any(re.search(r"(?i)[:h]|uhr", end) for end in ends)
        is_hours = is_mixed or (self.small_numbers_are_hours and all(is_small))
        ends = [
            _as_clock(e) if small and is_hours else e
            for e, small in zip(ends, is_small, strict=True)
        ]
        if (
            is_small[1]
            and re.fullmatch(r"[1-9]:00", ends[1])
            and self.time(ends[1]) < self.time(ends[0] or "0") <= DAY / 2
        ):
            ends[1] += " pm"  # "9-5"
        half = re.search(r"(?i)[ap]\.?m\.?$", ends[1])
        if half and re.fullmatch(r"\d\d?(:\d\d)?", ends[0]):  # in "2-4 PM", both are after noon
            same_half = parse_clock(f"{ends[0]} {half[0]}") <= self.time(ends[1])
            ends[0] += f" {half[0]}" if same_half else " am"
        return self.window(*ends)

    def _alone(self, time: str) -> str:
        is_hour = self.small_numbers_are_hours and time.isdecimal() and int(time) <= 24
        return _as_clock(time) if is_hour else time

    def window(self, start: str, end: str) -> tuple[Window, bool]:
        opens = self.time(start) if start else 0
        closes = self.time(end, is_end=True) if end else None
        if (
            start.isdecimal()
            and end.isdecimal()
            and self.unit == "hours"
            and closes
            and closes < opens <= DAY / 2
            and closes <= 7 * 60
        ):
            closes += DAY / 2  # open 9, close 5
        if opens == closes == 0 and ":" in end:  # 00:00-00:00
            closes = DAY
        if closes is None or closes >= opens:
            return (opens, closes), False
        closes += DAY * (opens // DAY + (closes < opens % DAY))
        is_dated = has_date(end) or end.startswith("+")
        if is_dated or closes - opens > _LONGEST_NIGHT:
            raise ValueError(
                f"closes before the window opens at {start}; swap the two, "
                "or write +1 09:00 for the next day"
            )
        return (opens, closes), closes // DAY > opens // DAY and closes % DAY > 0


def _as_clock(hours: str) -> str:
    """Both 9.30 and 9.5 become 9:30."""
    whole, _, rest = hours.replace(",", ".").partition(".")
    is_minutes = re.fullmatch(r"[0-5][05]", rest) and rest not in ("25", "50")
    return f"{whole}:{int(rest) if is_minutes else round(float(f'0.{rest}') * 60):02}"


def day_part(cell: str) -> Window | None:
    return next((window for window, words in w.DAY_PARTS.items() if is_just(cell, words)), None)


def first_date(cells: Iterable[str], unit: str, day_first: bool | None) -> datetime.date | None:
    dates = []
    for cell in set(cells):
        if has_date(cell) or (unit == "dates" and _BARE.fullmatch(cell)):
            try:
                dates.append(split_date(cell, day_first)[0])
            except ValueError:
                continue  # reading the cell itself reports this
    return min(filter(None, dates), default=None)
