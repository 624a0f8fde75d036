"""Decides a table's columns together.

Each column takes the likeliest field that its header proposes and its values bear out. Columns
that claim the same field compete. What the table then lacks is looked for in the other columns.
"""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace

from .. import words as w
from ..table import Column, Role, Table
from ..values import shapes as s
from ..words import is_just, says
from . import fields as f
from . import identity, places, quantities, windows
from .draft import Candidate, Draft
from .evidence import fit
from .headers import is_about_time, is_own_name, load_unit, proposals, side, unit_in, window_slot
from .profile import Profile

# Nearly any values bear these out, so they are not what a column falls back on.
_TEXTS = ("id", "name", "last_name", "notes", *f.ADDRESS_PARTS)
# Their words are too common for a miss to be worth a remark.
_TENTATIVE = (
    *_TEXTS,
    "x",
    "y",
    "type",
    "is_depot",
    "is_pickup",
    "load_unit",
    "point",
    "placed",
    "available",
)
_PLANNED = r"requested|scheduled|planned|programada|prevista|prevue|liefer\w*"
_SECONDARY = (
    r"net|neto|netto\w*|unit|unitari[oa]|each|per|min|max|shipped|delivered|invoiced|returned"
    r"|volumetric|internal|private|gift|attributes|first|last|contact"
)


def choose_columns(
    headers: Sequence[str],
    rows: Iterable[Sequence[str]],
    role: Role,
    fixed: Mapping[int, Column] | None = None,
) -> tuple[Column, ...]:
    """`fixed` holds the user's own choices, by position; the others are decided around them."""
    body, candidates = list(rows), []
    for at, header in enumerate(headers):
        column = (fixed or {}).get(at) or Column(header=header, basis="header")
        values = Profile([row[at] if at < len(row) else "" for row in body])
        candidates.append(Candidate(at, role, values, column))
        claim(candidates[-1])
    draft = Draft(role, candidates)
    places.leave_other_sides(draft)
    identity.prepare(draft)
    _settle_rivals(draft)
    places.complete(draft)
    windows.complete(draft)
    quantities.complete(draft)
    identity.complete(draft)
    return tuple(each.column for each in candidates)


def with_choices(table: Table, choices: Mapping[int, Column]) -> Table:
    """The table with the user's columns at these positions, and its guesses made again."""
    fixed = {at: column for at, column in enumerate(table.columns) if column.basis == "user"}
    for at, column in choices.items():
        if column.field and column.field not in (*f.LOADS, *f.WINDOWS):
            fixed = {i: other for i, other in fixed.items() if other.field != column.field}
        fixed[at] = replace(column, unit=column.unit or unit_in(column.header, column.field))
    columns = choose_columns(table.headers, table.rows.values(), table.role, fixed)
    return replace(table, columns=columns)


def claim(candidate: Candidate) -> None:
    """Gives it the first field that its header proposes and its values allow, if there is one."""
    header, values = candidate.header, candidate.values
    missed: tuple[str, str, bool] | None = None
    for rank, field in enumerate(filter(None, proposals(header, candidate.role))):
        if field in f.WINDOWS and not is_about_time(header) and not values.values:
            continue
        found = fit(field, header, values)
        if (
            not values.values
            and field in ("is_pickup", "load_unit")
            and not is_own_name(header, field)
        ):
            continue
        if not found.objection and not (
            rank and field in _TEXTS and not _is_plainly(field, candidate)
        ):
            candidate.use(field)
            candidate.fit = found.share
            return
        is_own = is_own_name(header, field)
        is_meant = is_own or (
            is_about_time(header) if field in f.WINDOWS else field not in _TENTATIVE
        )
        if found.objection and is_meant and not missed:
            missed = field, found.objection, is_own or found.share > 0
    if missed:
        candidate.leave(missed[1], resembles=missed[0], is_doubtful=missed[2])


def _is_plainly(field: str, candidate: Candidate) -> bool:
    """Whether a header that first proposed something else is this text field."""
    if field == "address":
        return True
    if field == "name":
        if says(candidate.text, "(ship|deliver) to"):
            return not says(candidate.text, w.TIME)
        is_named = says(candidate.text, f"{w.NAME}|party")
        return is_named and not says(candidate.text, f"{w.TYPE}|{w.SERVICE}|{w.WINDOW}|{w.ADDRESS}")
    is_a_key = (
        candidate.values.is_unique
        and not says(candidate.text, w.DEMAND)
        and not load_unit(candidate.text)
    )
    return field == "id" and is_a_key and says(candidate.text, f"{w.ID}|{w.VEHICLE}|{w.PLATE}")


def _settle_rivals(draft: Draft) -> None:
    rivals: dict[tuple[str, Hashable], list[Candidate]] = defaultdict(list)
    for each in draft.candidates:
        if each.field in f.WINDOWS:
            rivals[each.field, window_slot(each.header)].append(each)
        elif each.field:
            rivals[each.field, _measure(each) if each.field in f.LOADS else ""].append(each)
    for (field, _), group in rivals.items():
        winner = min(group, key=_doubt)
        for loser in group:
            if loser is winner:
                continue
            if field in (*_TEXTS, "type", "placed") or loser.values.cells == winner.values.cells:
                loser.leave()
                continue
            is_second_best = says(loser.text, _SECONDARY) or loser.values.mostly(s.is_day)
            is_clear = winner.is_fixed or is_second_best or side(loser.header, field) == "other"
            matters = field in (*f.LOADS, *f.WINDOWS, "lat", "lon")
            loser.leave(f"'{winner.header}' is used instead", is_doubtful=matters and not is_clear)


def _measure(each: Candidate) -> tuple[str, ...]:
    """Quantities in other units, or numbered as in "Load 2", are other dimensions."""
    return each.column.unit, *(() if each.column.unit else re.findall(r"\b[2-9]$", each.text))


def _doubt(each: Candidate) -> tuple[object, ...]:
    """Of rivals, the one with the least wins."""
    text, field, values = each.text, each.field, each.values
    if each.role == "vehicles" and field in f.COORDINATES:
        whose = int(says(text, w.END))
    else:
        whose = ("delivery", "", "other", "origin").index(side(each.header, field))
        is_placed = field in ("name", "last_name", *f.PLACES, *f.ADDRESS_PARTS)
        whose = whose if is_placed else whose > 1 and field != "pickup"
    return (
        not each.is_fixed,
        values.is_empty,
        each.fit < 0.8,
        identity.doubt(each) if field == "id" else (),
        text.replace(" ", "_") != field and not (whose == 0 and field == "name"),
        whose,
        field in f.WINDOWS and values.mostly(s.is_day),
        field == "address" and not says(text, w.ADDRESS),
        field in ("address", "name", *f.COORDINATES) and values.filled < 0.3,
        field == "name" and not values.mostly(s.is_words),
        field == "name" and len(values.distinct) == 1,
        field == "date" and not says(text, f"{w.DELIVERY}|{_PLANNED}"),
        field == "capacity" and not says(text, w.CAPACITY),
        says(text, _SECONDARY),
        field == "name" and is_just(each.header, r".*(user ?name|id)"),
        not says(text, f"total|gross|brut\\w*|{w.NAME}")
        or (field == "address" and bool(re.search("name$", text)) and not says(text, "street")),
        len(text.split()),
    )
