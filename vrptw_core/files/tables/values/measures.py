"""A vehicle's height, gross weight and fuel rates, converted from the units that fleets use."""

import re
from collections.abc import Iterable
from statistics import median_high

from .. import words as w
from ..words import is_just, plain, says
from .numbers import decimal_of, read_number

_LITRE = w.LOAD_UNITS["L"][0]
_PER = "(per |por |pro |aux? |je )?"
_KM_PER_MILE = w.KM_IN["miles"]

UNITS: dict[str, dict[str, tuple[str, float]]] = {
    "height_m": {
        "m": (w.DISTANCE_UNITS["metres"], 1),
        "cm": (r"cm|centimet\w+", 0.01),
        "mm": (r"mm|mill?imet\w+", 0.001),
        "ft": (r"ft|feet|foot", 0.3048),
        "in": (r"inch(es)?|in$", 0.0254),
    },
    "weight_t": {
        "t": (rf"{w.LOAD_UNITS['t'][0]}|to$", 1),
        "kg": (w.LOAD_UNITS["kg"][0], 0.001),
        "lb": (w.LOAD_UNITS["lb"][0], 0.00045359237),
    },
    "fuel_l_per_100km": {
        "L per 100 km": (rf"({_LITRE}) ?{_PER}100( ?km)?", 1),
        "km per L": (rf"km {_PER}({_LITRE})|kmpl", 100),
        "mpg (US)": (r"us mpg|mpg us", 100 * 3.785411784 / _KM_PER_MILE),
        "mpg (UK)": (r"(uk|imp\w*) mpg|mpg (uk|imp\w*)", 100 * 4.54609 / _KM_PER_MILE),
    },
    "co2_kg_per_l": {
        "kg per L": (rf"kg( ?co 2e?)? {_PER}({_LITRE})", 1),
        "g per L": (rf"g( ?co 2e?)? {_PER}({_LITRE})", 0.001),
    },
}
"""For each field: the words for each unit, and the factor that converts it to the first unit."""

_DISTANCE_PER_FUEL = ("km per L", "mpg (US)", "mpg (UK)")
"""For these, the factor is divided by the value."""
_SMALL_UNITS = ("mm", "kg", "lb", "g per L")
_PLAUSIBLE = {
    "height_m": (0.5, 10),
    "weight_t": (0.02, 200),
    "fuel_l_per_100km": (0, 200),
    "co2_kg_per_l": (0, 10),
}
# With no unit given, a column has the first unit whose limit its typical value does not exceed.
_LIKELY_UNITS = {
    "height_m": ((5, "m"), (17, "ft"), (500, "cm"), (float("inf"), "mm")),
    "weight_t": ((60, "t"), (float("inf"), "kg")),
}
_FEET_AND_INCHES = re.compile(
    r"(?i)(\d\d?) ?(?:['′’]|ft|feet)(?:[ -]*(\d\d?(?:\.\d+)?) ?(?:[\"″”]|''|in|inch|inches)?)?"
)


def unit_named_in(text: str, field: str) -> str:
    """The unit that a header names, or an empty string."""
    words = plain(text)
    return next((unit for unit, (names, _) in UNITS[field].items() if says(words, names)), "")


def split_measure(cell: str, field: str, column_unit: str = "") -> tuple[float, str]:
    """The number in a cell, and its unit: the cell's own, or else that of the column."""
    if field == "height_m" and (found := _FEET_AND_INCHES.fullmatch(cell)):
        return int(found[1]) + float(found[2] or 0) / 12, "ft"
    if field == "height_m" and (found := re.fullmatch(r"(\d) ?m ?(\d\d)", cell)):  # 3m80
        return int(found[1]) + int(found[2]) / 100, "m"
    number = re.sub(r"\s*[^\W\d][\w/ .()]*$", "", cell) or cell
    unit = _known_unit(cell[len(number) :] or column_unit, field)
    if decimal_of(number) == "?":  # only one reading is plausible: 3.500 is 3500 kg, or 3.5 t
        number = re.sub("[.,]", "" if unit in _SMALL_UNITS else ".", number)
    return read_number(number, ".")[0], unit


def _known_unit(written: str, field: str) -> str:
    known = (unit for unit, (names, _) in UNITS[field].items() if is_just(written, names))
    if unit := next(known, ""):
        return unit
    if written:
        raise ValueError(f"has an unknown unit; use one of {', '.join(UNITS[field])}")
    return ""


def is_measure(cell: str, field: str) -> bool:
    try:
        split_measure(cell, field)
    except ValueError:
        return False
    return True


def guess_unit(cells: Iterable[str], field: str) -> str:
    """The unit of the cells that name none, judged by their size. Empty if there are none."""
    parts = (split_measure(cell, field) for cell in cells if is_measure(cell, field))
    if not (numbers := [number for number, unit in parts if number and not unit]):
        return ""
    typical = median_high(numbers)
    likely = (unit for limit, unit in _LIKELY_UNITS.get(field, ()) if typical <= limit)
    return next(likely, base_unit(field))


def base_unit(field: str) -> str:
    return next(iter(UNITS[field]))


def read_measure(cell: str, field: str, column_unit: str) -> float | None:
    """The value in the field's own unit. A height or a weight of 0 means that it is not known."""
    number, unit = split_measure(cell, field, column_unit)
    least, most = _PLAUSIBLE[field]
    if not number:
        return None if least else 0
    factor = UNITS[field][unit or base_unit(field)][1]
    value = round(factor / number if unit in _DISTANCE_PER_FUEL else factor * number, 6)
    if not least <= value <= most:
        raise ValueError(
            f"was read as {value:g} {base_unit(field)}, but it must be from {least:g} to "
            f"{most:g}; correct the value, or write its unit after it"
        )
    return value
