"""What a header proposes, judged by its words alone."""

import re
from functools import lru_cache
from typing import Literal

from .. import words as w
from ..table import Role
from ..values import measures
from ..values.weekdays import WEEKDAY, Days, days_in_header
from ..words import is_just, plain, says
from . import fields as f
from .header_rules import RULES

Side = Literal["delivery", "", "other", "origin"]

_SIDES: dict[Side, str] = {
    "other": (
        r"billing|bill|invoice|facturacion|facturation|rechnung\w*|factuur\w*|sold|seller|buyer"
        r"|depot|warehouse|previous|old|actual|planned|estimated|eta"
    ),
    "origin": (
        rf"{w.PICKUP}|src|source|origin\w*|origen|origem|sender|shipper|remitente|absender\w*"
    ),
    "delivery": (
        rf"{w.DELIVERY}|ship\w*|dst|dest\w*|recipient|consignee|envio|liefer\w*|\w*empfanger"
        r"|versand\w*|aflever\w*|verzend\w*|spedizione"
    ),
}
_SITE_FIELDS = {field for fields in f.FIELDS.values() for field in fields if f.site_of(field)}
_TIME_WORDS = "|".join(
    (
        *(w.OPENS, w.CLOSES, w.START, w.END, w.MORNING, w.AFTERNOON, w.CUSTOMER, WEEKDAY),
        *_SIDES.values(),
        *w.TIME_UNITS.values(),
        r"\d|not|by|at|arrive|arrival|available|service|visit|work|site|shop|depot|stop",
    )
)


def bare(header: str) -> str:
    """The header's normalised words, without those in brackets."""
    return plain(re.sub(r"[(\[].*?[)\]]", " ", header)) or plain(header)


def is_index(header: str) -> bool:
    """Whether this is the header that pandas gives to a saved row index."""
    return bool(re.fullmatch(r"Unnamed: ?\d+", header))


def is_blank(header: str) -> bool:
    return is_index(header) or bool(re.fullmatch(r"column \d+", header))


def is_field_name(header: str, field: str) -> bool:
    """Whether the header is the field's exact name. A site prefix, as in origin_lat, is ignored."""
    name = bare(header).replace(" ", "_")
    return name == field or (f.base(name) == field and name in _SITE_FIELDS)


def site_field_named(header: str, role: Role) -> str:
    name = bare(header).replace(" ", "_")
    return name if name in _SITE_FIELDS and name in f.FIELDS[role] else ""


@lru_cache(maxsize=4096)
def proposals(header: str, role: Role) -> tuple[str, ...]:
    """The fields that the header proposes, likeliest first. A final "" rules out all others."""
    if is_blank(header) or len(header) > 200 or len(bare(header).split()) > 8:
        return ()
    name = bare(header).replace(" ", "_")
    is_a_capacity = name == "weight_t" and "_" not in header  # "Weight t" is like "Weight (t)"
    found = [f.base(name)] if name in f.FIELDS[role] and not is_a_capacity else []
    for text in dict.fromkeys((bare(header), plain(header))):
        if found and text != bare(header):
            break  # words in brackets are a unit or a remark, unless nothing else matches
        for field, *groups in RULES[role]:
            if all(says(text, group) for group in groups):
                found.append(field)
                if not field:
                    break
    return tuple(dict.fromkeys(found))


def side(header: str, field: str) -> Side:
    """Whether a place or a time belongs to the delivery, the pick-up or someone else."""
    text = plain(header)
    is_of_a_place = field in ("name", *f.COORDINATES, *f.ADDRESS_PARTS)
    if is_of_a_place and says(text, r"from|start\w*|desde|von"):
        return "origin"
    if is_of_a_place and says(text, r"to|end\w*|hasta|nach") and not says(text, "bill|sold"):
        return "delivery"
    if field in (*f.COORDINATES, *f.ADDRESS_PARTS, *f.WINDOWS):
        if says(text, f"{w.LOADING}|^pu"):
            return "origin"
        if says(text, f"{w.UNLOADING}|^do"):
            return "delivery"
    return next((name for name, words in _SIDES.items() if says(text, words)), "")


def is_about_time(header: str) -> bool:
    """Whether plain numbers under it can be times. "To" in "Cases to deliver" is not enough."""
    text = plain(header)
    if says(text, f"{w.WINDOW}|{w.TIME}"):
        return True
    words = re.sub(r"\b(due|ready) date\b", r"\1", text).split()  # Solomon's headers
    return all(is_just(word, _TIME_WORDS) for word in words)


def window_slot(header: str) -> tuple[Days, int]:
    """Which of a row's time windows the column belongs to: its weekdays, if any, and a number."""
    text = bare(header)
    # In Portuguese, "segunda" is both Monday and second.
    days = days_in_header(re.sub(r"segunda (?=ventana|franja|janela)", "", text))
    if copy := re.search(r"\D\.([1-9])$", header):  # as pandas names a repeated header
        return days, int(copy[1]) + 1
    if digit := re.search(r"\b[1-9]\b", text):
        return days, int(digit[0])
    is_later = says(text, rf"second|2nd|segund[ao](?! feira)|nm|re(open|close)s?|{w.AFTERNOON}")
    return days, 3 if says(text, w.EVENING) else 1 + is_later


def load_unit(text: str) -> str:
    return next((unit for unit, (words, *_) in w.LOAD_UNITS.items() if says(text, words)), "")


def unit_in(header: str, field: str) -> str:
    whole, field = plain(header), f.base(field)
    if field in measures.UNITS:
        return measures.unit_named_in(header, field)
    if field == "compartments":
        return load_unit(whole)
    if field in f.LOADS:
        bracketed = re.search(r"[(\[] ?(\w.*?)[)\]]", header)
        named = bracketed[1].strip() if bracketed else ""
        return load_unit(whole) or ("" if is_just(named, "optional|required|total") else named)
    if field in (*f.SPANS, *f.CLOCKS):
        # In "opening hours" or "hora min" the word is not a unit, so look in brackets.
        text = whole if field in f.SPANS or says(whole, "min|minutes|s|sec|seconds") else ""
        text += " " + whole.removeprefix(bare(header))
        if says(whole, "(?<!h )mm ss") and field in f.SPANS:
            return f.MINUTES_SECONDS
        return next((name for name, words in w.TIME_UNITS.items() if says(text, words)), "")
    if field in ("max_km", "per_km", "x", "y"):
        return next((name for name, words in w.DISTANCE_UNITS.items() if says(whole, words)), "")
    if field == "priority":
        is_reversed = says(whole, r"1 (is |es )?(high\w*|top|first|urgent\w*|alta|max\w*|hoch\w*)")
        return f.FIRST_IS_HIGHEST if is_reversed else ""
    if field == "is_pickup":
        return (
            ""
            if says(whole, f"{w.PICKUP}|{w.RETURN}") or not says(whole, w.DELIVERY)
            else f.REVERSED
        )
    if field in ("lat", "lon"):
        is_negative = says(whole, r"s|south|sur" if field == "lat" else r"w|west|oeste")
        return f.NEGATIVE if is_negative and not says(whole, r"n|north|e|east") else ""
    return ""
