"""Rows of a vehicle table, as vehicle types and the depots that they imply."""

from typing import Any

from ....model import Costs, Depot, InputError, VehicleType
from ....model.clock import DAY
from ....model.notices import alert, quoted
from .. import words as w
from ..columns.headers import proposals
from ..values.codes import is_available
from ..values.lists import split_list
from ..values.shapes import is_placeholder
from ..words import KM_IN, is_just
from .cells import CellReader
from .dimensions import capacities
from .loads import Loads
from .places import SharedState
from .tanks import compartments
from .time_columns import TimeColumns
from .vehicle_measures import VehicleMeasures
from .vehicle_places import VehiclePlaces


def read_vehicles(
    time_columns: TimeColumns,
    shared: SharedState,
    depots: list[Depot],
    aliases: dict[str, str],
    wanted: set[str],
) -> list[VehicleType]:
    """A row is one vehicle unless it has a count. Its coordinates, if any, add to `depots`.

    `aliases` gives the id of the depot that each name in the files stands for. Of the vehicles that
    are not available, those that are `wanted` by an order stay in the fleet, with a count of 0.
    """
    cells, dimensions = time_columns.cells, shared.dimensions
    loads, vehicle_places = Loads(cells), VehiclePlaces(cells, shared, depots, aliases)
    load_columns = capacities(loads, dimensions)
    measures, profiles = VehicleMeasures(cells), cells.column("profile")
    is_named_by_profile = "id" not in cells.at and len(set(profiles)) == len(profiles)
    types: dict[str, VehicleType] = {}
    absent = []
    marks = cells.column("available")
    is_ticked = bool(marks) and all(len(cell) < 3 and is_just(cell, "x|yes") for cell in marks)
    for position, row in enumerate(cells.table.rows, start=1):
        before = len(cells.flags)
        name = cells.checked_text(row, "profile" if is_named_by_profile else "id")
        name = name or f"vehicle {position}"
        if _is_unavailable(cells, row, is_ticked=is_ticked):
            absent.append(name)
            types |= {name: VehicleType(id=name, count=0)} if {name, f"{name}-1"} & wanted else {}
            continue
        if name in types:
            name = f"{name} (row {row})"
            cells.flag(
                row, cells.at.get("id", 0), f"is repeated; it is kept as '{name}'", blocks=False
            )
        capacity: list[float | None] = [None] * len(dimensions)
        for at, dimension, factor in load_columns:
            if (value := cells.read(row, at, loads.amount)) is not None:
                capacity[dimension] = value * factor * loads.row_factor(row, at)
        fields = (
            _fields(cells, time_columns, row)
            | measures.read(row)
            | {"id": name, "capacity": capacity}
        )
        if cells.text(row, "id") and not (fields.get("names") or cells.text(row, "count")):
            fields["names"] = [name]  # the row is one vehicle, which people know by this id
        fields["compartments"] = compartments(cells, row, dimensions)
        places = vehicle_places.read(row)
        if any(flag.blocks for flag in cells.flags[before:]):
            continue
        try:
            vehicle = VehicleType.checked(**fields)
            types[name] = vehicle.replace(**vehicle_places.resolve(name, places))
        except InputError as error:
            for problem in error.problems:
                at = cells.at.get(problem.split()[0].rstrip(":"), cells.at.get("id", 0))
                cells.flag(row, at, f"cannot be used: {problem[0].lower()}{problem[1:-1]}")
    if absent and len(absent) == len(cells.table.rows):
        raise InputError(
            f"No vehicle in {cells.table.name} is available; mark at least one as available."
        )
    if absent:
        cells.notices.append(
            f"These vehicles are unavailable, so they are not used: {quoted(absent, 20)}."
        )
    measures.add_notices(dimensions)
    vehicle_places.explain(
        has_own_starts=any(kind.start and not kind.preloaded for kind in types.values())
    )
    return list(types.values())


def _is_unavailable(cells: CellReader, row: int, *, is_ticked: bool) -> bool:
    """In a column of ticks, a blank is a no."""
    if "available" not in cells.at:
        return False
    cell, header = cells.text(row, "available"), cells.table.headers[cells.at["available"]]
    state = is_available(cell or ("no" if is_ticked else ""), header)
    if state is None and cell and not is_placeholder(cell):
        doubt = (
            f"'{cell[:40]}' under '{header}' is not a known status, so those vehicles are treated "
            "as available"
        )
        cells.notices.append(alert(f"{doubt}; write 'no' if they are unavailable."))
    return state is False


def _fields(cells: CellReader, time_columns: TimeColumns, row: int) -> dict[str, Any]:
    def count(cell: str, at: int) -> int | str:
        return "unlimited" if is_just(cell, w.UNLIMITED) else cells.whole(cell, at)

    shift = time_columns.one_window(row, "gives several shifts; give each its own row")
    rest = {
        "minutes": cells.get(row, "break_min", cells.duration),
        "earliest": cells.get(row, "break_earliest", time_columns.time),
        "latest": cells.get(row, "break_latest", time_columns.time),
    }
    for end in ("earliest", "latest"):  # a night shift's break after midnight
        if (
            shift
            and (time := rest[end]) is not None
            and time + DAY <= (shift[1] or 0)
            and time < shift[0]
        ):
            rest[end] = time + DAY
    rates = {name: cells.get(row, name, cells.amount) or 0 for name in Costs.model_fields}
    rates["per_km"] /= _km_in(cells, "per_km")
    overtime = _long_duration(cells, row, "overtime_after_min")
    if rates["per_overtime_hour"] and overtime is None:
        problem = "is not used, because no overtime_after_min says when overtime begins"
        cells.flag(row, cells.at["per_overtime_hour"], problem, blocks=False)
        rates["per_overtime_hour"] = 0
    names, driving_break = _names(cells, row), _driving_break(cells, row, rest)
    distance = cells.get(row, "max_km", cells.amount)
    fields = {
        "count": cells.get(row, "count", count) if cells.text(row, "count") else len(names) or 1,
        "names": names,
        "preloaded": cells.get(row, "preloaded", cells.yes),
        "speed_factor": _speed_factor(cells, row),
        "overtime_after_min": overtime,
        "driving_break": driving_break,
        "returns": cells.get(row, "returns", cells.yes),
        **dict(zip(("shift_start", "shift_end"), shift or (), strict=False)),
        "max_working_min": _long_duration(cells, row, "max_working_min"),
        "max_km": distance and distance * _km_in(cells, "max_km"),
        "max_stops": cells.get(row, "max_stops", cells.whole),
        "max_trips": cells.get(row, "max_trips", count),
        "driver_break": rest if rest["minutes"] else None,
        "skills": cells.names(row, "skills"),
        "pump_rate": cells.get(row, "pump_rate", cells.amount),
        "costs": rates,
    }
    return {k: None if v == "unlimited" else v for k, v in fields.items() if v is not None}


def _long_duration(cells: CellReader, row: int, field: str) -> float | None:
    """A duration that is usually several hours, so a plain number up to 24 means hours."""
    span = cells.get(row, field, cells.duration)
    if not span or span > 24 or cells.table.columns[cells.at[field]].unit:
        return span
    if not cells.text(row, field)[-1].isdigit():
        return span
    cells.flag(row, cells.at[field], "was read as hours", blocks=False)
    return span * 60


def _names(cells: CellReader, row: int) -> list[str]:
    """A comma separates names only where there are as many vehicles: "Ruiz, Ana" is one."""
    text = cells.checked_text(row, "names") or cells.checked_text(row, "driver")
    is_one = cells.text(row, "count") in ("", "1")
    if not text and is_one and "id" in cells.at:  # the driver's column may have become the id
        is_a_driver = proposals(cells.table.headers[cells.at["id"]], "vehicles")[:1] == ("driver",)
        text = cells.text(row, "id") if is_a_driver else ""
    has_commas = ";" not in text and cells.text(row, "count") == str(text.count(",") + 1)
    names = text.split(",") if has_commas else split_list(text, ";|")
    return [name.strip() for name in names] if text else []


def _driving_break(cells: CellReader, row: int, lunch: dict[str, Any]) -> dict[str, float] | None:
    """A break length without times of day is used for this rule, and is removed from `lunch`."""
    before = len(cells.flags)
    after = _long_duration(cells, row, "driving_break_after_min")
    minutes = cells.get(row, "driving_break_minutes", cells.duration)
    if after and not minutes and lunch["earliest"] is None and lunch["latest"] is None:
        minutes, lunch["minutes"] = lunch["minutes"], None
    if after and minutes:
        return {"after_min": after, "minutes": minutes}
    if (after or minutes) and not any(flag.blocks for flag in cells.flags[before:]):
        both = ("driving_break_after_min", "driving_break_minutes")
        given, lacking = both if after else reversed(both)
        cells.flag(
            row, cells.at[given], f"is only one part of a driving break rule; give {lacking} too"
        )
    return None


def _speed_factor(cells: CellReader, row: int) -> float | None:
    def factor(cell: str, at: int) -> float:
        column = cells.table.columns[at]
        value = cells.amount(cell[:-1].strip() if cell.endswith("%") else cell, at)
        if "%" in cell + column.header:
            return value / 100
        if value < 10 or column.header == column.field:
            return value
        cells.notices.append(
            f"Values of 10 or more under '{column.header}' were read as percentages."
        )
        return value / 100

    return cells.get(row, "speed_factor", factor)


def _km_in(cells: CellReader, field: str) -> float:
    return KM_IN.get(cells.table.columns[cells.at[field]].unit, 1) if field in cells.at else 1
