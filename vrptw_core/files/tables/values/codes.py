"""Codes for stop types, priorities and availability. A letter's meaning depends on its column."""

import re
from collections.abc import Collection, Iterable
from typing import Literal

from ....model.notices import alert, quoted
from .. import words as w
from ..words import is_just, plain, says

Kind = Literal["delivery", "pickup", "depot"]

_DIRECTIONS: dict[Kind, str] = {
    "pickup": rf"{w.PICKUP}|{w.RETURN}|{w.LOADING}|inbound",
    "delivery": rf"{w.DELIVERY}|{w.UNLOADING}|outbound",
}
_SHORT_KINDS: dict[Kind, str] = {
    "pickup": r"p|pu|pk|pick|pup|c|col|coll|r|rec|ret|rtn|enl|abh",
    "delivery": r"d|de|dl|do|del|dlv|e|ent|l|liv",
}
# Each scale is highest first.
_SCALES = (
    "u h m l",
    "c h m l",
    "u h n l",
    "u a m b",
    "u a n b",
    "h m n",
    "h m b",
    "a b c d",
    "p1 p2 p3 p4",
)


def kind_of(cell: str) -> Kind | None:
    if is_just(cell, w.DEPOT_ROW):
        return "depot"
    if is_just(cell, rf"{w.ORDER}|customer|client|cliente|visit|service"):
        return "delivery"
    text = plain(cell)
    # "Supplier pickup" is a stop type, and "Full load" is not.
    phrase = re.sub(rf"\b({w.LOADING})\b", "", text) if " " in text else text
    found = [kind for kind, words in _DIRECTIONS.items() if says(phrase, words)]
    return found[0] if len(found) == 1 and len(text.split()) <= 3 else None


def stop_kinds(header: str, cells: Collection[str]) -> dict[str, Kind]:
    """What each known value of a type column stands for."""
    known = {cell: kind for cell in cells if (kind := kind_of(cell))}
    short: dict[str, Kind] = {
        cell: kind for cell in cells for kind, codes in _SHORT_KINDS.items() if is_just(cell, codes)
    }
    letters = set(map(plain, short))
    if set(map(plain, cells)) == {"l", "a"}:  # Lieferung and Abholung
        return {cell: "pickup" if plain(cell) == "a" else "delivery" for cell in cells}
    # R and C are also residential and commercial, and A to D a class of customer.
    is_of_stops = not says(plain(header), f"{w.CUSTOMER}|{w.ADDRESS}|{w.PRODUCT}|{w.VEHICLE}")
    is_clear = "delivery" in short.values() or bool(letters - {"r", "c"})
    is_a_grade = bool({"a", "b"} & set(map(plain, cells)))
    is_most = len(known | short) * 2 >= len(cells)
    return known | short if is_of_stops and is_clear and is_most and not is_a_grade else known


def priority_scale(cells: Iterable[str]) -> dict[str, int]:
    """The level of each letter, if the column's letters belong to one scale."""
    letters = {
        plain(cell).replace(" ", "") for cell in cells if re.fullmatch(r"(?i)[a-z]\d?", cell)
    }
    for scale in map(str.split, _SCALES):
        if letters and letters <= set(scale):
            return {letter: 4 - rank for rank, letter in enumerate(scale)}
    return {}


def read_priority(cell: str, scale: dict[str, int]) -> int | None:
    """A level in words, letters or yes and no. None for a number, and for anything unknown."""
    text = plain(cell)
    if text.isdigit():
        return None
    named = (level for level, words in w.PRIORITIES.items() if says(text, words))
    if level := scale.get(text.replace(" ", "")) or next(named, None):
        return level
    return 1 if is_just(cell, w.YES) else 0 if is_just(cell, w.NO) else None


def is_available(cell: str, header: str) -> bool | None:
    """Whether a vehicle's status means that it is available; None if the status is unknown."""
    if is_just(cell, "a|i"):  # active, inactive
        return is_just(cell, "a")
    if is_just(cell, f"{w.YES}|{w.NO}"):
        return is_just(cell, w.YES) != says(plain(header), w.OUT_OF_SERVICE)
    if says(plain(cell), w.OUT_OF_SERVICE):
        return False
    return True if says(plain(cell), w.IN_SERVICE) else None


def explain_kinds(header: str, cells: Collection[str], kinds: dict[str, Kind]) -> list[str]:
    """Notices that say how letter codes and unknown values were read."""
    notices = []
    if letters := sorted(c for c in cells if kinds.get(c) == "pickup" and not kind_of(c)):
        notices.append(f"In '{header}', rows with {quoted(letters)} were read as pick-ups.")
    if (unknown := sorted(cell for cell in cells if cell not in kinds)) and len(cells) > 1:
        notice = (
            f"In '{header}', rows with the unknown stop type {quoted(unknown)} were read as "
            "deliveries."
        )
        is_a_code = len(unknown) < len(cells) or all(len(cell) < 4 for cell in unknown)
        notices.append(alert(notice) if is_a_code else notice)
    return notices
