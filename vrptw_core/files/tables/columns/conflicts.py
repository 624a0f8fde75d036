"""Where several columns match the same field, keeps the best one."""

import re
from collections import defaultdict
from collections.abc import Hashable

from .. import words as w
from ..values import shapes as s
from ..words import says
from . import fields as f
from . import identity
from .draft import Candidate, Draft
from .headers import side, window_slot

_PLANNED = r"requested|scheduled|planned|programada|prevista|prevue|liefer\w*"
_SECONDARY = (
    r"net|neto|netto\w*|unit|unitari[oa]|each|per|min|max|shipped|delivered|invoiced|returned"
    r"|volumetric|internal|private|gift|attributes|first|last|contact|^(charge|van)$"
)


def resolve_conflicts(draft: Draft) -> None:
    by_field: dict[tuple[str, Hashable], list[Candidate]] = defaultdict(list)
    for each in draft.candidates:
        if each.field in f.WINDOWS:
            by_field[each.field, window_slot(each.header)].append(each)
        elif each.field in ("address_2", "compartments"):
            by_field[each.field, each.text].append(each)
        elif each.field:
            by_field[each.field, _measure(each) if each.field in f.LOADS else ""].append(each)
    for (field, _), group in by_field.items():
        winner = min(group, key=_rank)
        for loser in group:
            if loser is winner:
                continue
            if (
                field in (*f.TEXTS, "type", "placed", "phone")
                or loser.values.cells == winner.values.cells
            ):
                loser.mark_unused()
                continue
            is_second_best = says(loser.text, _SECONDARY) or loser.values.mostly(s.is_day)
            is_clear = winner.is_fixed or is_second_best or side(loser.header, field) == "other"
            matters = field in (*f.LOADS, *f.WINDOWS, "lat", "lon")
            loser.mark_unused(
                f"'{winner.header}' is used instead", is_doubtful=matters and not is_clear
            )


def _measure(each: Candidate) -> tuple[str, ...]:
    """Quantities in other units, or numbered as in "Load 2", are other dimensions."""
    return each.column.unit, *(() if each.column.unit else re.findall(r"\b[2-9]$", each.text))


def _rank(each: Candidate) -> tuple[object, ...]:
    """A sort key that puts the best column first. Earlier items matter more."""
    text, field, values = each.text, each.field, each.values
    whose = _owner_rank(each)
    is_recipients_name = field == "name" and whose == 0
    return (
        not each.is_fixed,
        values.is_empty,
        each.fit < 0.8,
        identity.rank_as_id(each) if field == "id" else (),
        text.replace(" ", "_") != field and not is_recipients_name,
        whose,
        _rank_for_field(each),
        says(text, _SECONDARY),
        not says(text, rf"total|gross|brut\w*|{'street' if field == 'address' else w.NAME}"),
        len(text.split()),
    )


def _owner_rank(each: Candidate) -> int:
    """0 if the column is about the recipient, and higher if it is about someone else."""
    is_a_base = each.role != "orders" and each.field in f.COORDINATES  # "End" is not a recipient
    whose = side(each.header, "" if is_a_base else each.field)
    rank = ("delivery", "", "other", "origin").index(whose)
    if each.field in ("name", "last_name", "phone", *f.COORDINATES, *f.ADDRESS_PARTS):
        return rank
    return int(rank > 1 and each.field != "pickup")


def _rank_for_field(each: Candidate) -> tuple[bool, ...]:
    text, values = each.text, each.values
    is_sparse = values.filled < 0.3
    match each.field:
        case "name":
            is_a_login = says(text, "user ?name")
            return is_sparse, not values.mostly(s.is_words), len(values.distinct) == 1, is_a_login
        case "address":
            return not says(text, w.ADDRESS), is_sparse, text.endswith("address name")
        case "date":
            return (not says(text, f"{w.DELIVERY}|{_PLANNED}"),)
        case "capacity":
            return (not says(text, w.CAPACITY),)
        case field if field in f.WINDOWS:
            return (values.mostly(s.is_day),)
        case field:
            return (is_sparse and field in f.COORDINATES,)
