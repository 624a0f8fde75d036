"""What a header means, judged by its words."""

import re
from collections.abc import Sequence

from . import words as w
from .header_rules import RULES
from .table import Column, Role
from .words import is_just, plain, says

FIELDS = {role: sorted({rule[0] for rule in rules} - {""}) for role, rules in RULES.items()}

LOADS = {"demand", "pickup", "capacity"}
CLOCKS = {"window", "window_start", "window_end", "release", "break_earliest", "break_latest"}
SPANS = {"service_min", "turnaround_min", "max_working_min", "break_min"}
_WEIGHTS = [unit for unit, (_, measure, _) in w.LOAD_UNITS.items() if measure == "weight"]
FIRST_IS_HIGHEST, MINUTES_SECONDS, NEGATIVE = "1 is highest", "mm:ss", "west or south"
_REPEATABLE = LOADS | {"window", "window_start", "window_end"}
_ELSEWHERE = r"src|source|origin\w*|origen|origem|from|pickup|billing|sender|depot|warehouse|store"


def guess_columns(headers: Sequence[str], role: Role) -> tuple[tuple[Column, ...], list[str]]:
    """The columns, and a notice wherever two headers claim one field."""
    guesses = _in_context([_guess(header, role) for header in headers])
    claims: dict[tuple[str, str], list[int]] = {}
    for at, column in enumerate(guesses):
        if column.field:
            variant = column.unit if column.field in LOADS else ""
            if column.field in _REPEATABLE - LOADS:
                variant = str(window_number(column.header))
            claims.setdefault((column.field, variant), []).append(at)
    notices = []
    for (field, _), rivals in claims.items():
        winner = min(rivals, key=lambda at: _doubt(guesses[at]))
        for at in set(rivals) - {winner}:
            guesses[at] = Column(header=headers[at])
            if field not in ("id", "name", "address", "notes", "type"):
                notices.append(
                    f"'{headers[winner]}' is used as {field}, and '{headers[at]}' is not."
                )
    return tuple(guesses), notices


def _in_context(columns: list[Column]) -> list[Column]:
    """What only the other headers can tell."""
    has_pickup = any(column.field == "pickup" for column in columns)
    has_payload = any(
        says(plain(column.header), w.CAPACITY) and column.unit in ("", *_WEIGHTS)
        for column in columns
    )
    judged = []
    for column in columns:
        text = plain(column.header)
        if (
            has_pickup
            and not column.field
            and is_just(text, r"deliver(y|ies)?|drop ?off|entregas?")
        ):
            column = Column(header=column.header, field="demand")
        is_a_weight = column.field == "capacity" and column.unit in _WEIGHTS
        if has_payload and is_a_weight and not says(text, w.CAPACITY):
            column = Column(header=column.header)  # the vehicle's own
        judged.append(column)
    return judged


def window_number(header: str) -> int:
    text = plain(re.sub(r"[(\[].*?[)\]]", "", header))
    digit = re.search(r"\b[1-9]\b", text)
    return int(digit[0]) if digit else 2 if says(text, r"second|2nd|segund[ao]") else 1


def load_unit(text: str) -> str:
    return next((unit for unit, (words, *_) in w.LOAD_UNITS.items() if says(text, words)), "")


def _guess(header: str, role: Role) -> Column:
    whole, bare = plain(header), plain(re.sub(r"[(\[].*?[)\]]", " ", header))
    own = bare.replace(" ", "_")
    field = own if own in FIELDS[role] else _match(bare or whole, role)
    if field == "point" and says(whole, f"{w.ID}|{w.NAME}|{w.TYPE}"):
        field = _match(re.sub(rf"\b({w.POINT})\b", "", bare).strip(), role)
    unit = ""
    if field in LOADS:
        bracketed = re.search(r"[(\[](.+?)[)\]]", header)
        unit = load_unit(whole) or (bracketed[1].strip() if bracketed else "")
    elif field in SPANS | CLOCKS:
        # In "opening hours" or "hora min" the word is no unit, so a clock's must stand in brackets.
        text = whole if field in SPANS or says(whole, "min|minutes|s|sec|seconds") else ""
        text += " " + whole.removeprefix(bare)
        unit = next((name for name, words in w.TIME_UNITS.items() if says(text, words)), "")
        unit = MINUTES_SECONDS if says(whole, "(?<!h )mm ss") and field in SPANS else unit
    elif field in ("max_km", "per_km"):
        unit = next((name for name, words in w.DISTANCE_UNITS.items() if says(whole, words)), "")
    elif field == "priority" and says(
        whole, r"1 (is |es )?(high\w*|top|first|urgent\w*|alta|max\w*|hoch\w*)"
    ):
        unit = FIRST_IS_HIGHEST
    elif field in ("lat", "lon") and says(
        whole, r"s|south|sur" if field == "lat" else r"w|west|oeste"
    ):
        unit = "" if says(whole, r"n|north|e|east") else NEGATIVE
    return Column(header=header, field=field, unit=unit)


def _match(text: str, role: Role) -> str:
    for field, *groups in RULES[role]:
        if all(says(text, group) for group in groups) and not _is_false_friend(field, text):
            return field
    return ""


def _is_false_friend(field: str, text: str) -> bool:
    if field.startswith("window"):
        if load_unit(text) and not says(text, f"{w.WINDOW}|{w.OPENS}|{w.CLOSES}"):
            return True  # "weight to deliver"
        if says(text, f"{w.WINDOW}|{w.TIME}"):
            return (
                says(text, f"{w.SERVICE}|{w.DURATION}")
                and says(text, "to|from")
                and not says(text, w.WINDOW)
            )
        # "From" alone is a time; "ship to name" and "end customer" are not.
        return says(
            text, f"{w.NAME}|{w.CUSTOMER}|{w.ID}|city|ship|sold|bill|{w.DEMAND}"
        ) and not says(text, f"{w.OPENS}|{w.CLOSES}")
    if field == "address":
        return says(text, f"{w.ID}|{w.TYPE}")
    return field == "pickup" and says(text, f"{w.ID}|{w.NAME}|{w.TIME}")


def _doubt(column: Column) -> tuple[bool, bool, bool, bool, int]:
    text = plain(column.header)
    return (
        text.replace(" ", "_") != column.field,
        says(text, _ELSEWHERE),
        column.field == "id" and not says(text, f"{w.ORDER}|{w.VEHICLE}"),
        not says(text, f"total|{w.NAME}"),
        len(text.split()),
    )
