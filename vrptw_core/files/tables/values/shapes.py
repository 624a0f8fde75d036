"""What a cell looks like. "25:70" counts as a time, so a typo does not rule out a column."""

import re

from .. import words as w
from ..words import is_just, plain, says
from .coordinates import read_angle, split_point
from .dates import has_date, lacks_a_year, with_date_first
from .numbers import NUMBER
from .times import day_part

_HALF = r"[ap]\.? ?m\.?"
_CLOCK = (
    rf"\d\d?(?::\d\d?){{1,2}}(?:\.\d+)?(?: ?{_HALF})?|\d\d?(?:\.\d\d)? ?(?:{_HALF}|uhr)"
    r"|\d\d? ?h ?(?:\d\d)?"
)
_ONE_CLOCK = re.compile(
    rf"(?i)(?:\+\d+ )?(?:{_CLOCK}) ?(?:h|hrs?|hs|uhr|z|[a-z]{{3,4}}|\+[\d:]+)?\.?"
)
_TIME = rf"(?:{_CLOCK}|\d{{1,5}}(?:[.,]\d+)?)"
_TO = r"\s*(?:[-–—~]|\.\.|\b(?:to|a|à|às|bis|hasta|até|tot|until|and|y|et|und)\b)\s*"
_RANGE = re.compile(rf"(?i)(?<![\d/-]){_TIME} ?h?{_TO}(?:\+\d+ )?{_TIME}(?![\d-])")
_ERROR = re.compile(r"#(N/?[AVDB]|[¡¿]?[A-Z]+(/0)?[!?]|NOM\?|UNCALCULATED|#+)|Err:\d+")


def is_error(cell: str) -> bool:
    """What a spreadsheet shows for a formula that failed."""
    return cell[:1] in "#E" and bool(_ERROR.fullmatch(cell))


def is_placeholder(cell: str) -> bool:
    """Such as "-" or "n/a"."""
    return not cell[-1].isdigit() and is_just(cell, w.NOTHING) and cell[0] not in "#?∞"


def is_number(cell: str) -> bool:
    """A number, with or without a unit."""
    match = NUMBER.fullmatch(cell)
    return bool(match and len((match["unit"] or "").split()) <= 2)


def is_bare_number(cell: str) -> bool:
    return bool(re.fullmatch(r"[-+−]?[.,]?\d[\d.,'’ \u00a0\u202f]*([eE][-+]?\d+)?", cell))


def is_money(cell: str) -> bool:
    return bool(re.search(r"[€$£¥]|\b(EUR|USD|GBP)\b", cell) and re.search(r"\d", cell))


def is_flag(cell: str) -> bool:
    return is_just(cell, f"{w.YES}|{w.NO}") and not re.search(r"[-.,]", cell)


def is_clock(cell: str) -> bool:
    """A time of day, with a date or without."""
    if is_date(cell):
        return len(re.findall(rf"(?i)(?<![-+\d:])(?:{_CLOCK})", cell)) == 1 and not _is_slot(cell)
    return bool(_ONE_CLOCK.fullmatch(cell))


def is_unix_time(cell: str) -> bool:
    """Seconds or milliseconds since 1970, in this century."""
    return bool(re.fullmatch(r"1[5-9]\d{8}(\d{3})?", cell))


def is_date(cell: str) -> bool:
    return has_date(cell) or lacks_a_year(cell)


def is_day(cell: str) -> bool:
    """A date with no time."""
    return is_date(cell) and not re.search(rf"(?i){_CLOCK}|\d,? \d\d? ?[-–] ?\d\d?$", cell)


def _is_slot(cell: str) -> bool:
    return bool(
        re.search(
            rf"(?i)(?<![:\d]){_TIME} ?(?<!:\d\d:\d\d )(?:[-–]|to) ?(?:{_CLOCK})$",
            cell.partition(" ")[2],
        )
    )


def is_hours(cell: str) -> bool:
    """One or more windows, in figures or in words."""
    if is_date(cell := with_date_first(cell)):
        return not is_day(cell) and not is_clock(cell)
    is_bound = re.match(rf"(?i)(?:{w.BEFORE}|{w.AFTER}) ?\d", cell)
    is_named = day_part(re.split(r"[,;/&]| (?:y|and|e|et|und) ", cell)[0])
    is_all_or_nothing = is_just(cell, f"{w.ANY_TIME}|{w.CLOSED}") or says(plain(cell), w.ALL_HOURS)
    is_open_ended = re.fullmatch(
        rf"(?i)[-–] ?(?:{_CLOCK})|(?:\+\d+ )?(?:{_CLOCK}) ?[-–]|\d+-", cell
    )
    return bool(_RANGE.search(cell) or is_bound or is_named or is_all_or_nothing or is_open_ended)


def is_clock_range(cell: str) -> bool:
    """A range that is clearly a time window even without a header, unlike "9-12"."""
    return (
        is_hours(cell) and bool(re.search(rf"(?i){_CLOCK}", cell)) and len(plain(cell).split()) < 80
    )


def is_angle(cell: str) -> bool:
    try:
        read_angle(cell)
    except ValueError:
        return False
    return True


def is_point(cell: str) -> bool:
    try:
        return all(map(is_angle, split_point(cell)))
    except ValueError:
        return False


def is_words(cell: str) -> bool:
    """Text that is not an e-mail address or link."""
    return bool(re.search(r"[^\W\d]{2}", cell)) and not re.search(r"\S@\S|://|^www\.", cell)


def is_street_address(cell: str) -> bool:
    """Words with a house number, and either a word for street or a comma before the town."""
    text = plain(cell)
    if (
        not (is_words(cell) and re.search(r"\b\d{1,5}[a-z]?\b|\d[号番]", text))
        or len(text.split()) > 14
    ):
        return False
    if re.search(r": |[?!]$", cell):  # a sentence, or a line of a form
        return False
    has_town = re.fullmatch(r"(?=.*[^\W\d]{4})[^:;=()]*\w, ?[\d ]*[^\W\d]{3}[^:;=()]*", cell)
    return bool(says(text, w.STREET) or has_town) and not is_date(cell)
