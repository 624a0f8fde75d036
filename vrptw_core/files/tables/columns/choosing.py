"""Decides a table's columns together.

Each column takes the likeliest field that its header proposes and its values confirm. If several
columns match one field, the best is kept. Missing fields are then looked for in the other columns.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from ..table import Column, Role, Table
from . import addresses, identity, places, quantities, sites, windows
from . import fields as f
from .conflicts import resolve_conflicts
from .draft import Candidate, Draft
from .headers import unit_in
from .matching import match_field
from .sample import ColumnSample


def choose_columns(
    headers: Sequence[str],
    rows: Iterable[Sequence[str]],
    role: Role,
    fixed: Mapping[int, Column] | None = None,
) -> tuple[Column, ...]:
    """`fixed` holds the user's own choices, by position; they are never changed."""
    body, candidates = list(rows), []
    for at, header in enumerate(headers):
        column = (fixed or {}).get(at) or Column(header=header, basis="header")
        values = ColumnSample([row[at] if at < len(row) else "" for row in body])
        candidates.append(Candidate(at, role, values, column))
        match_field(candidates[-1])
    draft = sites.decide(Draft(role, candidates))
    identity.prepare(draft)
    resolve_conflicts(draft)
    places.complete(draft)
    addresses.complete(draft)
    windows.complete(draft)
    quantities.complete(draft)
    identity.complete(draft)
    return tuple(each.column for each in candidates)


def with_choices(table: Table, choices: Mapping[int, Column]) -> Table:
    """The table with the user's columns at these positions, and its guesses made again."""
    fixed = {at: column for at, column in enumerate(table.columns) if column.basis == "user"}
    for at, column in choices.items():
        if f.base(column.field) not in ("", *f.LOADS, *f.WINDOWS, "address_2", "compartments"):
            fixed = {i: other for i, other in fixed.items() if other.field != column.field}
        fixed[at] = replace(column, unit=column.unit or unit_in(column.header, column.field))
    columns = choose_columns(table.headers, table.rows.values(), table.role, fixed)
    return replace(table, columns=columns)
