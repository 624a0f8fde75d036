"""Tables to a scenario, with everything that was wrong or guessed along the way."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...model import MAX_STOPS, Depot, InputError, Order, Scenario, Travel, VehicleType
from ...model.orders import amount
from .cells import Cells
from .clocks import Clocks
from .coordinates import read_point
from .layout import PLACE_FIELDS
from .places import PlaceReader
from .table import Flag, Options, Table
from .vehicles import read_vehicles

_ROOM_FOR_DEPOTS = 100


@dataclass(frozen=True, kw_only=True)
class Reading:
    """The usable rows, and what needs a person's eye."""

    orders: tuple[Order, ...]
    depots: tuple[Depot, ...]
    vehicle_types: tuple[VehicleType, ...]
    dimensions: tuple[str, ...]
    flags: tuple[Flag, ...]
    notices: tuple[str, ...]
    questions: frozenset[str]
    """The fields of Options that were guessed, or are needed."""

    @property
    def blocking(self) -> list[Flag]:
        return [flag for flag in self.flags if flag.blocks]

    def scenario(self, name: str = "") -> Scenario:
        """Rows that were left out are named among its notices."""
        places = (*self.depots, *self.orders)
        is_planar = any(place.x is not None for place in places)
        flagged = (f"Left out: {flag}" if flag.blocks else str(flag) for flag in self.flags)
        return Scenario.checked(
            name=name,
            dimensions=self.dimensions,
            unitless=is_planar,
            depots=self.depots,
            vehicle_types=self.vehicle_types or (VehicleType(),),
            orders=self.orders,
            travel=Travel(speed_kmh=60, detour=1) if is_planar else Travel(),
            notices=(*self.notices, *flagged),
        )


def read_tables(
    tables: Sequence[Table],
    options: Options | None = None,
    *,
    onto: Scenario | None = None,
    max_rows: int = MAX_STOPS,
) -> Reading:
    """With `onto`, quantities take that scenario's dimensions, and vehicles may use its depots."""
    options = options or Options()
    rows = sum(len(table.rows) for table in tables if table.role == "orders")
    if rows > max_rows + _ROOM_FOR_DEPOTS:
        raise InputError(f"The file has {rows:,} rows, and the limit is {max_rows:,}; split it.")
    dimensions = list(onto.dimensions) if onto else []
    is_fleet_alone = all(table.role == "vehicles" for table in tables)
    depots = list(onto.depots) if onto and is_fleet_alone else []
    has_depots = any(
        table.role == "depots" or (table.role == "vehicles" and table.find("lat"))
        for table in tables
    )
    aliases = {name: depot.id for depot in depots for name in (depot.name, depot.id)}
    orders: list[Order] = []
    types: list[VehicleType] = []
    ids: set[str] = set()
    read: list[Cells] = []
    first: Clocks | None = None
    for table in sorted(
        tables, key=lambda table: ("orders", "depots", "vehicles").index(table.role)
    ):
        cells = Cells(table, options)
        clocks = Clocks(cells, first.times.first_day if first else None)
        first = first or clocks
        read.append(cells)
        if table.role == "vehicles":
            types += read_vehicles(cells, clocks, dimensions, depots, aliases)
            continue
        located = not (onto and onto.travel.matrix)
        if located:
            _check_has_places(table)
        reader = PlaceReader(cells, clocks, ids, dimensions, located=located)
        for row, place in reader.read(may_guess_depot=not has_depots and len(read) == 1).items():
            if isinstance(place, Order):
                orders.append(place)
            else:
                depots.append(place)
                aliases |= dict.fromkeys((place.name, cells.text(row, "id"), place.id), place.id)
    questions = frozenset(question for cells in read for question in cells.questions)
    notices = [notice for cells in read for notice in (*cells.table.notices, *cells.notices)]
    return Reading(
        orders=tuple(orders),
        depots=tuple(depots),
        vehicle_types=tuple(types),
        dimensions=tuple(dimensions or ["units"]),
        flags=tuple(f for cells in read for f in sorted(cells.flags, key=lambda flag: flag.row)),
        notices=(*notices, *_about_the_whole(orders, types, dimensions, questions)),
        questions=questions,
    )


def _check_has_places(table: Table) -> None:
    fields = {column.field for column in table.columns}
    for pair in ({"lat", "lon"}, {"x", "y"}):
        if len(lacking := pair - fields) == 1 and not (
            pair == {"x", "y"} and fields & {"lat", "point", "address"}
        ):
            raise InputError(
                f"{table.name} has no '{lacking.pop()}' column; add it, or rename one."
            )
    if not fields & PLACE_FIELDS:
        raise InputError(
            f"{table.name} has no column for the place (its headers are "
            f"{', '.join(table.headers[:12])}); name two columns 'lat' and 'lon'."
        )


def _about_the_whole(
    orders: list[Order], types: list[VehicleType], dimensions: list[str], questions: frozenset[str]
) -> list[str]:
    notices = []
    if "day_first" in questions:
        notices.append("Dates could be day first or month first; say which (--date-order).")
    if len(dates := {order.date for order in orders if order.date}) > 1:
        notices.append(
            f"The orders are for {len(dates)} different dates, and are planned together."
        )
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
