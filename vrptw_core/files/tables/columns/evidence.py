"""Checks whether a column's values confirm the field that its header proposes."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from ....model.fleet import MAX_COMPARTMENTS
from .. import words as w
from ..values import codes, measures
from ..values import shapes as s
from ..values.dates import is_excel_date
from ..values.road_profiles import profile_named
from ..values.sizes import count_sizes
from ..values.times import day_part
from ..words import is_just, plain, says
from . import fields as f
from .headers import is_about_time, is_field_name, load_unit
from .sample import ColumnSample

Test = Callable[[str], object]


@dataclass(frozen=True)
class Fit:
    share: float
    """The share of the values that suit the field."""
    veto_reason: str = ""
    """Why the column cannot be that field, as the end of a sentence. Empty if it can."""


def fit(field: str, header: str, values: ColumnSample) -> Fit:
    if not values.values:
        return Fit(0)
    if veto_reason := _veto_reason(field, header, values):
        return Fit(0, veto_reason)
    test, what = _test(field, header, values)
    share = values.share(test)
    # A header that is the field's own name is trusted more: its bad rows are reported instead.
    if share >= 0.5 or (is_field_name(header, field) and share >= 0.2):
        return Fit(share)
    example = next(cell for cell in values.values if not test(cell))
    return Fit(share, f"values such as '{example[:40]}' are not {what}")


def _test(field: str, header: str, values: ColumnSample) -> tuple[Test, str]:
    if field == "window":
        return s.is_hours, "time windows"
    if field in f.CLOCKS:
        takes_numbers = field not in f.WINDOWS or is_about_time(header)
        return (_is_time_or_number if takes_numbers else _is_time), "times"
    if field == "priority":
        scale = codes.priority_scale(values.distinct)
        return (
            lambda cell: _is_whole(cell) or codes.read_priority(cell, scale) is not None,
            "priorities",
        )
    if field == "available":
        return lambda cell: codes.is_available(cell, header) is not None, "yes or no"
    if field in measures.UNITS:
        return lambda cell: measures.is_measure(cell, field), "numbers in a known unit"
    if field in _TESTS:
        return _TESTS[field]
    if field in f.SPANS:
        return _is_duration, "durations"
    return (s.is_number, "numbers") if field in _NUMBERS or field.startswith("per_") else (bool, "")


def _is_time(cell: str) -> bool:
    if s.is_date(cell):  # in a column of single times, any text after the time is its zone
        return True
    return s.is_clock(cell) or bool(day_part(cell)) or is_just(cell, f"{w.ANY_TIME}|{w.CLOSED}")


def _is_time_or_number(cell: str) -> bool:
    return _is_time(cell) or s.is_bare_number(cell)


def _is_duration(cell: str) -> bool:
    return s.is_number(cell) or (s.is_clock(cell) and not s.is_date(cell))


def _is_whole(cell: str) -> bool:
    return bool(re.fullmatch(r"-?\d{1,9}([.,]0+)?", cell))


def _is_count(cell: str) -> bool:
    return s.is_number(cell) or is_just(cell, w.UNLIMITED)


def _is_moment(cell: str) -> bool:
    return s.is_date(cell) or is_excel_date(cell)


def _is_address(cell: str) -> bool:
    is_prose = len(cell.split()) > 7 and not re.search(r"[\d,]", cell)
    return s.is_words(cell) and not is_prose and not s.is_flag(cell) and not s.is_point(cell)


def _is_label(cell: str) -> bool:
    return not (s.is_flag(cell) and cell.isalpha() and len(cell) > 1) and not s.is_clock(cell)


def _is_phone(cell: str) -> bool:
    return len(re.findall(r"\d", cell)) >= 3 and not s.is_clock(cell)


def _is_factor(cell: str) -> bool:
    return s.is_number(cell.removesuffix("%").strip())


def _is_unit(cell: str) -> bool:
    return bool(load_unit(plain(cell)) and not s.is_number(cell)) or (
        cell.isalpha() and len(cell) > 1
    )


_NUMBERS = {*f.LOADS, "x", "y", "max_vehicle_capacity", "max_km", "max_stops", "pump_rate"}
_NUMBERS |= {"unload_rate", "min_daily_intake", "skip_cost"}
_TESTS: dict[str, tuple[Test, str]] = {
    **dict.fromkeys(("lat", "lon"), (s.is_angle, "coordinates")),
    **dict.fromkeys(("date", "placed"), (_is_moment, "dates")),
    **dict.fromkeys(("is_depot", "is_pickup", "returns"), (s.is_flag, "yes or no")),
    **dict.fromkeys(("splittable", "preloaded"), (s.is_flag, "yes or no")),
    **dict.fromkeys(("preferred_vehicle", "names"), (_is_label, "names")),
    **dict.fromkeys(("count", "max_trips"), (_is_count, "numbers")),
    **dict.fromkeys(("city", "state", "country", "driver"), (s.is_words, "names")),
    **dict.fromkeys(("skills", "allowed_vehicles", "depot", "name"), (_is_label, "names")),
    "phone": (_is_phone, "phone numbers"),
    "profile": (profile_named, "road profiles (car, lorry, bicycle or foot)"),
    "speed_factor": (_is_factor, "numbers"),
    "compartments": (count_sizes, "lists of sizes"),
    "id": (_is_label, "ids"),
    "point": (s.is_point, "pairs of coordinates"),
    "address": (_is_address, "addresses"),
    "visits": (_is_whole, "whole numbers"),
    "load_unit": (_is_unit, "units"),
}


def _veto_reason(field: str, header: str, values: ColumnSample) -> str:
    """Values can have the right form and still be something else."""
    text = plain(header)
    is_zero_or_one = set(values.distinct) <= {"0", "1"}
    if field in f.LOADS:
        return _not_a_quantity(field, header, values)
    if field == "compartments":
        return _not_tank_sizes(header, values)
    if field in measures.UNITS:
        return _not_that_measure(field, header, values)
    if field == "parking_min" and text == "parking" and is_zero_or_one:
        return "its values are yes and no"
    if field in ("lat", "lon") and says(text, _ALSO_SIZES):
        largest = max(values.numbers, default=0)
        is_rough = values.decimals < (3 if largest < 5 else 1) and largest < 10_000
        return "its values look like sizes, not coordinates" if is_rough else ""
    if field in f.WINDOWS and not is_field_name(header, field):
        if values.share(s.is_flag) == 1 and set(values.distinct) != {"0"}:
            return "its values are yes and no"
        is_timed = says(text, f"{w.WINDOW}|{w.TIME}")
        if values.looks_like_codes and not is_timed and any(n % 60 for n in values.numbers):
            return _CODES
    elif field in f.SPANS and (values.looks_like_codes or values.mostly(s.is_money)):
        return "its values look like codes or prices"
    elif field == "is_pickup" and values.mostly(s.is_bare_number) and not is_zero_or_one:
        return "its values are quantities"
    elif field == "is_pickup" and is_zero_or_one and not is_field_name(header, field):
        return "" if says(text, "is|es|flag") or "?" in header else "0 and 1 could be quantities"
    elif field == "is_depot" and not is_field_name(header, field):
        is_every_row = values.filled == 1 and all(is_just(c, w.YES) for c in values.distinct)
        return (
            "it does not mark individual rows as depots"
            if is_every_row or values.share(s.is_flag) < 1
            else ""
        )
    elif field == "available" and values.share(s.is_bare_number) == 1 and not is_zero_or_one:
        return "its values are counts"
    elif field == "type" and not is_field_name(header, field):
        return (
            ""
            if codes.stop_kinds(header, values.distinct)
            else "it contains no stop types, such as delivery or pick-up"
        )
    elif field == "load_unit" and not any(load_unit(plain(cell)) for cell in values.distinct):
        return "" if len(text.split()) == 1 or says(text, "uom|of") else "it contains no known unit"
    return ""


_ALSO_SIZES = r"breite|la?e?nge|breedte|lengte|szerokosc|dlugosc|sirka|delka"
_OF_THE_SITE = (
    r"bay|dock|limit|max|maximum|exchange|factor|days"
    r"|(household|store|shop|tank|site|family|lot) size"
)
_CODES = "its values look like reference numbers"


def _is_one_tank(header: str) -> bool:
    return says(plain(header), r"(?<!m )\d\d?")  # "Tank 2", and not "Tank (m3)"


def _not_tank_sizes(header: str, values: ColumnSample) -> str:
    """One number is a count of tanks or the whole capacity, unless the header says otherwise."""
    if any(count_sizes(cell) > 1 for cell in values.distinct) or _is_one_tank(header):
        return ""
    is_a_count = values.mostly(str.isdecimal) and max(values.numbers) <= MAX_COMPARTMENTS
    if header == "compartments" or (is_field_name(header, "compartments") and not is_a_count):
        return ""
    return "it does not list the size of each compartment"


_OF_THE_LOAD_SPACE = (
    r"cargo|load\w*|carga|inner|inside|int|intern\w+|interi\w+|innen|util|utile|laderaum|body|box"
    r"|caja|doors?|floor|sill|deck|platform|pallets?|stack\w*|lift"
)


def _not_that_measure(field: str, header: str, values: ColumnSample) -> str:
    """Fleet lists also give the height of the load space, CO₂ per km, and use of electricity."""
    text, has_unit = plain(header), bool(measures.unit_named_in(header, field))
    if field == "height_m" and says(text, _OF_THE_LOAD_SPACE):
        return "it is not the height of the whole vehicle"
    if field == "fuel_l_per_100km" and not has_unit:
        if says(text, "mpg"):
            return "US and UK gallons differ; write mpg (US) or mpg (UK) in the header"
        if says(
            text, rf"k?wh|kg|m3|{w.TIME_UNITS['hours']}|(l|lit\w+) (per )?km|total|year|annual"
        ):
            return "it is not in litres per 100 km"
    if field == "co2_kg_per_l" and not has_unit:
        is_per_distance = says(text, r"(100)?km|mi|miles?")
        if is_per_distance or not 1 <= max(values.numbers, default=0) <= 4:
            return "it is not in kg per litre of fuel"
    return ""


def _not_a_quantity(field: str, header: str, values: ColumnSample) -> str:
    text = plain(header)
    if is_field_name(header, field):
        return ""
    if values.mostly(s.is_money):
        return "its values are prices"
    if says(text, f"{w.TIME}|{w.NAME}") and not load_unit(text):
        return "it contains times or names"
    if field != "capacity" and says(text, _OF_THE_SITE):
        return "it describes the site or the order, not the goods"
    # "No. of pallets" and "Nº bultos" are quantities; "Load No" and "Pallet ID" are references.
    is_plural = says(text, r"\w{3,}s|paletten|pakete|stuck|of|kg")
    is_numbered = says(text, w.ID) and not is_plural
    is_serial = values.counts_rows or min(values.numbers, default=0) >= 100 or "#" in header
    if says(text, r"id|ids|ref|code|codigo") or (
        is_numbered and (not load_unit(text) or is_serial)
    ):
        return "it contains reference numbers"
    measure = w.LOAD_UNITS.get(load_unit(text), ("", "", None))[1]
    is_too_long = min(values.numbers, default=10**7) >= 10**7
    if values.looks_like_codes and (is_too_long or measure not in ("weight", "volume")):
        return _CODES
    # These words name a shipment or a batch as often as they measure one.
    return (
        _CODES
        if is_just(header, "load|carga|charge|ladung") and values.are_close_codes(1000)
        else ""
    )
