"""Loads any supported file as a Scenario. The format is recognised by the content."""

import datetime
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from os import PathLike
from pathlib import Path
from typing import Literal

from ..model import InputError, Route, Scenario, limits
from ..model.notices import listing, quoted
from . import instances
from .conversion import with_fleet_of
from .depot_goods import with_common_origin_resolved
from .li_lim import is_li_lim, read_li_lim
from .night_shifts import with_night_windows
from .preferences import with_preferences
from .scenario_file import read_scenario
from .sheets import Sheet, check_size, read_sheets
from .sheets.decoding import decode, is_utf8
from .sheets.points import is_json_of_points
from .sheets.workbooks import is_workbook
from .tables import Options, Reading, Table, read_tables
from .tables.columns.fields import COORDINATES, FIELDS
from .tables.finding import check_named_columns, tables_in, with_orders
from .tables.rows.tanks import has_tanks, with_products
from .tables.words import PLATE, VEHICLE, plain, says

FilePath = str | PathLike[str]


def load(
    path: FilePath,
    *,
    fleet: FilePath | None = None,
    decimal: Literal[".", ","] | None = None,
    day_first: bool | None = None,
    first_row_is_depot: bool | None = None,
    skip_bad_rows: bool = False,
    columns: Mapping[str, str] | None = None,
    sheets: Sequence[str] = (),
    encoding: str | None = None,
    crs: str | None = None,
    timezone: str | None = None,
    merge_lines: bool | None = None,
    skip_hidden_rows: bool | None = None,
    date: datetime.date | None = None,
    starts_are_depots: bool | None = None,
) -> Scenario:
    """Reads an order table, a file of points, a scenario file or a benchmark instance.

    `fleet` is a table of vehicles or depots, or a scenario file whose fleet to use. Rows that
    cannot be read raise one InputError that lists them all; with `skip_bad_rows` they are left out
    and named in the scenario's notices. The other arguments resolve what is ambiguous in a table:
    `columns` maps a header to a field, to "field:unit" or to "ignore"; `crs` says what x and y are;
    `starts_are_depots` says whether vehicles load where they start; and `date` is the day being
    planned.
    """
    if decimal not in (None, ".", ","):
        raise InputError("The decimal separator must be '.' or ','.")
    options = Options(
        decimal=decimal,
        day_first=day_first,
        first_row_is_depot=first_row_is_depot,
        starts_are_depots=starts_are_depots,
        sheets=(sheets,) if isinstance(sheets, str) else tuple(sheets),
        encoding=encoding,
        crs=crs,
        timezone=timezone,
        merge_lines=merge_lines,
        skip_hidden_rows=skip_hidden_rows,
        date=date,
    )
    name, data = read_file(path)
    whole = read_scenario_or_instance(name, data, encoding)
    tables = [] if whole else find_tables(name, data, options, columns)
    other = None
    if fleet is not None:
        fleet_name, fleet_data = read_file(fleet)
        other = read_scenario_or_instance(fleet_name, fleet_data)
        if not other:
            tables = _replaced_by(tables, fleet_tables(fleet_name, fleet_data, encoding, columns))
        elif has_tanks(other[0]):
            tables = list(with_products(tables, for_tanks=True))
    if columns and not tables:
        raise InputError(f"{name} is not a table, so it has no columns to choose.")
    check_named_columns(tables, columns or {})
    if whole and not tables:
        scenario = whole[0]
    else:
        reading = read_tables(tables, options, onto=whole[0] if whole else None)
        is_fleet_lost = not reading.vehicle_types and any(t.role == "vehicles" for t in tables)
        if not skip_bad_rows or is_fleet_lost or not (whole or reading.orders):
            reading.require_every_row()
        scenario = with_fleet(whole[0], reading) if whole else _as_scenario(name, reading)
    if other:
        scenario = with_common_origin_resolved(with_fleet_of(scenario, other[0]))
        scenario = scenario if whole else with_night_windows(scenario)
    limits.check_size(scenario)
    return scenario


def _as_scenario(name: str, reading: Reading) -> Scenario:
    if reading.orders:
        return reading.scenario(Path(name).stem)
    if reading.dates:
        raise InputError(
            f"{name} has no orders for that date; its dates are {listing(reading.dates)}."
        )
    what = (
        "it lists vehicles, so pass it with --fleet"
        if reading.vehicle_types
        else "add a row for each order"
    )
    raise InputError(f"{name} contains no usable orders; {what}.")


def read_file(path: FilePath) -> tuple[str, bytes]:
    file = Path(path)
    try:
        check_size(file.name, file.stat().st_size)
        return file.name, file.read_bytes()
    except OSError as error:
        raise InputError(f"{file} cannot be read: {error.strerror}.") from error


def read_scenario_or_instance(
    name: str, data: bytes, encoding: str | None = None
) -> tuple[Scenario, tuple[Route, ...]] | None:
    """A scenario file with its routes, or a benchmark instance. None if the file is a table."""
    check_size(name, len(data))
    if is_workbook(data):
        return None
    try:
        text = decode(name, data, encoding)[0]
    except InputError:
        return None  # the table reader reports what kind of file it is
    is_json = name.lower().endswith(".json") or re.match(r'\s*\{\s*"', text)
    if is_json and not is_json_of_points(text):
        return read_scenario(name, text, is_limited=True)
    if instances.is_solomon(text):
        return instances.read_solomon(text), ()
    if instances.is_vrplib(text):
        return instances.read_vrplib(text), ()
    if is_li_lim(text):
        return read_li_lim(name.removesuffix(".txt"), text), ()
    if instances.is_tsptw(text):
        return instances.read_tsptw(name.removesuffix(".txt"), text), ()
    return None


def find_tables(
    name: str, data: bytes, options: Options | None = None, columns: Mapping[str, str] | None = None
) -> list[Table]:
    """The tables in a file. Sheets without a table are named in a notice."""
    options = options or Options()
    return tables_of(sheets_of({name: data}, options), options, columns)


def sheets_of(files: Mapping[str, bytes], options: Options) -> dict[str, list[Sheet]]:
    found = {
        name: read_sheets(
            name,
            data,
            encoding=None if len(files) > 1 and is_utf8(data) else options.encoding,
            titles=options.sheets,
        )
        for name, data in files.items()
    }
    titles = [sheet.title for sheets in found.values() for sheet in sheets if sheet.title]
    known = {title.strip().casefold() for title in titles}
    if unknown := [title for title in options.sheets if title.strip().casefold() not in known]:
        there = f"the sheets are {quoted(titles, 20)}" if titles else "only workbooks have sheets"
        raise InputError(f"There is no sheet {quoted(unknown)}; {there}.")
    return found


def tables_of(
    sheets: Mapping[str, Sequence[Sheet]],
    options: Options,
    columns: Mapping[str, str] | None = None,
) -> list[Table]:
    """The tables in the files that are given together as a day's orders."""
    is_chosen = bool(options.sheets)
    return with_orders(
        [
            table
            for name, of_a_file in sheets.items()
            if not is_chosen or any(sheet.rows for sheet in of_a_file) or len(sheets) == 1
            for table in tables_in(name, of_a_file, columns=columns, is_chosen=is_chosen)
        ]
    )


def with_fleet(scenario: Scenario, fleet: Reading) -> Scenario:
    """The scenario with the vehicles and depots that a fleet file gave."""
    return with_preferences(
        scenario,
        vehicle_types=fleet.vehicle_types or scenario.vehicle_types,
        depots=fleet.depots or scenario.depots,
        dimensions=fleet.dimensions,
        notices=(*scenario.notices, *fleet.all_notices),
    )


def fleet_tables(
    name: str, data: bytes, encoding: str | None = None, columns: Mapping[str, str] | None = None
) -> list[Table]:
    """Reads a fleet file's tables as vehicles or as depots, never as orders."""
    sheets = read_sheets(name, data, encoding=None if is_utf8(data) else encoding)
    tables = _vehicles_or_depots(name, sheets, columns)
    if not any(table.rows for table in tables):
        raise InputError(f"{name} has only a header; add a row for each vehicle or depot.")
    return tables


def _vehicles_or_depots(
    name: str, sheets: Sequence[Sheet], columns: Mapping[str, str] | None
) -> list[Table]:
    with suppress(InputError):  # the next attempt reports a file that has no table
        if tables := [t for t in tables_in(name, sheets, columns=columns) if t.role != "orders"]:
            return tables
    vehicles = tables_in(name, sheets, "vehicles", columns=columns)
    fields = {column.field for table in vehicles for column in table.columns}
    is_named_so = any(says(plain(h), f"{VEHICLE}|{PLATE}") for h in vehicles[0].headers) or any(
        column.field == "point" and says(plain(column.header), "start")
        for column in vehicles[0].columns
    )
    # A list of depots may give the height and the weight that their gates allow.
    of_depots = {"", "depot", "height_m", "weight_t", *FIELDS["depots"]}
    if is_named_so or fields - of_depots or not fields & set(COORDINATES):
        return vehicles
    return tables_in(name, sheets, "depots", columns=columns)


def _replaced_by(tables: Sequence[Table], fleet: Sequence[Table]) -> list[Table]:
    replaced = {table.role for table in fleet}
    return [*(table for table in tables if table.role not in replaced), *fleet]
