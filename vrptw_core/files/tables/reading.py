"""Tables to a scenario, with everything that was wrong or guessed along the way."""

import datetime
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from ...model import MAX_STOPS, Depot, InputError, Order, Scenario, Travel, VehicleType
from ...model.clock import DAY
from ...model.limits import MAX_DEPOTS, MAX_VEHICLE_TYPES
from ...model.notices import alert, is_alert, listing, quoted, rows_named
from ...model.orders import amount
from ...model.units import counted
from ..nights import with_night_windows
from .columns import fields as f
from .columns.places import can_locate
from .columns.remarks import about_columns
from .days import about_the_day, on_its_own_day
from .rows.cells import Cells
from .rows.clocks import Clocks
from .rows.frames import Frame, find_frame
from .rows.places import PlaceReader, Shared
from .rows.vehicles import read_vehicles
from .stamps import in_local_time
from .table import Flag, Options, Table
from .values.coordinates import read_point

_ROOM_FOR_DEPOTS = 100


@dataclass(frozen=True, kw_only=True)
class Reading:
    """The usable rows, and what needs a person's eye."""

    orders: tuple[Order, ...]
    depots: tuple[Depot, ...]
    vehicle_types: tuple[VehicleType, ...]
    dimensions: tuple[str, ...]
    flags: tuple[Flag, ...]
    about_the_file: tuple[str, ...]
    about_the_day: tuple[str, ...]
    """What planning all the orders as one day assumes. The order book assumes none of it."""
    questions: frozenset[str]
    """The fields of Options that were guessed, or are needed."""
    dates: Mapping[datetime.date, int]
    """How many of the file's orders are for each date."""
    days_in: Mapping[str, int]
    """For orders whose times count from an earlier date than their own: by how many days."""
    is_unitless: bool = False

    @property
    def notices(self) -> tuple[str, ...]:
        """Alerts first."""
        notices = dict.fromkeys((*self.about_the_file, *self.about_the_day))
        return tuple(sorted(notices, key=lambda notice: not is_alert(notice)))

    @property
    def blocking(self) -> list[Flag]:
        return [flag for flag in self.flags if flag.blocks]

    def require_every_row(self) -> None:
        """Raises InputError with each problem. Rows that one answer would settle share a sentence."""
        alike: dict[object, list[Flag]] = defaultdict(list)
        for at, flag in enumerate(self.blocking):
            alike[(flag.table, flag.problem) if flag.kind in _ONE_CAUSE else at].append(flag)
        problems = []
        for first, *more in alike.values():
            rows = sorted({flag.row for flag in more} - {first.row})
            problems.append(
                f"{first} The same goes for {rows_named(rows)}." if rows else str(first)
            )
        if problems:
            raise InputError(*problems)

    @property
    def all_notices(self) -> tuple[str, ...]:
        """With the flags, so that rows that were left out are named."""
        flagged = (f"Left out: {flag}" if flag.blocks else str(flag) for flag in self.flags)
        return (*self.notices, *flagged)

    def scenario(self, name: str = "") -> Scenario:
        scenario = Scenario.checked(
            name=name,
            dimensions=self.dimensions,
            unitless=self.is_unitless,
            depots=self.depots,
            vehicle_types=self.vehicle_types or (VehicleType(),),
            orders=self.orders,
            travel=Travel(speed_kmh=60, detour=1) if self.is_unitless else Travel(),
            notices=self.all_notices,
        )
        return with_night_windows(scenario)


_ONE_CAUSE = ("ambiguous", "uncalculated", "swapped")


def read_tables(
    tables: Sequence[Table],
    options: Options | None = None,
    *,
    onto: Scenario | None = None,
    max_rows: int = MAX_STOPS,
) -> Reading:
    """With `onto`, quantities take that scenario's dimensions, and vehicles may use its depots."""
    options = options or Options()
    has_hidden_rows = any(table.hidden_rows for table in tables)
    tables = [_with_hidden_rows_settled(table, options.skip_hidden_rows) for table in tables]
    must_be_located = not (onto and onto.travel.matrix)
    for table in tables:
        if must_be_located and table.role != "vehicles":
            _check_has_places(table)
    _check_rows(tables, max_rows, options)
    stamps = in_local_time(tables, options)
    tables = sorted(stamps.tables, key=lambda t: ("orders", "depots", "vehicles").index(t.role))
    is_on_a_plane = onto and not options.crs and any(place.x is not None for place in onto.places)
    frame = Frame() if is_on_a_plane else find_frame(tables, options.crs, options.decimal)
    shared = Shared(frame or Frame(), list(onto.dimensions) if onto else [], must_be_located)
    is_fleet_alone = all(table.role == "vehicles" for table in tables)
    depots = list(onto.depots) if onto and is_fleet_alone else []
    has_depots = any(
        table.role == "depots" or (table.role == "vehicles" and table.find(*f.COORDINATES))
        for table in tables
    )
    aliases = {name: depot.id for depot in depots for name in (depot.name, depot.id)}
    orders: list[Order] = []
    types: list[VehicleType] = []
    read: list[Clocks] = []
    days_in: dict[str, int] = {}
    slots: set[str] = set()
    for table in tables:
        cells = Cells(table, options)
        cells.lost_depots = any(earlier.cells.lost_depots for earlier in read)
        first_day = read[0].times.first_day if read else options.date
        clocks = Clocks(cells, first_day, is_unitless=bool(frame and not frame.kind))
        read.append(clocks)
        if table.role == "vehicles":
            wanted = {
                name
                for order in (orders or (onto.orders if onto else ()))
                for name in order.allowed_vehicles
            }
            types += read_vehicles(clocks, shared, depots, aliases, wanted)
            continue
        reader = PlaceReader(cells, clocks, shared)
        for row, place in reader.read(may_guess_depot=not has_depots and len(read) == 1).items():
            if isinstance(place, Depot):
                depots.append(place)
                aliases |= dict.fromkeys((place.name, cells.text(row, "id"), place.id), place.id)
                continue
            orders.append(place)
            if days := clocks.days_in(row, place.date):
                days_in[place.id] = days
                slots |= {place.id} if clocks.has_dated_slot(row) and place.visits == 1 else set()
    # A slot gives an order's day and its hours, unless the fleet's own hours reach into that day.
    last = max(
        (end or 0 for end in (*(d.closes for d in depots), *(k.shift_end for k in types))),
        default=0,
    )
    orders = [
        on_its_own_day(order, days_in.pop(order.id))
        if order.id in slots and days_in[order.id] * DAY >= last
        else order
        for order in orders
    ]
    dates = Counter([*(order.date for order in orders if order.date), *shared.other_days])
    questions = stamps.questions.union(*(clocks.cells.questions for clocks in read))
    questions |= {"crs"} if frame and (frame.notice or options.crs) else set()
    questions |= {"skip_hidden_rows"} if has_hidden_rows else set()
    assumed = [notice for clocks in read for notice in clocks.assumed]
    questions |= (
        {"date"}
        if len(dates) > 1 or any(c.follows_weekdays for c in read) or options.date
        else set()
    )
    flags = [flag for each in read for flag in sorted(each.cells.flags, key=lambda flag: flag.row)]
    notices = [
        *(notice for table in tables for notice in about_columns(table)),
        *(n for each in read for n in (*each.table.notices, *each.cells.notices)),
        *filter(None, [shared.frame.notice]),
        *stamps.notices,
        *_about_the_whole(orders, types, shared.dimensions, questions, options, flags),
    ]
    return Reading(
        orders=tuple(orders),
        depots=tuple(depots),
        vehicle_types=tuple(types),
        dimensions=tuple(shared.dimensions or ["units"]),
        flags=tuple(flags),
        about_the_file=tuple(notices),
        about_the_day=(*about_the_day(orders, shared.other_days, options.date, days_in), *assumed),
        questions=frozenset(questions),
        dates=dict(sorted(dates.items())),
        days_in=days_in,
        is_unitless=not shared.frame.kind and any(p.x is not None for p in (*depots, *orders)),
    )


def _with_hidden_rows_settled(table: Table, skip: bool | None) -> Table:
    if not table.hidden_rows:
        return table
    hidden = f"{table.name} has {counted(len(table.hidden_rows), 'hidden row')} ({listing(sorted(table.hidden_rows))})"
    if skip:
        rows = {
            number: row for number, row in table.rows.items() if number not in table.hidden_rows
        }
        return replace(
            table, rows=rows, notices=(*table.notices, f"{hidden}, which the plan leaves out.")
        )
    notice = f"{hidden}, which the plan includes"
    notice = (
        alert(f"{notice}; say whether it should (--hidden-rows).") if skip is None else f"{notice}."
    )
    return replace(table, notices=(*table.notices, notice))


def _check_rows(tables: Sequence[Table], max_rows: int, options: Options) -> None:
    """Before any row is read. Line items and other days' orders are not stops of this plan."""
    for role, most in (("depots", MAX_DEPOTS), ("vehicles", MAX_VEHICLE_TYPES)):
        if (rows := sum(len(table.rows) for table in tables if table.role == role)) > most:
            raise InputError(f"The file has {rows:,} rows of {role}, and the limit is {most:,}.")
    rows = 0
    for table in (table for table in tables if table.role == "orders" and not options.date):
        ids = [row[at] for at in table.find("id") for row in table.rows.values()]
        rows += len(set(ids)) if len(set(ids)) > 1 else len(table.rows)
    if rows > max_rows + _ROOM_FOR_DEPOTS:
        raise InputError(f"The file has {rows:,} orders, and the limit is {max_rows:,}; split it.")


def _check_has_places(table: Table) -> None:
    if can_locate(table) or (not table.rows and table.find(*f.PLACES)):
        return
    fields = {column.field for column in table.columns}
    lost = (c for c in table.columns if c.resembles in f.PLACES)
    why = "".join(f" '{column.header}' was not used: {column.reason}." for column in lost)
    lacking = next((pair - fields for pair in ({"lat", "lon"}, {"x", "y"}) if pair & fields), None)
    if lacking:
        name = lacking.pop()
        remedy = f"Add one, or say which it is (--column HEADER={name})."
        raise InputError(f"{table.name} has no '{name}' column that can be read.{why} {remedy}")
    raise InputError(
        f"{table.name} is not an order table: it has no column for the place (its headers are "
        f"{quoted(table.headers, 12)}).{why} Add coordinates or an address, or say which columns "
        "hold them (--column HEADER=lat)."
    )


def _about_the_whole(
    orders: list[Order],
    types: list[VehicleType],
    dimensions: list[str],
    questions: set[str],
    options: Options,
    flags: list[Flag],
) -> list[str]:
    notices = []
    if (
        "day_first" in questions
        and options.day_first is None
        and not any("--date-order" in flag.problem for flag in flags)
    ):
        notices.append("Dates could be day first or month first; say which (--date-order).")
    for index, unit in enumerate(dimensions if types else ()):
        most = max(vehicle.holds(index) for vehicle in types)
        for order in orders:
            if (load := max(amount(order.demand, index), amount(order.pickup, index))) > most:
                notices.append(
                    f"Order '{order.id}' has {load:g} {unit}, which fits no vehicle; split it."
                )
    return notices


def with_swapped_coordinates(table: Table, rows: Sequence[int]) -> Table:
    """The table with latitude and longitude exchanged in these rows."""
    changes = {}
    for row in rows:
        cells = table.rows[row]
        for lat, lon in zip(table.find("lat"), table.find("lon"), strict=False):
            changes[row] = {lat: cells[lon], lon: cells[lat]}
        for at in table.find("point") if row not in changes else ():
            try:
                first, second = read_point(cells[at])
            except ValueError:
                continue  # stays flagged as it is
            changes[row] = {at: f"{second}, {first}"}
    return table.with_cells(changes)
