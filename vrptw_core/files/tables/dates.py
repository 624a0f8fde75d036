"""Dates, with the order of day and month decided for a whole column."""

import datetime
import re
from collections.abc import Iterable

from .words import is_just

_DATE = re.compile(
    r"(?:[^\W\d]+[.,]? +(?=\d{1,2}[-/.]))?"  # a weekday
    r"(?P<a>\d{4}|\d{1,2}|[^\W\d]{3,}\.?)(?:[-/.]|\.? (?:de )?)(?P<b>\d{1,2}|[^\W\d]{3,}\.?)"
    r"(?:[-/.]|,? (?:de )?)(?P<c>\d{4}|\d{1,2})(?![\d:h])"
    r"|(?P<compact>20\d\d[01]\d[0-3]\d)(?!\d)"
)
_MONTHS = (
    "jan|ene",
    "feb|fev",
    "mar|maer",
    "apr|abr|avr",
    "ma[yi]",
    "jun|juin",
    "jul|juil",
    "aug|ago|aou",
    "se[pt]",
    "o[ck]t|out",
    "nov",
    "de[cz]|dic",
)
_EXCEL_DAY_0 = datetime.datetime(1899, 12, 30)
_ZONE = re.compile(r"\s*(Z|UTC|(?<=:\d\d)[-+]\d\d:?\d\d|(?<=\.\d\d\d)[-+]\d\d:?\d\d)$")


class AmbiguousDate(ValueError):  # noqa: N818
    def __init__(self) -> None:
        super().__init__(
            "could be day first or month first; say which (--date-order), or write 2026-03-04"
        )


def has_date(cell: str) -> bool:
    return bool(_DATE.match(cell))


def proved_day_first(cells: Iterable[str]) -> bool | None:
    orders = set()
    for match in filter(None, map(_DATE.match, set(cells))):
        a, b = match["a"], match["b"]
        if a and a.isdigit() and b.isdigit() and len(a) < 4 and (int(a) > 12) != (int(b) > 12):
            orders.add(int(a) > 12)
    return orders.pop() if len(orders) == 1 else None


def split_date(cell: str, day_first: bool | None) -> tuple[datetime.date | None, str]:
    """The date that a cell starts with, if any, and the rest. Times are taken as written."""
    if re.fullmatch(r"[3-6]\d{4}(\.\d+)?", cell):  # a date that lost its format in Excel
        moment = _EXCEL_DAY_0 + datetime.timedelta(seconds=round(float(cell) * 86400))
        return moment.date(), f"{moment:%H:%M:%S}" if "." in cell else ""
    match = _DATE.match(cell)
    if not match:
        return None, cell
    compact = match["compact"]
    a, b, c = (compact[:4], compact[4:6], compact[6:]) if compact else match.group("a", "b", "c")
    if a.isdigit() and len(a) == 4:
        year, month, day = a, b, c
    else:
        is_clear = not (a + b).isdigit() or int(a) == int(b) or max(int(a), int(b)) > 12
        if is_clear and (day_first is None or not (a + b).isdigit()):
            day_first = a.isdigit() and (not b.isdigit() or int(b) <= 12)
        elif day_first is None:
            raise AmbiguousDate
        year, (day, month) = c, ((a, b) if day_first else (b, a))
    try:
        date = datetime.date(int(year) + (2000 if len(year) < 4 else 0), _month(month), int(day))
    except ValueError:
        raise ValueError("is not a date; write it as 2026-03-04") from None
    return date, _ZONE.sub("", cell[match.end() :]).lstrip("T, ")


def _month(text: str) -> int:
    if text.isdigit():
        return int(text)
    named = (n for n, start in enumerate(_MONTHS, start=1) if is_just(text, rf"({start})\w*"))
    return next(named, 0)
