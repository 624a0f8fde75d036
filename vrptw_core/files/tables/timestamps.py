"""Converts a file's timestamps to local time, and adds missing years, before they are read."""

import datetime
import re
import zoneinfo
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

from ...model import InputError
from ...model.clock import parse_clock
from ...model.notices import listing
from .columns.fields import CLOCKS, base
from .table import Column, Options, QuestionError, Table
from .values.dates import (
    has_date,
    lacks_a_year,
    proved_day_first,
    split_date,
    with_date_first,
    with_year,
)
from .values.shapes import is_clock, is_unix_time
from .words import plain, says

_HOURS_EAST = {"Z": 0, "UTC": 0, "GMT": 0, "WET": 0, "WEST": 1, "BST": 1, "CET": 1, "CEST": 2}
_HOURS_EAST |= {"MEZ": 1, "MESZ": 2, "EET": 2, "EEST": 3, "EDT": -4, "EST": -5, "CDT": -5}
_HOURS_EAST |= {"CST": -6, "MDT": -6, "MST": -7, "PDT": -7, "PST": -8}
_ZONED = re.compile(
    r"(?<![\d:+])(?P<time>\d\d?:\d\d(?P<seconds>:\d\d(?:\.\d+)?)?(?: ?[AaPp][Mm])?) ?"
    r"(?P<zone>(?:UTC|GMT)?[-+](?:0\d|1[0-4])(?::?(?:00|30|45))?(?![\d:]| \d\d?:)"
    rf"|(?:UTC|GMT)[-+]\d\b|(?:{'|'.join(_HOURS_EAST)})\b)"
)
_ZONED_RANGE = re.compile(rf"(\d\d?:\d\d) ?[-–] ?(\d\d?:\d\d) ?({'|'.join(_HOURS_EAST)})$")
_TIMED = (*CLOCKS, "date", "placed")


@dataclass
class Timestamps:
    tables: list[Table]
    options: Options
    notices: list[str] = field(default_factory=list)
    questions: set[str] = field(default_factory=set)


def in_local_time(tables: Sequence[Table], options: Options) -> Timestamps:
    """Raises QuestionError if windows are in several time zones, and none is given."""
    timestamps = Timestamps(list(tables), options)
    _rewrite(timestamps, _plain_stamp)
    _add_years(timestamps)
    _convert_zones(timestamps, _zone(options.timezone) if options.timezone else None)
    return timestamps


def _plain_stamp(column: Column, cell: str) -> str:
    """Puts the date first and a zone after each time, also if only the header names the zone."""
    if len(cell) >= 200:
        return cell
    if is_unix_time(cell):
        moment = datetime.datetime.fromtimestamp(int(cell[:10]), datetime.UTC)
        return f"{moment:%Y-%m-%d %H:%M:%S}Z"
    cell = _ZONED_RANGE.sub(r"\1 \3 - \2 \3", with_date_first(cell))
    is_utc = says(plain(column.header), "utc|gmt") and is_clock(cell) and not _ZONED.search(cell)
    return f"{cell} UTC" if is_utc else cell


def _cells(tables: Sequence[Table]) -> Iterator[tuple[str, str]]:
    for table in tables:
        for at in table.find(*_TIMED):
            yield from (
                (base(table.columns[at].field), c)
                for c in dict.fromkeys(table.values(at))
                if len(c) < 2000
            )


def _rewrite(timestamps: Timestamps, new: Callable[[Column, str], str]) -> None:
    """Calls `new` once for each distinct cell of a time column."""
    for index, table in enumerate(timestamps.tables):
        changes: dict[int, dict[int, str]] = defaultdict(dict)
        for at in table.find(*_TIMED):
            texts = {cell: new(table.columns[at], cell) for cell in dict.fromkeys(table.values(at))}
            for number, row in table.rows.items():
                if texts.get(row[at], "") != row[at]:
                    changes[number][at] = texts[row[at]]
        timestamps.tables[index] = table.with_cells(changes)


def _add_years(timestamps: Timestamps) -> None:
    cells = list(_cells(timestamps.tables))
    if not (yearless := {key for key in cells if lacks_a_year(key[1])}):
        return
    known = next(filter(None, (_date_in(cell, True) for _, cell in cells if has_date(cell))), None)
    near = timestamps.options.date or known or datetime.date.today()
    proved = proved_day_first(with_year(cell, near.year) for _, cell in cells)
    day_first = timestamps.options.day_first is not False if proved is None else proved

    def nearest(column: Column, cell: str) -> str:
        if (base(column.field), cell) not in yearless:
            return cell
        texts = (with_year(cell, near.year + step) for step in (0, 1, -1))
        return min(
            texts, key=lambda text: abs((_date_in(text, day_first) or datetime.date.max) - near)
        )

    _rewrite(timestamps, nearest)
    timestamps.notices.append(
        f"Dates with no year were given the year that puts them closest to {near}."
    )


def _date_in(cell: str, day_first: bool | None) -> datetime.date | None:
    try:
        return split_date(cell, proved_day_first([cell]) is not False and day_first)[0]
    except ValueError:
        return None  # reading the cell reports this


def _zone(name: str) -> zoneinfo.ZoneInfo:
    try:
        known = (key for key in zoneinfo.available_timezones() if key.lower() == name.lower())
        return zoneinfo.ZoneInfo(next(known, name))
    except (LookupError, ValueError, OSError):
        raise QuestionError(
            "timezone", f"There is no time zone '{name}'; write a name such as Europe/Madrid."
        ) from None


def _zoned(name: str, cell: str) -> list[re.Match[str]]:
    """In "09:00-10:00" the second half is not an offset, unless the column holds single times."""
    found = list(_ZONED.finditer(cell))
    is_stamp = has_date(cell) and (name != "window" or len(found) > 1)
    is_slot = name == "date" and not any(m["seconds"] for m in found) and "T" not in cell
    is_range = name == "window" and len(re.findall(r"\d{4}-\d\d-", cell)) < 2
    return [m for m in found if m["zone"][0] != "-" or (is_stamp and not is_slot and not is_range)]


def _minutes_east(zone: str) -> int:
    if zone in _HOURS_EAST:
        return 60 * _HOURS_EAST[zone]
    digits = re.sub(r"\D", "", zone)
    return (60 * int(digits[:2]) + int(digits[2:] or 0)) * (-1 if "-" in zone else 1)


def _convert_zones(timestamps: Timestamps, zone: zoneinfo.ZoneInfo | None) -> None:
    zoned = {key: found for key in _cells(timestamps.tables) if (found := _zoned(*key))}
    if not zoned:
        return
    by_date: dict[str, set[int]] = defaultdict(set)
    for (name, cell), found in zoned.items():
        if name in CLOCKS:
            by_date[cell[:10] if has_date(cell) else ""] |= {
                _minutes_east(m["zone"]) for m in found
            }
    offsets = set().union(*by_date.values())
    # Summer time begins between two dates of a file that is in local time throughout.
    is_summer_time = all(len(each) == 1 for each in by_date.values()) and not any(
        match["zone"] in ("Z", "UTC") for found in zoned.values() for match in found
    )
    if (
        zone is None
        and len(offsets) > 1
        and not (is_summer_time and max(offsets) - min(offsets) == 60)
    ):
        written = listing(f"UTC{offset / 60:+g}" for offset in sorted(offsets))
        raise QuestionError(
            "timezone",
            f"The times are in different time zones ({written}); choose the time zone in which "
            "the vehicles drive (--timezone Europe/Madrid).",
        )
    if zone and offsets:
        timestamps.notices.append(f"Times with a time zone were converted to {zone.key}.")
    elif offsets == {0}:
        timestamps.notices.append(
            "Times are marked as UTC, and were read as local times; to convert them, give a time "
            "zone (--timezone)."
        )
    if zone or offsets == {0}:
        timestamps.questions.add("timezone")
    proved = proved_day_first(cell for _, cell in zoned)
    day_first = timestamps.options.day_first if proved is None else proved
    day = timestamps.options.date or datetime.date.today()

    def local(column: Column, cell: str) -> str:
        into = None if _is_a_bare_day(column.field, cell) else zone
        return _local(cell, zoned.get((base(column.field), cell), []), into, day_first, day)

    _rewrite(timestamps, local)


def _is_a_bare_day(name: str, cell: str) -> bool:
    """Databases write a date as its midnight in UTC, which is the day before further west."""
    return name == "date" and bool(re.search(r"[T ]00:00(:00(\.0+)?)?\D", cell))


def _local(
    cell: str,
    found: list[re.Match[str]],
    zone: datetime.tzinfo | None,
    day_first: bool | None,
    day: datetime.date,
) -> str:
    """Converts the times in a cell to `zone`. `day` is the date of any time that has none."""
    pieces, done = [], 0
    for match in found:
        before = cell[done : match.start()]
        joint = re.match(r"[\s/;,–-]*(to )?", before)[0]  # type: ignore[index]
        piece = before + match["time"]
        try:
            date, rest = split_date(before[len(joint) :], day_first) if zone else (None, "")
            minutes = parse_clock(match["time"]) - _minutes_east(match["zone"])
        except ValueError:
            zone = None  # reading the cell reports this
        if zone:
            if rest.strip():
                raise InputError(
                    f"'{cell}' has a time zone on only one of its times; give it on both."
                )
            midnight = datetime.datetime.combine(date or day, datetime.time(), datetime.UTC)
            local = (midnight + datetime.timedelta(minutes=minutes)).astimezone(zone)
            piece = joint + local.strftime("%Y-%m-%d %H:%M:%S" if date else "%H:%M:%S")
            day = date or day
        pieces.append(piece)
        done = match.end()
    return "".join(pieces) + cell[done:]
