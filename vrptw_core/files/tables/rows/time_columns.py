"""A table's dates, times of day and windows, which are judged together."""

import datetime
import re
from collections import Counter
from functools import cached_property
from typing import Any

from ....model.clock import parse_clock
from ....model.limits import MAX_WINDOWS
from ....model.notices import alert
from ....model.orders import CLOSED, WEEKDAYS
from .. import words as w
from ..columns.fields import CLOCKS, ORIGIN_WINDOWS, WINDOWS
from ..columns.headers import window_slot
from ..table import AmbiguousError
from ..values.dates import has_date, is_ambiguous, is_excel_date, proved_day_first, split_date
from ..values.times import (
    TimeReader,
    Window,
    could_be_hhmm,
    day_part,
    first_date,
    has_large_numbers,
    unit_of_numbers,
)
from ..values.weekdays import Days, WeekReader
from ..words import is_just
from .cells import CellReader

Windows = list[tuple[Window, bool]]
"""Each window, and whether it was taken to run overnight. An empty list means any time."""
Hours = tuple[Days | None, Windows | None]
"""The weekdays that the hours apply to, if any are named; and the windows, or None if closed."""
Week = list[tuple[Window, ...] | None]


class TimeColumns:
    """`first_day` is the date that times count from, if that is already known."""

    def __init__(
        self,
        cells: CellReader,
        first_day: datetime.date | None = None,
        *,
        is_unitless: bool = False,
    ) -> None:
        self.cells, self.table, self.given_first_day = cells, cells.table, first_day
        self.is_unitless = is_unitless
        self.follows_weekdays = False
        self.assumed: set[str] = set()
        """Notices about what was assumed because no date was given."""
        self._in_one_cell = self.table.find("window")
        self._all_columns = self.table.find(*WINDOWS)
        self._dated_by = self._all_columns + self.table.find(*ORIGIN_WINDOWS)
        self._days = {
            at: window_slot(self.table.headers[at])[0] or None for at in self._all_columns
        }

    def of_site(self, cells: CellReader) -> "TimeColumns":
        """A reader for an origin's hours, which use the time format of the whole table."""
        time_columns = TimeColumns(cells)
        time_columns.assumed = self.assumed
        if cells.table.find(*WINDOWS):
            time_columns.times = self.times
        return time_columns

    @cached_property
    def day_first(self) -> bool | None:
        cells = self.cells.column("date", "placed", *CLOCKS)
        proved = proved_day_first(cells)
        return self.cells.options.day_first if proved is None else proved

    def moment(self, cell: str, _: int) -> datetime.datetime | None:
        """A date and time. If the order of day and month is ambiguous, asks and returns None."""
        try:
            date, rest = split_date(cell, self.day_first)
        except AmbiguousError:
            self.cells.questions.add("day_first")
            return None
        if date is None:
            raise ValueError("is not a date; write it as 2026-03-04")
        time = re.split(r" ?[-–] ?", rest.strip())[0]
        since_midnight = datetime.timedelta(minutes=parse_clock(time) if time else 0)
        return datetime.datetime.combine(date, datetime.time()) + since_midnight

    @cached_property
    def times(self) -> TimeReader:
        cells = self.cells.column(*CLOCKS)
        unit = next((c.unit for c in self.table.columns if c.field in CLOCKS and c.unit), "")
        small_numbers_are_hours = False
        if not unit:
            is_planar = self.is_unitless and "x" in self.cells.at
            unit = "minutes" if is_planar else unit_of_numbers(cells)
            small_numbers_are_hours = not is_planar and (
                unit in ("hours", "hhmm") or (unit == "minutes" and not has_large_numbers(cells))
            )
            if unit not in ("minutes", "dates") or (not is_planar and could_be_hhmm(cells)):
                self.cells.notices.append(
                    f"{self.table.name}: times written as numbers were read as {unit}."
                )
        day_first = self.day_first
        if day_first is None:
            dated = {cell.split()[0] for cell in set(cells) if is_ambiguous(cell)}
            if len(dated) == 1:
                day_first = True  # with only one date, either reading gives the same times
            elif dated:
                self.cells.questions.add("day_first")
        first_day = self.given_first_day or first_date(cells, unit, day_first)
        return TimeReader(
            unit=unit,
            day_first=day_first,
            first_day=first_day,
            small_numbers_are_hours=small_numbers_are_hours,
        )

    def time(self, cell: str, _: int) -> float:
        return self.times.time(cell)

    @cached_property
    def _window_pairs(self) -> list[tuple[int | None, int | None]]:
        """Pairs each start column with the end column whose header names the same window."""

        def by_slot(field: str) -> dict[tuple[object, ...], int]:
            found: dict[tuple[object, ...], int] = {}
            for at in self.table.find(field):
                days, number = window_slot(self.table.columns[at].header)
                slot = (*sorted(days), -1, number)
                found[*slot, sum(earlier[:-1] == slot for earlier in found)] = at
            return found

        starts, ends = by_slot("window_start"), by_slot("window_end")
        return [(starts.get(key), ends.get(key)) for key in sorted({*starts, *ends})]

    def date_of(self, row: int) -> datetime.date | None:
        """The row's date, from its date column or its windows. Errors are reported elsewhere."""
        texts = self.table.rows[row]
        for at in (*self.table.find("date"), *self._dated_by):
            is_dated = self.table.columns[at].field == "date" and is_excel_date(texts[at])
            if is_dated or has_date(texts[at]):
                try:
                    return split_date(texts[at], self.day_first)[0]
                except AmbiguousError:
                    self.cells.questions.add("day_first")
                except ValueError:
                    return None
        return None

    def has_dated_slot(self, row: int) -> bool:
        return any(has_date(self.table.rows[row][at]) for at in self._in_one_cell)

    def days_in(self, row: int, date: datetime.date | None) -> int:
        """The days from the first day to the row's date, if its times count from the first day."""
        if not date or not self.times.first_day or date <= self.times.first_day:
            return 0
        texts = [self.table.rows[row][at] for at in self._dated_by if self.table.rows[row][at]]
        is_dated = any(map(has_date, texts)) or (texts and self.times.unit == "dates")
        return (date - self.times.first_day).days if is_dated else 0

    def hours(self, row: int, date: datetime.date | None) -> dict[str, Any]:
        """An order's `windows` on its day, and its `weekly_hours` if other days differ."""
        found = self._hours(row)
        if all(days is None and windows is not None for days, windows in found):
            return {"windows": [window for _, windows in found for window, _ in windows or ()]}
        week = _week(found)
        if len(set(week)) == 1:
            return (
                {"windows": CLOSED, "weekly_hours": week}
                if week[0] is None
                else {"windows": week[0]}
            )
        self.follows_weekdays = True
        if date := date or self.cells.options.date:
            windows = week[date.weekday()]
        else:
            windows = _usual(week)
            self.assumed.add(
                alert(
                    "Opening hours differ by weekday, and no date is given, so each place has its "
                    f"usual hours from {WEEKDAYS[0]} to {WEEKDAYS[4]}; choose the day to "
                    "plan (--date)."
                )
            )
        return {"windows": CLOSED if windows is None else windows, "weekly_hours": week}

    def one_window(self, row: int, if_several: str) -> Window | None:
        """The hours of a depot, or a shift."""
        hours = self.hours(row, None)
        at = next(iter(self._all_columns), 0)
        if len(hours["windows"]) > 1:
            self.cells.flag(row, at, if_several)
        elif hours["windows"] is CLOSED:
            self.cells.flag(
                row, at, "is closed on the day being planned; give its hours, or delete the row"
            )
        return next(iter(hours["windows"]), None)

    def _hours(self, row: int) -> list[Hours]:
        found: list[tuple[int, Hours]] = []
        for at in self._in_one_cell:
            for days, windows in self.cells.read(row, at, self._ranges) or []:
                found.append((at, (self._days[at] if days is None else days, windows)))
        for start, end in self._window_pairs:
            flags = len(self.cells.flags)
            opens = self.cells.read(row, start, self._bound)
            closes = self.cells.read(row, end, self._bound)
            named_by = end if closes is not None else start
            if named_by is None or len(self.cells.flags) > flags or (opens, closes) == (None, None):
                continue
            try:
                found.append(
                    (named_by, (self._days[named_by], self._between(opens or "", closes or "")))
                )
            except ValueError as error:
                self.cells.flag(row, named_by, str(error))
        for at in {at for at, (_, windows) in found if any(night for _, night in windows or ())}:
            self.cells.flag(row, at, "was taken to run overnight, into the next day", blocks=False)
        return [hours for _, hours in found]

    @cached_property
    def _weeks(self) -> WeekReader:
        return WeekReader.for_cells(self.cells.column("window")[:2000])

    def _ranges(self, cell: str, _: int) -> list[Hours]:
        if len(re.findall(r"[;|\n]", cell)) > MAX_WINDOWS:
            raise ValueError(f"contains more than {MAX_WINDOWS:,} time windows, which is the limit")
        by_day = (
            [] if has_date(cell) or day_part(cell) or len(cell) > 1000 else self._weeks.split(cell)
        )
        texts: list[tuple[Days | None, str]] = [*by_day] or [(None, cell)]
        return [
            (days, None if is_just(text, w.CLOSED) else self.times.windows(text))
            for days, text in texts
        ]

    def _between(self, opens: str, closes: str) -> Windows | None:
        if not (opens or closes):
            return []
        if any(text[:1].isalpha() and is_just(text, w.CLOSED) for text in (opens, closes)):
            return None
        if named := [
            part for text in (opens, closes) if text[:1].isalpha() and (part := day_part(text))
        ]:
            return [((named[0][0], named[-1][1]), False)]
        return [self.times.window(opens, closes)]

    def _bound(self, cell: str, _: int) -> str:
        """Checks one end of a window by itself, so that a flag names the right column."""
        if is_just(cell, w.ANY_TIME) and not cell[0].isdigit():
            return ""
        if not (day_part(cell) or is_just(cell, w.CLOSED)):
            self.times.time(cell)
        return cell


def _week(found: list[Hours]) -> Week:
    """The hours of each weekday. The rule that names the fewest days takes precedence."""
    week: Week = []
    for day in range(7):
        rules = [
            (len(days or range(8)), windows)
            for days, windows in found
            if days is None or day in days
        ]
        closest = min((size for size, _ in rules), default=0)
        opened = [windows for size, windows in rules if size == closest and windows is not None]
        is_all_day = [] in opened
        week.append(
            tuple(w for each in opened for w, _ in each if not is_all_day) if opened else None
        )
    return week


def _usual(week: Week) -> tuple[Window, ...] | None:
    open_days = [d for d in week[:5] if d is not None] or [d for d in week if d is not None]
    return Counter(open_days).most_common(1)[0][0]
