"""A table's dates, times of day and windows, which are judged together."""

import datetime
from functools import cached_property

from ...model.clock import parse_clock
from . import words as w
from .cells import Cells
from .dates import AmbiguousDate, has_date, proved_day_first, split_date
from .headers import CLOCKS, window_number
from .times import TimeReader, Window, could_be_hhmm, day_part, first_date, unit_of_numbers
from .words import is_just


class Clocks:
    """`first_day` is the date that an earlier table of the same scenario counts its times from."""

    def __init__(self, cells: Cells, first_day: datetime.date | None = None) -> None:
        self.cells, self.table, self.given_first_day = cells, cells.table, first_day

    @cached_property
    def day_first(self) -> bool | None:
        cells = self.cells.column("date", "placed", *CLOCKS)
        proved = proved_day_first(cells)
        return self.cells.options.day_first if proved is None else proved

    def moment(self, cell: str, _: int) -> datetime.datetime | None:
        """None, with a question, while the order of day and month is open."""
        try:
            date, rest = split_date(cell, self.day_first)
        except AmbiguousDate:
            self.cells.questions.add("day_first")
            return None
        if date is None:
            raise ValueError("is not a date; write it as 2026-03-04")
        since_midnight = datetime.timedelta(minutes=parse_clock(rest) if rest else 0)
        return datetime.datetime.combine(date, datetime.time()) + since_midnight

    @cached_property
    def times(self) -> TimeReader:
        cells = self.cells.column(*CLOCKS)
        unit = next((c.unit for c in self.table.columns if c.field in CLOCKS and c.unit), "")
        if not unit:
            is_planar = "x" in self.cells.at and "lat" not in self.cells.at
            unit = "minutes" if is_planar else unit_of_numbers(cells)
            if unit not in ("minutes", "dates") or (not is_planar and could_be_hhmm(cells)):
                self.cells.notices.append(
                    f"{self.table.name}: times written as numbers were read as {unit}."
                )
        day_first = self.day_first
        if day_first is None:
            dated = {cell.split()[0] for cell in cells if has_date(cell) and not cell[:4].isdigit()}
            if len(dated) == 1:
                day_first = True  # with only one date, either reading gives the same times
            elif dated:
                self.cells.questions.add("day_first")
        first_day = self.given_first_day or first_date(cells, unit, day_first)
        return TimeReader(unit=unit, day_first=day_first, first_day=first_day)

    def time(self, cell: str, _: int) -> float:
        return self.times.time(cell)

    @cached_property
    def _window_pairs(self) -> list[tuple[int | None, int | None]]:
        """Each start column with its end column: those whose headers have the same number."""

        def numbered(field: str) -> dict[tuple[int, int], int]:
            found: dict[tuple[int, int], int] = {}
            for at in self.table.find(field):
                number = window_number(self.table.columns[at].header)
                found[number, sum(earlier == number for earlier, _ in found)] = at
            return found

        starts, ends = numbered("window_start"), numbered("window_end")
        return [(starts.get(key), ends.get(key)) for key in sorted({*starts, *ends})]

    def windows(self, row: int) -> list[Window]:
        found: list[tuple[int, tuple[Window, bool]]] = []
        for at in self.table.find("window"):
            found += [(at, window) for window in self.cells.read(row, at, self._ranges) or []]
        cells = self.table.rows[row]
        for start, end in self._window_pairs:
            flags = len(self.cells.flags)
            opens, closes = (
                self.cells.read(row, start, self._bound),
                self.cells.read(row, end, self._bound),
            )
            named_by = end if closes else start
            if named_by is None or len(self.cells.flags) > flags or not (opens or closes):
                continue
            at = named_by
            try:
                if named := [part for text in (opens, closes) if text and (part := day_part(text))]:
                    found.append((at, ((named[0][0], named[-1][1]), False)))
                else:
                    found.append((at, self.times.window(opens or "", closes or "")))
            except ValueError as error:
                self.cells.flag(row, at, str(error))
        for at, (_, is_overnight) in found:
            if is_overnight and cells[at]:
                self.cells.flag(
                    row, at, "was taken to run overnight, into the next day", blocks=False
                )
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
