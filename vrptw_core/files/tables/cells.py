"""Typed values from one table's cells. What cannot be read becomes a flag, never an exception."""

import datetime
import re
from collections.abc import Callable
from functools import cached_property
from typing import TypeVar

from ...model.clock import parse_clock
from . import words as w
from .coordinates import read_angle, read_point
from .dates import AmbiguousDate, has_date, proved_day_first, split_date
from .headers import CLOCKS, LOADS, MINUTES_SECONDS, NEGATIVE, SPANS, load_unit, window_number
from .numbers import proved_decimals, read_number
from .table import Exact, Flag, Options, Table
from .times import TimeReader, Window, could_be_hhmm, day_part, first_date, unit_of_numbers
from .words import is_just, plain, says

T = TypeVar("T")

_MINUTES_IN = {"seconds": 1 / 60, "minutes": 1, "hours": 60, "day fractions": 1440}


class Cells:
    def __init__(self, table: Table, options: Options, first_day: datetime.date | None) -> None:
        self.table, self.options, self.given_first_day = table, options, first_day
        self.flags: list[Flag] = []
        self.notices: list[str] = []
        self.questions: set[str] = set()
        """The options that would settle something in this table."""
        self.at = {column.field: at for at, column in reversed(list(enumerate(table.columns)))}
        self._decimals: dict[int, str | None] = {}
        self._remembered: dict[tuple[int, str, str], object] = {}

    def column(self, *fields: str) -> list[str]:
        positions = [at for field in fields for at in self.table.find(field)]
        return [row[at] for row in self.table.rows.values() for at in positions if row[at]]

    def flag(self, row: int, at: int, problem: str, *, blocks: bool = True, kind: str = "") -> None:
        column, value = self.table.columns[at].header, self.table.rows[row][at]
        where = {"table": self.table.name, "column": column, "value": value, "problem": problem}
        self.flags.append(Flag(row=row, blocks=blocks, kind=kind, **where))

    def read(self, row: int, at: int | None, parse: Callable[[str, int], T]) -> T | None:
        """None for a blank cell, an absent column or a flagged value."""
        if at is None or not (cell := self.table.rows[row][at]):
            return None
        key = (at, cell, parse.__name__)
        if key not in self._remembered:
            try:
                is_blank = (
                    not cell[-1].isdigit() and is_just(cell, w.NOTHING) and cell[0] not in "#?∞"
                )
                self._remembered[key] = None if is_blank else parse(cell, at)
            except ValueError as error:
                self._remembered[key] = error
        value = self._remembered[key]
        if isinstance(value, ValueError):
            self.flag(row, at, str(value))
            return None
        return value  # type: ignore[return-value]

    def get(self, row: int, field: str, parse: Callable[[str, int], T]) -> T | None:
        return self.read(row, self.at.get(field), parse)

    def text(self, row: int, field: str) -> str:
        return str(self.table.rows[row][self.at[field]]) if field in self.at else ""

    def names(self, row: int, field: str) -> list[str]:
        return [name.strip() for name in re.split(r"[;,|]", self.text(row, field)) if name.strip()]

    @cached_property
    def _file_decimal(self) -> str | None:
        """Coordinates always show the separator; other columns sometimes do."""
        places = [c for c in self.column("lat", "lon", "point") if not isinstance(c, Exact)]
        marks = {found[1] for cell in places if (found := re.search(r"\d([.,])\d", cell))}
        marks = marks or proved_decimals(self.column(*LOADS, *SPANS, "x", "y")) - {"?"}
        return marks.pop() if len(marks) == 1 else None

    def _decimal(self, at: int) -> str | None:
        if at not in self._decimals:
            marks = proved_decimals(row[at] for row in self.table.rows.values())
            proved = marks - {"?"}
            decimal = self.options.decimal or (min(proved) if len(proved) == 1 else None)
            if "?" in marks and len(proved) != 1:
                self.questions.add("decimal")
                if decimal is None and not proved and (decimal := self._file_decimal):
                    self._note_guessed_decimal(at, decimal)
            self._decimals[at] = decimal
        return self._decimals[at]

    def _note_guessed_decimal(self, at: int, decimal: str) -> None:
        cell = next(r[at] for r in self.table.rows.values() if proved_decimals([r[at]]) == {"?"})
        self.notices.append(
            f"In '{self.table.columns[at].header}', {cell} was read as "
            f"{read_number(cell, decimal)[0]:g}, since the file's decimal separator is '{decimal}'."
        )

    def number(self, cell: str, at: int) -> float:
        return read_number(cell, self._decimal(at))[0]

    def amount(self, cell: str, at: int) -> float:
        if (value := self.number(cell, at)) < 0:
            raise ValueError("is negative; write 0 or more")
        return value

    def whole(self, cell: str, at: int) -> int:
        if not (value := self.amount(cell, at)).is_integer():
            raise ValueError("is not a whole number; round it")
        return int(value)

    def yes(self, cell: str, _: int) -> bool:
        if not is_just(cell, f"{w.YES}|{w.NO}"):
            raise ValueError("is neither yes nor no; write one of them")
        return is_just(cell, w.YES)

    def unit(self, at: int) -> str:
        """A load column's unit: from its header, or else from its cells."""
        named = self.table.columns[at].unit
        if w.LOAD_UNITS.get(named, ("", "", 1))[2] and named:
            return named
        for written in self.column("load_unit")[:1] if at == self.measured_column else ():
            return load_unit(plain(written)) or written
        for row in self.table.rows.values():
            if (suffix := re.search(r"[^\W\d][\w³]*\.?$", row[at])) and row[at][0].isdigit():
                return load_unit(plain(suffix[0])) or named
        return named

    @cached_property
    def measured_column(self) -> int | None:
        """The load column that a column of units speaks of: the nearest."""
        loads = [at for field in LOADS for at in self.table.find(field)]
        units = self.at.get("load_unit")
        return (
            None
            if units is None
            else min(loads, key=lambda at: (abs(at - units), at), default=None)
        )

    def row_factor(self, row: int, at: int) -> float:
        """From the unit that this row names into its column's."""
        written = self.text(row, "load_unit") if at == self.measured_column else ""
        factor = conversion(load_unit(plain(written)) or written, self.unit(at)) if written else 1
        if factor is None:
            self.flag(
                row, self.at["load_unit"], f"cannot be added to {self.unit(at)}; use one unit"
            )
        return factor or 1

    def load(self, cell: str, at: int) -> float:
        value, written = read_number(cell, self._decimal(at))
        if not written or plain(written) == plain(self.unit(at)):
            return value
        factor = conversion(load_unit(plain(written)), self.unit(at))
        if factor is None:
            raise ValueError(f"is not in {self.unit(at) or 'a known unit'}; write the number alone")
        return value * factor

    def span(self, cell: str, at: int) -> float:
        """A length of time, in minutes."""
        if self.table.columns[at].unit == MINUTES_SECONDS:
            minutes, _, seconds = cell.partition(":")
            return self.amount(minutes, at) + self.amount(seconds or "0", at) / 60
        if re.fullmatch(r"(\+\d+ )?\d+:\d\d?(:[\d.]+)?|\d+ ?h ?\d\d?( ?min)?", cell):
            return parse_clock(re.sub(r" ?h ?", ":", cell).removesuffix("min"))
        value, written = read_number(cell, self._decimal(at))
        unit = self.table.columns[at].unit or "minutes"
        if written:
            unit = next((u for u, words in w.TIME_UNITS.items() if is_just(written, words)), "")
        if value < 0 or unit not in _MINUTES_IN:
            raise ValueError("is not a length of time; write minutes, 0 or more")
        return value * _MINUTES_IN[unit]

    @cached_property
    def day_first(self) -> bool | None:
        cells = self.column("date", "placed", *CLOCKS)
        proved = proved_day_first(cells)
        return self.options.day_first if proved is None else proved

    def moment(self, cell: str, _: int) -> datetime.datetime | None:
        """None, with a question, while the order of day and month is open."""
        try:
            date, rest = split_date(cell, self.day_first)
        except AmbiguousDate:
            self.questions.add("day_first")
            return None
        if date is None:
            raise ValueError("is not a date; write it as 2026-03-04")
        since_midnight = datetime.timedelta(minutes=parse_clock(rest) if rest else 0)
        return datetime.datetime.combine(date, datetime.time()) + since_midnight

    @cached_property
    def times(self) -> TimeReader:
        cells = self.column(*CLOCKS)
        unit = next((c.unit for c in self.table.columns if c.field in CLOCKS and c.unit), "")
        if not unit:
            is_planar = "x" in self.at and "lat" not in self.at
            unit = "minutes" if is_planar else unit_of_numbers(cells)
            if unit not in ("minutes", "dates") or (not is_planar and could_be_hhmm(cells)):
                self.notices.append(
                    f"{self.table.name}: times written as numbers were read as {unit}."
                )
        day_first = self.day_first
        if day_first is None:
            dated = {cell.split()[0] for cell in cells if has_date(cell) and not cell[:4].isdigit()}
            if len(dated) == 1:
                day_first = True  # with only one date, either reading gives the same times
            elif dated:
                self.questions.add("day_first")
        first_day = self.given_first_day or first_date(cells, unit, day_first)
        return TimeReader(unit=unit, day_first=day_first, first_day=first_day)

    def time(self, cell: str, _: int) -> float:
        return self.times.time(cell)

    @cached_property
    def _window_pairs(self) -> list[tuple[int | None, int | None]]:
        def numbered(field: str) -> dict[tuple[int, int], int]:
            numbers = [
                window_number(self.table.columns[at].header) for at in self.table.find(field)
            ]
            repeats = (numbers[:nth].count(number) for nth, number in enumerate(numbers))
            return dict(
                zip(zip(numbers, repeats, strict=True), self.table.find(field), strict=True)
            )

        starts, ends = numbered("window_start"), numbered("window_end")
        return [(starts.get(key), ends.get(key)) for key in sorted({*starts, *ends})]

    def windows(self, row: int) -> list[Window]:
        found: list[tuple[int, tuple[Window, bool]]] = []
        for at in self.table.find("window"):
            found += [(at, window) for window in self.read(row, at, self._ranges) or []]
        cells = self.table.rows[row]
        for start, end in self._window_pairs:
            flags = len(self.flags)
            opens, closes = self.read(row, start, self._bound), self.read(row, end, self._bound)
            named_by = end if closes else start
            if named_by is None or len(self.flags) > flags or not (opens or closes):
                continue
            at = named_by
            try:
                if named := [part for text in (opens, closes) if text and (part := day_part(text))]:
                    found.append((at, ((named[0][0], named[-1][1]), False)))
                else:
                    found.append((at, self.times.window(opens or "", closes or "")))
            except ValueError as error:
                self.flag(row, at, str(error))
        for at, (_, is_overnight) in found:
            if is_overnight and cells[at]:
                self.flag(row, at, "was taken to run overnight, into the next day", blocks=False)
        return [window for _, (window, _) in found]

    def _ranges(self, cell: str, _: int) -> list[tuple[Window, bool]]:
        return self.times.windows(cell)

    def _bound(self, cell: str, _: int) -> str:
        """Checks one end of a window by itself, so that a flag names the right column."""
        if is_just(cell, w.ANY_TIME) and not cell[0].isdigit():
            return ""
        if not day_part(cell):
            self.times.time(cell)
        return cell

    def _angle(self, cell: str, at: int) -> tuple[float, str]:
        is_german = says(plain(self.table.columns[at].header), r"la?e?nge\w*|breite\w*")
        degrees, axis = read_angle(cell, "W" if is_german else "WO")  # O is Ost, or else oeste
        return (
            -abs(degrees) if self.table.columns[at].unit == NEGATIVE and not axis else degrees
        ), axis

    def _point(self, cell: str, at: int) -> tuple[float, float]:
        header = plain(self.table.columns[at].header)
        return read_point(cell, lon_first=bool(re.search(rf"\b({w.LON}) ?({w.LAT})\b", header)))

    def _planar(self, cell: str, at: int) -> float:
        return read_number(cell, self._decimal(at) or ("," if "," in cell else "."))[0]

    def place(self, row: int) -> dict[str, float]:
        """`lat` and `lon`, or `x` and `y`, or nothing."""
        pair = ("lat", "lon") if {"lat", "lon"} & set(self.at) else ("x", "y")
        flags = len(self.flags)
        if pair == ("x", "y"):
            values = [self.get(row, name, self._planar) for name in pair]
        else:
            angles = [self.get(row, name, self._angle) for name in pair]
            values = [angle[0] if angle else None for angle in angles]
            if [angle and angle[1] for angle in angles] == ["lon", "lat"]:
                values.reverse()
        if values == [None, None] and (point := self.get(row, "point", self._point)):
            pair, values = ("lat", "lon"), list(point)
        if values.count(None) == 1 and len(self.flags) == flags:
            lacking = pair[values.index(None)]
            self.flag(
                row,
                self.at.get(lacking, 0),
                f"leaves the place without its {lacking}; fill that in",
            )
        first, second = values
        if first is None or second is None:
            return {}
        if pair == ("lat", "lon"):
            self._check_on_globe(row, first, second)
        return dict(zip(pair, (first, second), strict=True))

    @property
    def place_column(self) -> int:
        return next((self.at[f] for f in ("lat", "point", "x", "address") if f in self.at), 0)

    def _check_on_globe(self, row: int, lat: float, lon: float) -> None:
        at = self.place_column
        if lat == lon == 0:
            self.flag(row, at, "puts the place at 0, 0, in the Atlantic; give its real coordinates")
        elif 90 < abs(lat) <= 180 and abs(lon) <= 90:
            problem = (
                "is too large for a latitude; latitude and longitude look swapped, so swap them"
            )
            self.flag(row, at, problem, kind="swapped")
        elif abs(lat) > 90:
            self.flag(row, at, "is not a latitude; write degrees from -90 to 90")
        elif abs(lon) > 180:
            self.flag(
                row, self.at.get("lon", at), "is not a longitude; write degrees from -180 to 180"
            )


def conversion(unit: str, into: str) -> float | None:
    """What one `unit` is in another, if both measure the same thing."""
    if unit not in w.LOAD_UNITS or into not in w.LOAD_UNITS:
        return 1 if unit == into != "" else None
    (_, measure, size), (_, other_measure, other_size) = w.LOAD_UNITS[unit], w.LOAD_UNITS[into]
    if measure != other_measure:
        return None
    return size / other_size if size and other_size else 1
