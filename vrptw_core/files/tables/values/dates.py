"""Dates, with the order of day and month decided for a whole column."""

import datetime
import re
from collections.abc import Callable, Iterable
from functools import lru_cache

from ..table import AmbiguousError
from ..words import is_just

_MONTH = r"(?:[^\W\d]{3,10}\.?)"
_NTH = r"(?:st|nd|rd|th|er)?"
_DATE = re.compile(
    r"(?<![\w:.])(?:(?P<weekday>[^\W\d]{2,12}(?:-feira)?)[.,]? +)??(?:"
    r"(?P<a>\d{4}|\d\d?)(?P<mark>[-/]|\. ?)(?P<b>\d\d?)(?P=mark)(?P<c>\d{4}|\d\d?)"
    rf"|(?P<a1>\d{{4}}(?=-)|\d\d?){_NTH}[-/. ]{{1,2}}(?:de )?(?P<b1>{_MONTH})[-/., ]{{1,2}}(?:de )?"
    r"(?P<c1>\d{4}|\d\d)"
    rf"|(?P<a2>{_MONTH})[-/. ](?P<b2>\d\d?){_NTH}(?:[-/, ]{{1,2}}(?P<c2>\d{{4}})"
    r"|(?:(?<=[-/]\d\d)[-/]|, )(?P<c3>\d\d))"
    r"|(?P<a4>20\d\d)(?P<b4>[01]\d)(?P<c4>[0-3]\d)"
    r")(?![\d:h])"
)
_YEARLESS = re.compile(
    rf"(?:[^\W\d]{{2,12}}[.,]? +)??(?:\d\d?(?P<mark>/)\d\d?|\d\d?\.\d\d?(?P<dot>\.)"
    rf"|\d\d?{_NTH}[-. ]{{1,2}}(?:de )?(?P<b>{_MONTH})|(?P<a>{_MONTH}) \d\d?{_NTH})"
    r"(?=$|,? +\d\d?(?:[:h]| ?[apAP]\.?[mM]))"
)
_MONTHS = (
    r"jan(uary|vier|eiro|uar|uari|v)?|ene(ro)?|gen(naio)?",
    r"feb(r\w*|braio)?|fev(r|rier|ereiro)?",
    r"mar(ch|zo|co|s|z)?|maerz|mrz|maart|mrt",
    r"apr(il|ile)?|abr(il)?|avr(il)?",
    r"ma[yi]o?|mei|mag(gio)?",
    r"jun(e|io|ho|i)?|juin|giu(gno)?",
    r"jul(y|io|ho|i)?|juil(l|let)?|lug(lio)?",
    r"aug(ust|ustus)?|ago(sto)?|aout?",
    r"se[pt](t|t?i?emb\w+)?",
    r"o[ckt]t([ou]b\w+)?|out(ubro)?",
    r"nov(i?emb\w+)?",
    r"d[ei][cz](i?emb\w+)?",
)
_EXCEL_DAY_0 = datetime.datetime(1899, 12, 30)
_WHICH_ORDER = (
    "could be day first or month first; choose the date order (--date-order), or write it as "
    "2026-03-04"
)


def _parts(match: re.Match[str] | None) -> tuple[str, str, str] | None:
    """The date's three parts as written, or None if a word among them is not a month."""
    if match is None:
        return None
    a, b, c = (text for key, text in match.groupdict().items() if text and key[0] in "abc")
    return (a, b, c) if all(part.isdigit() or _month(part) for part in (a, b)) else None


@lru_cache(maxsize=4096)
def has_date(cell: str) -> bool:
    return len(cell) > 5 and bool(_parts(_DATE.match(cell)))


def is_excel_date(cell: str) -> bool:
    """Whether the cell is an Excel serial number: a date that lost its format."""
    return bool(re.fullmatch(r"[3-6]\d{4}(\.\d+)?", cell))


def lacks_a_year(cell: str) -> bool:
    return with_year(cell, 2000) != cell


def with_year(cell: str, year: int) -> str:
    """ "20/03 09:00" becomes "20/03/2026 09:00"."""
    match = _YEARLESS.match(cell)
    if not match or cell == "24/7" or ((name := match["a"] or match["b"]) and not _month(name)):
        return cell
    return f"{match[0]}{match['mark'] or ('' if match['dot'] else ' ')}{year}{cell[match.end() :]}"


def proved_day_first(cells: Iterable[str]) -> bool | None:
    orders = set()
    for a, b, _ in filter(None, (_parts(_DATE.match(cell)) for cell in set(cells))):
        if a.isdigit() and b.isdigit() and len(a) < 4 and (int(a) > 12) != (int(b) > 12):
            orders.add(int(a) > 12)
    return orders.pop() if len(orders) == 1 else None


def split_date(cell: str, day_first: bool | None) -> tuple[datetime.date | None, str]:
    """The date that a cell starts with, if any, and the rest."""
    if is_excel_date(cell):
        moment = _EXCEL_DAY_0 + datetime.timedelta(seconds=round(float(cell) * 86400))
        return moment.date(), f"{moment:%H:%M:%S}" if "." in cell else ""
    match = _DATE.match(cell)
    if match is None or (parts := _parts(match)) is None:
        return None, cell
    return _date(parts, day_first), re.sub(r"^(T|,? ?(at|um|à|a las|-)? )", "", cell[match.end() :])


def is_ambiguous(cell: str) -> bool:
    try:
        split_date(cell, None)
    except ValueError as error:
        return isinstance(error, AmbiguousError)
    return False


def with_date_first(cell: str) -> str:
    """ "09:00-10:00 20/03/2026" becomes "20/03/2026 09:00-10:00"."""
    if ":" not in cell[:3] or not (match := _DATE.search(cell)) or match.end() < len(cell):
        return cell
    return f"{match[0]} {cell[: match.start()].strip(' ,')}" if _parts(match) else cell


def replace_dates(text: str, day_first: bool | None, by: Callable[[datetime.date], str]) -> str:
    def replaced(match: re.Match[str]) -> str:
        if (parts := _parts(match)) is None:
            return match[0]
        word = match["weekday"] or ""  # in "09:00 to 2026-03-04" it is not a weekday
        kept = f"{word} " if is_just(word, "to|until|bis|hasta|tot|and|und|et|or") else ""
        return kept + by(_date(parts, day_first))

    return _DATE.sub(replaced, text)


def _date(parts: tuple[str, str, str], day_first: bool | None) -> datetime.date:
    a, b, c = parts
    if a.isdigit() and len(a) == 4:
        year, month, day = a, b, c
    else:
        is_clear = not (a + b).isdigit() or int(a) == int(b) or max(int(a), int(b)) > 12
        if is_clear and (day_first is None or not (a + b).isdigit()):
            day_first = a.isdigit() and (not b.isdigit() or int(b) <= 12)
        elif day_first is None:
            raise AmbiguousError(_WHICH_ORDER)
        year, (day, month) = c, ((a, b) if day_first else (b, a))
    try:
        return datetime.date(int(year) + (2000 if len(year) < 4 else 0), _month(month), int(day))
    except ValueError:
        raise ValueError("is not a date; write it as 2026-03-04") from None


@lru_cache(maxsize=256)
def _month(text: str) -> int:
    if text.isdigit():
        return int(text)
    return next((n for n, names in enumerate(_MONTHS, start=1) if is_just(text, names)), 0)
