"""Reads the tables of one scenario: orders first, then depots, then vehicles."""

import datetime
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...model import MAX_STOPS, Depot, Order, Scenario, VehicleType
from ...model.clock import DAY
from ...model.notices import alert, rows_named
from ...model.orders import amount
from ..depot_goods import ONE_ORIGIN, common_origin, loaded_at_the_depot
from .checks import check_has_places, check_rows
from .columns import fields as f
from .columns.notices import column_notices
from .days import day_notices, on_its_own_day
from .reading import Reading
from .rows.cells import CellReader
from .rows.coordinate_systems import CoordinateSystem, find_coordinate_system
from .rows.places import PlaceReader, SharedState
from .rows.tanks import with_products
from .rows.time_columns import TimeColumns
from .rows.vehicles import read_vehicles
from .table import Flag, Options, Table
from .timestamps import in_local_time

_ROLES = ("orders", "depots", "vehicles")
# A vehicle's "point" column does not stop the reader from finding a depot row among the orders.
_OF_A_DEPOT = {"depots": f.PLACES, "vehicles": [name for name in f.PLACES if name != "point"]}


def read_tables(
    tables: Sequence[Table],
    options: Options | None = None,
    *,
    onto: Scenario | None = None,
    max_rows: int = MAX_STOPS,
) -> Reading:
    """With `onto`, quantities take that scenario's dimensions, and vehicles may use its depots."""
    options = options or Options()
    tables = [_with_hidden_rows_option(table, options.skip_hidden_rows) for table in tables]
    for table in tables if onto is None else ():
        check_has_places(table)
    check_rows(tables, max_rows, options)
    tables = with_products(tables)
    reader = _Reader(sorted(tables, key=lambda table: _ROLES.index(table.role)), options, onto)
    for table in reader.timestamps.tables:
        reader.read(table)
    return reader.reading()


class _Reader:
    def __init__(self, tables: list[Table], options: Options, onto: Scenario | None) -> None:
        self.options, self.onto = options, onto
        self.timestamps = in_local_time(tables, options)
        is_on_a_plane = onto and not options.crs and any(p.x is not None for p in onto.places)
        self.system = (
            CoordinateSystem()
            if is_on_a_plane
            else find_coordinate_system(tables, options.crs, options.decimal)
        )
        self.shared = SharedState(
            system=self.system or CoordinateSystem(),
            dimensions=list(onto.dimensions) if onto else [],
            must_be_located=not (onto and onto.travel.matrix),
            has_starts=options.starts_are_depots is not False
            and any(t.of_site(s).find(*f.COORDINATES) for t in tables for s in ("start", "home")),
        )
        self.lists_depots = any(t.find(*_OF_A_DEPOT[t.role]) for t in tables if t.role != "orders")
        is_fleet_alone = all(table.role == "vehicles" for table in tables)
        self.depots = list(onto.depots) if onto and is_fleet_alone else []
        self.aliases = {name: depot.id for depot in self.depots for name in (depot.name, depot.id)}
        self.orders: list[Order] = []
        self.types: list[VehicleType] = []
        self.done: list[TimeColumns] = []
        self.days_in: dict[str, int] = {}
        self.slots: set[str] = set()
        """The orders whose date and hours were in one cell."""

    def read(self, table: Table) -> None:
        first_day = self.done[0].times.first_day if self.done else self.options.date
        is_unitless = bool(self.system and not self.system.kind)
        time_columns = TimeColumns(
            CellReader(table, self.options), first_day, is_unitless=is_unitless
        )
        if table.role == "vehicles":
            orders = self.orders or (self.onto.orders if self.onto else ())
            wanted = {name for order in orders for name in order.allowed_vehicles}
            self.types += read_vehicles(
                time_columns, self.shared, self.depots, self.aliases, wanted
            )
        else:
            self._read_places(time_columns)
            self.shared.has_only_pairs = bool(self.orders) and all(o.origin for o in self.orders)
        self.done.append(time_columns)

    def _read_places(self, time_columns: TimeColumns) -> None:
        places = PlaceReader(time_columns.cells, time_columns, self.shared)
        for row, place in places.read(may_guess_depot=not (self.lists_depots or self.done)).items():
            if isinstance(place, Depot):
                self.depots.append(place)
                names = (place.name, time_columns.cells.text(row, "id"), place.id)
                self.aliases |= dict.fromkeys(names, place.id)
                continue
            self.orders.append(place)
            if days := time_columns.days_in(row, place.date):
                self.days_in[place.id] = days
                if time_columns.has_dated_slot(row) and place.visits == 1:
                    self.slots.add(place.id)

    @property
    def _last_closing(self) -> float:
        ends = (*(depot.closes for depot in self.depots), *(kind.shift_end for kind in self.types))
        return max(filter(None, ends), default=0)

    def _assign_night_orders(self) -> None:
        """Orders after midnight in a night shift belong to the day on which the shift began."""
        last, kept = self._last_closing, []
        for order in self.orders:
            if (date := order.date) and self.days_in.get(order.id) == 1:
                if order.windows and order.windows[0][0] < last <= 1.5 * DAY:
                    order = order.replace(date=date - datetime.timedelta(days=1))
                    del self.days_in[order.id]
                    self.slots.discard(order.id)
                elif self.options.date:
                    self.shared.other_days.append(date)
                    continue
            kept.append(order)
        self.orders = kept

    def _put_slots_on_their_own_days(self) -> None:
        """A dated slot counts from its own date, unless the fleet's hours extend to that date."""
        last = self._last_closing
        for at, order in enumerate(self.orders):
            if order.id in self.slots and self.days_in[order.id] * DAY >= last:
                self.orders[at] = on_its_own_day(order, self.days_in.pop(order.id))

    def _resolve_origins(self) -> list[str]:
        """Removes origins at the depot, unless the headers are exact field names such as
        origin_lat.
        """
        columns = [c for each in self.done for c in each.table.columns if f.site_of(c.field)]
        if any(c.header == c.field and c.field.startswith("origin_") for c in columns):
            return []
        self.orders, notices = loaded_at_the_depot(self.orders, self.depots)
        if (origin := common_origin(self.orders)) and not self.depots:
            where = origin.address or ", ".join(map(str, origin.spot))
            notices.append(
                alert(
                    f"{ONE_ORIGIN} ({where:.80}). If that is the depot, put the depot there "
                    "(--depot), or set the pick-up columns to 'Not used'."
                )
            )
        return notices

    def reading(self) -> Reading:
        about_origins = self._resolve_origins()
        self._assign_night_orders()
        self._put_slots_on_their_own_days()
        other_days, places = self.shared.other_days, (*self.depots, *self.orders)
        dates = Counter([*(order.date for order in self.orders if order.date), *other_days])
        flags = [
            flag
            for each in self.done
            for flag in sorted(each.cells.flags, key=lambda flag: flag.row)
        ]
        questions = self._questions(has_several_dates=len(dates) > 1)
        return Reading(
            orders=tuple(self.orders),
            depots=tuple(self.depots),
            vehicle_types=tuple(self.types),
            dimensions=tuple(self.shared.dimensions or ["units"]),
            flags=tuple(flags),
            about_the_file=(*self._file_notices(questions, flags), *about_origins),
            about_the_day=(
                *day_notices(self.orders, other_days, self.options.date, self.days_in),
                *(notice for each in self.done for notice in each.assumed),
            ),
            questions=questions,
            dates=dict(sorted(dates.items())),
            days_in=self.days_in,
            is_unitless=not self.shared.system.kind and any(p.x is not None for p in places),
        )

    def _questions(self, *, has_several_dates: bool) -> frozenset[str]:
        follows_weekdays = any(each.follows_weekdays for each in self.done)
        raised = {
            "crs": self.system and (self.system.notice or self.options.crs),
            "skip_hidden_rows": any(each.table.hidden_rows for each in self.done),
            "date": has_several_dates or follows_weekdays or self.options.date,
        }
        by_table = (each.cells.questions for each in self.done)
        return frozenset(filter(raised.get, raised)).union(self.timestamps.questions, *by_table)

    def _file_notices(self, questions: frozenset[str], flags: list[Flag]) -> Iterator[str]:
        for each in self.done:
            yield from column_notices(each.table)
        for each in self.done:
            yield from (*each.table.notices, *each.cells.notices)
        yield from filter(None, (self.shared.system.notice, *self.timestamps.notices))
        if "day_first" in questions and not any("--date-order" in flag.problem for flag in flags):
            yield "Dates could be day first or month first; choose the date order (--date-order)."
        for index, unit in enumerate(self.shared.dimensions if self.types else ()):
            most = max(vehicle.holds(index) for vehicle in self.types)
            for order in (order for order in self.orders if not order.splittable):
                if (load := max(amount(order.demand, index), amount(order.pickup, index))) > most:
                    yield (
                        f"Order '{order.id}' has {load:g} {unit}, which is more than any vehicle "
                        "can carry; split it, or mark it as splittable."
                    )


def _with_hidden_rows_option(table: Table, skip: bool | None) -> Table:
    if not table.hidden_rows:
        return table
    hidden = f"the rows that are hidden in {table.name} ({rows_named(table.hidden_rows)})"
    if skip is None:
        notice = alert(
            f"The plan includes {hidden}; choose whether to keep or skip them (--hidden-rows)."
        )
    else:
        notice = f"The plan {'leaves out' if skip else 'includes'} {hidden}."
    rows = {n: row for n, row in table.rows.items() if not (skip and n in table.hidden_rows)}
    return replace(table, rows=rows, notices=(*table.notices, notice))
