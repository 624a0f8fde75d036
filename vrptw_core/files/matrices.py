"""Travel matrices as people save them: square, or a row for each pair."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ..model import InputError, Matrix, Scenario
from ..model.units import counted
from .sheets import Sheet, read_sheets
from .tables import words as w
from .tables.values.numbers import proved_decimals, read_number
from .tables.words import is_just, plain, says

KM_IN = {unit: w.KM_IN[unit] for unit in ("km", "metres", "miles")}
MINUTES_IN = {"minutes": 1, "seconds": 1 / 60, "hours": 60}
_FROM, _TO = r"from|origin\w*|origen|origem|source|desde|von", r"to|destin\w*|target|hasta|nach"
_UNIT_WORDS = {unit: (w.DISTANCE_UNITS | w.TIME_UNITS)[unit] for unit in KM_IN | MINUTES_IN}

Pair = tuple[str, str]


@dataclass(frozen=True, kw_only=True)
class PairTable:
    """One number for each ordered pair of ids. The user chooses its unit."""

    name: str
    values: Mapping[Pair, float]

    @property
    def likely_unit(self) -> str | None:
        text = plain(self.name.rpartition("'")[0].rpartition("'")[2] or self.name)
        return next((unit for unit, words in _UNIT_WORDS.items() if says(text, words)), None)


def read_pair_tables(name: str, data: bytes) -> list[PairTable]:
    tables = [
        table
        for sheet in read_sheets(name, data)
        if len(sheet.rows) > 1
        for table in _tables(sheet)
    ]
    if not tables:
        raise InputError(
            f"{name} contains no travel matrix. Put ids along the first row and column, or use "
            "the columns from, to, km and minutes."
        )
    return tables


def _tables(sheet: Sheet) -> Iterator[PairTable]:
    (_, headers), *rows = sheet.rows.items()
    rows = [(number, [*row, *[""] * (len(headers) - len(row))]) for number, row in rows]
    ends = [[at for at, h in enumerate(headers) if says(plain(h), words)] for words in (_FROM, _TO)]
    if ends[0] and ends[1] and (first := ends[0][0]) != (second := ends[1][0]):
        for at, header in enumerate(headers):
            if at not in (*ends[0], *ends[1]) and any(row[at][:1].isdigit() for _, row in rows):
                cells = [
                    (number, header, (row[first], row[second]), row[at]) for number, row in rows
                ]
                yield PairTable(
                    name=f"{sheet.name}, column '{header}'", values=_numbers(sheet, cells)
                )
    elif len(headers) > 2:
        ids = headers[1:] if max(len(row) for _, row in rows) == len(headers) else headers
        cells = [
            (n, to, (row[0], to), cell)
            for n, row in rows
            for to, cell in zip(ids, row[1:], strict=False)
        ]
        yield PairTable(name=sheet.name, values=_numbers(sheet, cells))


def _numbers(sheet: Sheet, cells: list[tuple[int, str, Pair, str]]) -> dict[Pair, float]:
    proved = proved_decimals(cell for *_, cell in cells) - {"?"}
    decimal, problems = (min(proved) if len(proved) == 1 else None), []
    values: dict[Pair, float] = {}
    for row, column, pair, cell in cells:
        if pair[0] == pair[1] or (not cell[-1:].isdigit() and is_just(cell, f"{w.NOTHING}|inf|")):
            continue
        try:
            if (value := read_number(cell, decimal)[0]) < 0:
                raise ValueError("is negative; leave it blank if there is no connection")
            if values.setdefault(pair, value) != value:
                raise ValueError(
                    f"is a second value from {pair[0]} to {pair[1]}; keep only one of them"
                )
        except ValueError as error:
            problems.append(f"{sheet.name}, row {row}, column '{column}': '{cell:.60}' {error}.")
    if problems:
        raise InputError(*problems)
    return values


def _missing_place_message(name: str, where: str) -> str:
    is_unnamed = name.endswith((" (origin)", " (start)", " (end)"))
    remedy = (
        "give that place the id of its row"
        if is_unnamed
        else "use the same ids as in the orders and depots"
    )
    return f"'{name}' is not in {where}; {remedy}."


def with_matrix(
    scenario: Scenario, tables: Mapping[str, PairTable], *, both_ways: bool = False
) -> Scenario:
    """The keys of `tables` are units. Missing distances or times are derived from the speed."""
    ids, pace = list(dict.fromkeys(scenario.matrix_ids)), 60 / scenario.travel.speed_kmh

    def square(units: Mapping[str, float]) -> list[list[float | None]] | None:
        if (unit := next((unit for unit in tables if unit in units), None)) is None:
            return None
        values = tables[unit].values
        if absent := set(ids) - {name for pair in values for name in pair}:
            where = tables[unit].name
            raise InputError(*(_missing_place_message(name, where) for name in sorted(absent)))
        rows = (
            [values.get((a, b), values.get((b, a)) if both_ways else None) for b in ids]
            for a in ids
        )
        return [[value and value * units[unit] for value in row] for row in rows]

    km, minutes = square(KM_IN), square(MINUTES_IN)
    if km is None and minutes is None:
        raise InputError("Choose what the matrix contains: distances, times, or both.")
    notices = [notice for notice in scenario.notices if not notice.startswith("The matrix ")]
    if km is None or minutes is None:
        lacking = "distances" if km is None else "times"
        notices.append(
            f"The matrix gave no {lacking}, so they were calculated with a speed of "
            f"{scenario.travel.speed_kmh:g} km/h."
        )
    km = km or [[value and value / pace for value in row] for row in minutes or ()]
    minutes = minutes or [[value and value * pace for value in row] for row in km]
    matrix = Matrix.checked(ids=ids, km=km, minutes=minutes)
    rows = zip(matrix.km, matrix.minutes, strict=True)
    if gaps := sum(None in pair for row in rows for pair in zip(*row, strict=True)):
        notices.append(
            f"The matrix has no value for {counted(gaps, 'pair')} of places, so vehicles cannot "
            "drive directly between them."
        )
    return scenario.replace(
        travel=scenario.travel.replace(matrix=matrix, roads=None), notices=notices
    )
