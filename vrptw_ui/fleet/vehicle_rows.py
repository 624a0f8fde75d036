"""A vehicle type as a row of the Fleet page's table, and back."""

import re
from collections.abc import Callable
from typing import Any, TypeVar

from vrptw_core import Costs, InputError, Scenario, VehicleType
from vrptw_core.files.tables.values.coordinates import read_point
from vrptw_core.files.tables.values.numbers import read_number
from vrptw_core.files.tables.values.sizes import split_sizes
from vrptw_core.files.tables.writing import axes, clock
from vrptw_core.model import Site
from vrptw_core.model.clock import parse_clock
from vrptw_core.model.fleet import FUEL_RATES

T = TypeVar("T")
Row = dict[str, Any]

ANY_DEPOT = "(any)"
CLOCKS = {"shift_start": "Shift from", "shift_end": "Shift until"}
SITES = {"start": "Start", "end": "End"}
SITE_TEXTS = ("name", "address", "id")
_AS_THEY_ARE = (
    *("id", "count", "max_trips", "max_working_min", "max_km", "max_stops"),
    *("pump_rate", "overtime_after_min", "height_m", "weight_t"),
)


def cells(scenario: Scenario, kind: VehicleType) -> Row:
    rest, driving, capacities = (
        kind.driver_break,
        kind.driving_break,
        dict(enumerate(kind.capacity)),
    )
    return {
        **{name: getattr(kind, name) for name in _AS_THEY_ARE},
        **{
            name: getattr(kind, name)
            for name in ("returns", "preloaded", "speed_factor", "profile")
        },
        **{name: getattr(kind, name) for name in FUEL_RATES},
        **{f"capacity {at}": capacities.get(at) for at in range(len(scenario.dimensions))},
        "compartments": "; ".join(f"{size:.15g}" for size in kind.compartments),
        **{name: clock(scenario, getattr(kind, name) or None) for name in CLOCKS},
        "depot": kind.depot or ANY_DEPOT,
        **_site_cells(scenario, "start", kind.start),
        **_site_cells(scenario, "end", kind.end),
        "break": rest and rest.minutes,
        "break_window": f"{clock(scenario, rest.earliest)}-{clock(scenario, rest.latest)}"
        if rest
        else "",
        "driving_after": driving and driving.after_min,
        "driving_break": driving and driving.minutes,
        "names": "; ".join(kind.names),
        "skills": "; ".join(kind.skills),
        **dict(kind.costs),
    }


def _site_cells(scenario: Scenario, key: str, site: Site | None) -> Row:
    point = [getattr(site, axis, None) for axis in axes(scenario)]
    texts = {f"{key}_{field}": getattr(site, field, "") for field in SITE_TEXTS}
    return {key: "" if None in point else ", ".join(map(str, point)), **texts}


def completed(scenario: Scenario, row: Row, old: VehicleType | None) -> Row:
    """Each named driver has a vehicle. In a new row it is like the first, unless the row says."""
    if old:
        follows_names = row["names"] and row["count"] == old.count == len(old.names)
        return row | {"count": len(row["names"].split(";"))} if follows_names else row
    if not (row["names"] or row["id"]):
        raise InputError("Give the new row a type, or a driver.")
    if not row["names"]:
        return row
    names, first = row["names"].split(";"), cells(scenario, scenario.vehicle_types[0])
    usual = [
        *CLOCKS,
        *Costs.model_fields,
        *FUEL_RATES,
        *("profile", "height_m", "weight_t"),
        *(name for name in first if name.startswith("capacity")),
    ]
    defaults = {name: first[name] for name in usual} | {"id": names[0].strip(), "count": len(names)}
    return row | {name: value for name, value in defaults.items() if row[name] in (None, "")}


def read(scenario: Scenario, row: Row, old: VehicleType | None) -> VehicleType:
    """Raises InputError, naming the type. What the row shows as before stays exactly as it was."""
    try:
        fields = _fields(scenario, row)
        shown = cells(scenario, old or VehicleType())
        for key in (key for key in SITES if not fields[key]):
            if any(row[name] and row[name] != shown[name] for name in (f"{key}_name", f"{key}_id")):
                raise InputError(f"its {key} needs coordinates or an address.")
        if old:
            before = _fields(scenario, shown)
            fields = dict(old) | {key: new for key, new in fields.items() if new != before[key]}
        return VehicleType.checked(**fields)
    except InputError as error:
        name = f"Vehicle type '{row['id'] or ''}'"
        raise InputError(*(f"{name}: {problem}" for problem in error.problems)) from None


def _fields(scenario: Scenario, row: Row) -> Row:
    times = {
        field: _parsed(parse_clock, row[field], label) if row[field] else None
        for field, label in CLOCKS.items()
    }
    tanks = _parsed(_sizes, row["compartments"], "Compartments") if row["compartments"] else []
    return {
        **{field: row[field] for field in _AS_THEY_ARE},
        "shift_start": times["shift_start"] or 0,
        "shift_end": times["shift_end"],
        "capacity": [row[f"capacity {at}"] for at in range(len(scenario.dimensions))],
        "compartments": tanks,
        "depot": None if row["depot"] == ANY_DEPOT else row["depot"],
        "returns": row["returns"] is not False,
        **{key: _site(scenario, key, row) for key in SITES},
        "preloaded": bool(row["preloaded"]),
        "profile": row["profile"] or "car",
        "speed_factor": 1 if row["speed_factor"] is None else row["speed_factor"],
        **{
            name: getattr(VehicleType(), name) if row[name] is None else row[name]
            for name in FUEL_RATES
        },
        "names": [name.strip() for name in row["names"].split(";")] if row["names"] else [],
        "skills": [
            skill.strip() for skill in re.split("[;,]", row["skills"] or "") if skill.strip()
        ],
        "driver_break": _driver_break(row),
        "driving_break": _driving_break(row),
        "costs": {rate: row[rate] or 0 for rate in Costs.model_fields},
    }


def _parsed(parse: Callable[[str], T], text: str, label: str) -> T:
    try:
        return parse(text.strip())
    except ValueError as error:
        raise InputError(f"in column '{label}', '{text}' {error}.") from None


def _sizes(text: str) -> list[float]:
    return [read_number(size, ".")[0] for size in split_sizes(text)]


def _plane_point(text: str) -> tuple[float, float]:
    try:
        x, y = map(float, text.split(","))
    except ValueError:
        raise ValueError("is not a point; write x and y, such as 40, 50") from None
    return x, y


def _site(scenario: Scenario, key: str, row: Row) -> Row | None:
    site: Row = {field: (row[f"{key}_{field}"] or "").strip() for field in SITE_TEXTS}
    if (row[key] or "").strip():
        parse = _plane_point if "x" in axes(scenario) else read_point
        return site | dict(zip(axes(scenario), _parsed(parse, row[key], SITES[key]), strict=True))
    return site if site["address"] or (site["id"] and scenario.travel.matrix) else None


def _driver_break(row: Row) -> Row | None:
    earliest, _, latest = (row["break_window"] or "").replace("–", "-").partition("-")
    if not (row["break"] or earliest):
        return None
    return {
        "minutes": row["break"] or 0,
        "earliest": _parsed(parse_clock, earliest, "Break starts"),
        "latest": _parsed(parse_clock, latest or earliest, "Break starts"),
    }


def _driving_break(row: Row) -> Row | None:
    after, minutes = row["driving_after"], row["driving_break"]
    if bool(after) != bool(minutes):
        raise InputError(
            "a driving break needs both the driving time before it and its length, such as 270 "
            "and 45."
        )
    return {"after_min": after, "minutes": minutes} if after else None
