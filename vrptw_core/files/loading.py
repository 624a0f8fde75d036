"""Any supported file, recognised by its content, to a Scenario."""

from collections.abc import Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Literal

from ..model import InputError, Route, Scenario
from . import instances
from .conversion import with_fleet_of
from .scenario_file import read_scenario
from .tables import Options, Reading, Table, read_sheets, read_tables
from .tables.delimited import decode
from .tables.layout import PLACE_FIELDS, find_table
from .tables.sheet import check_size
from .tables.table import Role
from .tables.workbooks import is_workbook

FilePath = str | PathLike[str]


def load(
    path: FilePath,
    *,
    fleet: FilePath | None = None,
    decimal: Literal[".", ","] | None = None,
    day_first: bool | None = None,
    first_row_is_depot: bool | None = None,
    skip_bad_rows: bool = False,
) -> Scenario:
    """Reads an order table, a scenario file or a benchmark instance.

    `fleet` is a table of vehicles or depots, or a scenario file whose fleet to use. Rows that
    cannot be read raise one InputError that lists them all; with `skip_bad_rows` they are left out
    and named in the scenario's notices. `decimal`, `day_first` and `first_row_is_depot` settle what
    a table leaves open.
    """
    if decimal not in (None, ".", ","):
        raise InputError("The decimal separator must be '.' or ','.")
    options = Options(decimal=decimal, day_first=day_first, first_row_is_depot=first_row_is_depot)
    name, data = read_file(path)
    whole = read_whole(name, data)
    tables = [] if whole else find_tables(name, data)
    other = None
    if fleet is not None:
        fleet_name, fleet_data = read_file(fleet)
        other = read_whole(fleet_name, fleet_data)
        tables = _replaced_by(tables, [] if other else fleet_tables(fleet_name, fleet_data))
    if whole:
        scenario = whole[0]
        if tables:
            scenario = with_fleet(
                scenario, _usable(read_tables(tables, options, onto=scenario), skip_bad_rows)
            )
    else:
        reading = _usable(read_tables(tables, options), skip_bad_rows)
        if not reading.orders:
            what = (
                "it lists vehicles, so pass it with --fleet"
                if reading.vehicle_types
                else "add a row for each"
            )
            raise InputError(*map(str, reading.blocking), f"{name} holds no usable orders; {what}.")
        scenario = reading.scenario(Path(name).stem)
    return with_fleet_of(scenario, other[0]) if other else scenario


def read_file(path: FilePath) -> tuple[str, bytes]:
    file = Path(path)
    try:
        check_size(file.name, file.stat().st_size)
        return file.name, file.read_bytes()
    except OSError as error:
        raise InputError(f"{file} cannot be read: {error.strerror}.") from error


def read_whole(name: str, data: bytes) -> tuple[Scenario, tuple[Route, ...]] | None:
    """A scenario file with its routes, or a benchmark instance. None if the file is a table."""
    check_size(name, len(data))
    if is_workbook(data):
        return None
    text = decode(name, data)[0]
    if name.lower().endswith(".json") or text.lstrip().startswith('{"') or text.startswith("{\n"):
        return read_scenario(name, text)
    if instances.is_solomon(text):
        return instances.read_solomon(text), ()
    if instances.is_vrplib(text):
        return instances.read_vrplib(text), ()
    if instances.is_tsptw(text):
        return instances.read_tsptw(name.removesuffix(".txt"), text), ()
    return None


def find_tables(name: str, data: bytes, role: Role | None = None) -> list[Table]:
    """The tables in a file. Sheets that hold none are named in a notice."""
    sheets = [sheet for sheet in read_sheets(name, data) if sheet.rows]
    found = [(sheet, find_table(sheet, role)) for sheet in sheets]
    tables = [table for _, table in found if table]
    tables = [table for table in tables if _is_usable(table)] or tables[:1]
    if not tables:
        raise InputError(
            f"{name} holds no table. It needs a header row such as id, lat, lon, demand, "
            "and a row for each order."
        )
    used = {table.name for table in tables}
    skipped = [
        f"{s.name} holds no orders, vehicles or depots, and was skipped."
        for s in sheets
        if s.name not in used
    ]
    return [replace(tables[0], notices=(*tables[0].notices, *skipped)), *tables[1:]]


def with_fleet(scenario: Scenario, fleet: Reading) -> Scenario:
    """The scenario with the vehicles and depots that a fleet file gave."""
    read = fleet.scenario()
    return scenario.replace(
        vehicle_types=fleet.vehicle_types or scenario.vehicle_types,
        depots=fleet.depots or scenario.depots,
        dimensions=fleet.dimensions,
        notices=(*scenario.notices, *read.notices),
    )


def _is_usable(table: Table) -> bool:
    fields = {column.field for column in table.columns}
    return bool(table.rows) and (table.role == "vehicles" or bool(fields & PLACE_FIELDS))


def fleet_tables(name: str, data: bytes) -> list[Table]:
    """Whatever its name, a fleet file's table lists vehicles, or else depots."""
    tables = [table for table in find_tables(name, data) if table.role != "orders"]
    if tables:
        return tables
    vehicles = find_tables(name, data, "vehicles")
    is_fleet = any(table.find(field) for table in vehicles for field in ("capacity", "count"))
    return (
        vehicles if is_fleet or not vehicles[0].find("lat") else find_tables(name, data, "depots")
    )


def _replaced_by(tables: Sequence[Table], fleet: Sequence[Table]) -> list[Table]:
    replaced = {table.role for table in fleet}
    return [*(table for table in tables if table.role not in replaced), *fleet]


def _usable(reading: Reading, skip_bad_rows: bool) -> Reading:
    if reading.blocking and not skip_bad_rows:
        raise InputError(*map(str, reading.blocking))
    return reading
