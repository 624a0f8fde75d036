"""Numbers, with either decimal separator, and with or without a unit."""

import re
from collections.abc import Iterable

from ....model.base import LARGEST
from ...sheets import Exact
from ..table import AmbiguousError

NUMBER = re.compile(
    r"[€$£]? ?(?P<sign>[-+−–]?) ?"
    r"(?P<digits>[.,]?\d(?:[\d.,]|[ '’\u00a0\u202f\u2009](?=\d{3}(?!\d)))*)"
    r"(?P<power>[eE][-+]?\d{1,3})?\s*(?P<unit>[^\W\d][\w³ .]*|[€$£°])?"
)


def decimal_of(cell: str) -> str | None:
    """The decimal separator that a cell proves; "?" if it is ambiguous; None if it has none."""
    match = None if isinstance(cell, Exact) else NUMBER.fullmatch(cell)
    marks = re.findall(r"[.,]", match["digits"]) if match else []
    if not match or not marks:
        return None
    if len(marks) > 1:
        return str(marks[-1]) if marks[0] != marks[-1] else ".,".replace(marks[0], "")
    could_be_thousands = re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", match["digits"])
    return "?" if could_be_thousands and not match["power"] else str(marks[0])


def proved_decimals(cells: Iterable[str]) -> set[str]:
    return {mark for mark in map(decimal_of, set(cells)) if mark}


def read_number(cell: str, decimal: str | None) -> tuple[float, str]:
    """The value and the unit written after it. `decimal` resolves a cell such as "1.234"."""
    match = NUMBER.fullmatch(cell)
    if not match:
        raise ValueError("is not a number; write digits only, such as 12.5")
    mark = "." if isinstance(cell, Exact) else decimal_of(cell) or "."
    if mark == "?":
        if decimal is None:
            raise AmbiguousError(
                "could have a decimal or a thousands separator; choose the file's decimal "
                "separator (--decimal), or write numbers without a thousands separator"
            )
        mark = decimal
    whole, _, fraction = match["digits"].partition(mark)
    if not re.fullmatch(r"\d*|\d{1,3}(\D\d{2,3})*\D\d{3}", whole) or not re.fullmatch(
        r"\d*", fraction
    ):
        raise ValueError("is not a number; check its points and commas")
    digits = re.sub(r"\D", "", whole)
    value = float(f"{digits or 0}.{fraction or 0}{match['power'] or ''}")
    if value > LARGEST:
        raise ValueError(f"is too large; the maximum is {LARGEST:,.0f}")
    return (value if match["sign"] in ("", "+") else -value), (match["unit"] or "").strip()
