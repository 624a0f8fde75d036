"""Rows of a vehicle table, as vehicle types and the depots that they imply."""

from typing import Any

from ....model import Costs, Depot, InputError, VehicleType
from ....model.clock import DAY
from ....model.notices import alert, quoted
from .. import words as w
from ..values.codes import is_available
from ..values.shapes import is_placeholder
from ..words import KM_IN, is_just
from .cells import Cells
from .clocks import Clocks
from .dimensions import capacities
from .loads import Loads
from .locations import Locations
from .places import Shared


def read_vehicles(
    clocks: Clocks, shared: Shared, depots: list[Depot], aliases: dict[str, str], wanted: set[str]
) -> list[VehicleType]:
    """A row is one vehicle unless it has a count. Its coordinates, if any, add to `depots`.

    `aliases` gives the id of the depot that each name in the files stands for. Of the vehicles that
    are not available, those that are `wanted` by an order stay in the fleet, with a count of 0.
    """
    cells, dimensions = clocks.cells, shared.dimensions
    loads, locations = Loads(cells), Locations(cells, shared.frame)
    load_columns = capacities(loads, dimensions)
    types: dict[str, VehicleType] = {}
    absent = []
    marks = cells.column("available")
    is_ticked = bool(marks) and all(len(cell) < 3 and is_just(cell, "x|yes") for cell in marks)
    for position, row in enumerate(cells.table.rows, start=1):
        before = len(cells.flags)
        name = cells.checked_text(row, "id") or f"vehicle {position}"
        if _is_absent(cells, row, is_ticked=is_ticked):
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
        fields = _fields(cells, clocks, row) | {"id": name, "capacity": capacity}
        place = locations.place(row)
        if any(flag.blocks for flag in cells.flags[before:]):
            continue
        try:
            vehicle = VehicleType.checked(**fields)
            home = cells.text(row, "depot")
            home = "" if shared.lacks_a_depot and home not in aliases else home
            types[name] = vehicle.replace(depot=_home(home, name, place, depots, aliases))
        except InputError as error:
            for problem in error.problems:
                at = cells.at.get(problem.split()[0].rstrip(":"), cells.at.get("id", 0))
                cells.flag(row, at, f"cannot be used: {problem[0].lower()}{problem[1:-1]}")
    if absent and len(absent) == len(cells.table.rows):
        raise InputError(
            f"No vehicle in {cells.table.name} is available; mark at least one as available."
        )
    if absent:
        cells.notices.append(f"Not available, and so not planned with: {quoted(absent, 20)}.")
    return list(types.values())


def _is_absent(cells: Cells, row: int, *, is_ticked: bool) -> bool:
    """In a column of ticks, a blank is a no."""
    if "available" not in cells.at:
        return False
    cell, header = cells.text(row, "available"), cells.table.headers[cells.at["available"]]
    state = is_available(cell or ("no" if is_ticked else ""), header)
    if state is None and cell and not is_placeholder(cell):
        doubt = (
            f"'{cell[:40]}' under '{header}' is not a known state, so such vehicles are "
            "planned with"
        )
        cells.notices.append(alert(f"{doubt}; write no if they are not available."))
    return state is False


def _fields(cells: Cells, clocks: Clocks, row: int) -> dict[str, Any]:
    def count(cell: str, at: int) -> int | str:
        return "unlimited" if is_just(cell, w.UNLIMITED) else cells.whole(cell, at)

    shift = clocks.one_window(row, "gives several shifts; give each its own row")
    rest = {
        "minutes": cells.get(row, "break_min", cells.span),
        "earliest": cells.get(row, "break_earliest", clocks.time),
        "latest": cells.get(row, "break_latest", clocks.time),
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
    working = cells.get(row, "max_working_min", cells.span)
    if (
        working
        and working <= 24
        and not cells.table.columns[cells.at["max_working_min"]].unit
        and cells.text(row, "max_working_min")[-1].isdigit()
    ):
        cells.flag(row, cells.at["max_working_min"], "was read as hours", blocks=False)
        working *= 60
    distance = cells.get(row, "max_km", cells.amount)
    fields = {
        "count": cells.get(row, "count", count) if cells.text(row, "count") else 1,
        "names": [driver] if (driver := cells.checked_text(row, "driver")) else None,
        "returns": cells.get(row, "returns", cells.yes),
        **dict(zip(("shift_start", "shift_end"), shift or (), strict=False)),
        "max_working_min": working,
        "max_km": distance and distance * _km_in(cells, "max_km"),
        "max_stops": cells.get(row, "max_stops", cells.whole),
        "max_trips": cells.get(row, "max_trips", count),
        "driver_break": rest if rest["minutes"] else None,
        "skills": cells.names(row, "skills"),
        "pump_rate": cells.get(row, "pump_rate", cells.amount),
        "costs": rates,
    }
    return {k: None if v == "unlimited" else v for k, v in fields.items() if v is not None}


def _km_in(cells: Cells, field: str) -> float:
    return KM_IN.get(cells.table.columns[cells.at[field]].unit, 1) if field in cells.at else 1


def _home(
    wanted: str, name: str, place: dict[str, float], depots: list[Depot], aliases: dict[str, str]
) -> str | None:
    if wanted and not place and wanted in aliases:
        return aliases[wanted]
    for depot in depots:
        if place and all(getattr(depot, axis) == value for axis, value in place.items()):
            return depot.id
    if place:
        is_free = wanted and all(depot.id != wanted for depot in depots)
        depots.append(Depot.checked(id=wanted if is_free else f"{name} base", **place))
        return depots[-1].id
    if wanted:
        raise InputError("depot: no depot has this id or name; add it, or leave the cell blank.")
    return None
