"""Benchmark instances: Solomon's text format, VRPLIB with PyVRP's extensions, and TSPTW."""

import re
from itertools import groupby
from typing import Any

import numpy as np
from vrplib.parse import parse_vrplib

from ..model import MAX_STOPS, InputError, Scenario
from ..model.limits import MAX_DEPOTS
from .vrplib_text import split_matrix, square

_UNDERSTOOD = {
    *("name", "comment", "type", "dimension", "display_data", "display_data_type"),
    *("edge_weight", "edge_weight_type", "edge_weight_format", "node_coord", "node_coord_type"),
    *("depot", "demand", "linehaul", "backhaul", "time_window", "service_time", "release_time"),
    *("prize", "vehicles", "capacity", "vehicles_depot", "vehicles_allowed_clients"),
    *("vehicles_max_duration", "vehicles_max_distance"),
    *("vehicles_reload_depot", "vehicles_max_reloads"),
    *("vehicles_fixed_cost", "vehicles_unit_distance_cost"),
}
# The supported TYPE values: routes that return to the depot, a single tour, and open routes.
_CLOSED_ROUTES = r"(A|C|AC|PC|DC|MD|MDC|MT|HF|HFC|H|FSM)?VRP(SPD)?(TW)?R?|SDVRPTW|(FSM|H)F?D?"
_ONE_TOUR, _OPEN_ROUTES = r"A?TSP(TW)?", r"(C|MD)?OC?VRP(TW)?"


def is_solomon(text: str) -> bool:
    return bool(re.search(r"^\s*VEHICLE\s+NUMBER\s+CAPACITY\s", text[:2000], re.MULTILINE))


def is_vrplib(text: str) -> bool:
    return bool(re.search(r"^\s*DIMENSION\s*:", text[:5000], re.MULTILINE)) and "_SECTION" in text


def read_solomon(text: str) -> Scenario:
    # vrplib's Solomon parser reads integers only, and turns any other value into -1.
    rows: list[list[float]] = []
    lines = text.splitlines()
    for number, line in enumerate(lines, start=1):
        is_name = not "".join(lines[: number - 1]).strip() if number < 9 else False
        if is_name or not line.strip() or (len(rows) < 2 and line.strip()[0].isalpha()):
            continue
        try:
            values = [float(word) for word in line.split()]
        except ValueError:
            values = []
        if len(values) != (7 if rows else 2):
            wanted = "number, x, y, demand, ready, due, service" if rows else "vehicles, capacity"
            raise InputError(f"Line {number} should contain these numbers: {wanted}.")
        rows.append(values)
    if len(rows) < 2:
        raise InputError("The instance lists no depot and no customers.")
    nodes = np.array(rows[1:])
    return _scenario(
        {
            "name": text.split()[0],
            "dimension": len(nodes),
            "vehicles": rows[0][0],
            "capacity": rows[0][1],
            "node_coord": nodes[:, 1:3],
            "demand": nodes[:, 3],
            "time_window": nodes[:, 4:6],
            "service_time": nodes[:, 6],
        }
    )


def is_tsptw(text: str) -> bool:
    """Looks for a line with only the node count, and then a row of numbers separated by spaces."""
    start = re.sub(r"#.*", "", text[:5000])
    return bool(re.match(r"\s*\d+[ \t]*\r?\n\s*[\d.]+[ \t]+[\d.][\d. \t]*(\r?\n|$)", start))


def read_tsptw(name: str, text: str) -> Scenario:
    """Node count, matrix, then a window for each node. Node 0 is the depot."""
    try:
        size, *numbers = map(float, re.sub(r"#.*", "", text).split())
    except ValueError as error:
        raise InputError(f"A TSPTW instance must contain only numbers: {error}.") from error
    count = int(size)
    if not count or len(numbers) != count * (count + 2):
        raise InputError(
            f"A TSPTW instance of {count} nodes needs {count * (count + 2):,} numbers (the matrix, "
            f"then two for each window), but this file has {len(numbers):,}."
        )
    return _scenario(
        {
            "name": name,
            "dimension": count,
            "vehicles": 1,
            "edge_weight": np.reshape(numbers[: count**2], (count, count)),
            "time_window": np.reshape(numbers[count**2 :], (count, 2)),
        }
    )


def read_vrplib(text: str) -> Scenario:
    try:
        text, weights = split_matrix(text)
        data = parse_vrplib(text, compute_edge_weights=False)
        if unknown := sorted(set(data) - _UNDERSTOOD):
            names = ", ".join(name.upper() for name in unknown)
            raise InputError(f"The instance has {names}, which is not supported.")
        if weights is not None:
            layout = data.get("edge_weight_format", "FULL_MATRIX")
            data["edge_weight"] = square(weights, int(data["dimension"]), layout)
        return _scenario(data | _rules_of_the_type(data))
    except InputError:
        raise
    except (ValueError, RuntimeError, TypeError, LookupError, OverflowError) as error:
        raise InputError(f"This is not a valid VRPLIB instance: {error}") from error


def _rules_of_the_type(data: dict[str, Any]) -> dict[str, Any]:
    kind = (str(data.get("type", "")).upper().split() or ["CVRP"])[0]
    if kind.startswith("PCVRP") and "prize" not in data:
        raise InputError(f"TYPE {kind} needs a PRIZE_SECTION; add one, or use TYPE {kind[2:]}.")
    if re.fullmatch(_ONE_TOUR, kind):
        return {"vehicles": 1}
    if re.fullmatch(_OPEN_ROUTES, kind):
        return {"returns": False}
    if re.fullmatch(_CLOSED_ROUTES, kind) or (
        kind == "SDVRP" and "vehicles_allowed_clients" in data
    ):
        return {}
    why = (
        ", because there is no rule that puts all deliveries before all pick-ups"
        * kind.startswith("VRPB")
    )
    raise InputError(
        f"TYPE {kind} is not supported{why}. Use CVRP, VRPTW, OVRP or TSP if one of those is what "
        "you mean."
    )


def _scenario(data: dict[str, Any]) -> Scenario:
    size = int(data["dimension"])
    if size > MAX_STOPS + MAX_DEPOTS:
        raise InputError(
            f"A plan can have at most {MAX_STOPS:,} stops, but this file has {size:,}."
        )
    depots = [int(node) for node in data.get("depot", [0])]
    points, windows = _each(data, "node_coord", size), _each(data, "time_window", size)
    demands = _each(data, "linehaul" if "linehaul" in data else "demand", size)
    pickups, releases = _each(data, "backhaul", size), _each(data, "release_time", size)
    services = _each(data, "service_time", size)
    prizes = _each(data, "prize", size)
    vehicle_types, allowed = _fleet(data, depots)

    def place(node: int) -> dict[str, Any]:
        return {"id": str(node), **dict(zip("xy", points[node] or (), strict=False))}

    orders = [
        {
            **place(node),
            "demand": demands[node] or (),
            "pickup": pickups[node] or (),
            "service_min": services[node] or 0,
            "windows": [windows[node]] if windows[node] else [],
            "release": releases[node] or 0,
            "skip_cost": prizes[node] or None,  # as in PyVRP, one with no prize is required
            "allowed_vehicles": [name for name, nodes in allowed.items() if node in nodes],
        }
        for node in range(size)
        if node not in depots
    ]
    if allowed and (barred := [order["id"] for order in orders if not order["allowed_vehicles"]]):
        raise InputError(f"No vehicle is allowed to serve customer {barred[0]}.")
    return Scenario.checked(
        name=str(data.get("name", "")),
        unitless=True,
        depots=[
            place(node) | dict(zip(("opens", "closes"), windows[node] or (), strict=False))
            for node in depots
        ],
        vehicle_types=vehicle_types,
        orders=orders,
        travel={"speed_kmh": 60, "detour": 1, "matrix": _matrix(data, size)},
    )


def _each(data: dict[str, Any], key: str, count: int) -> list[Any]:
    """One value per node or vehicle, from a section or from a single value for all of them."""
    value = data.get(key)
    if not isinstance(value, np.ndarray | list):
        return [value] * count
    if len(value) != count:
        raise InputError(f"{key.upper()}_SECTION has {len(value)} rows; it should have {count}.")
    return value.tolist() if isinstance(value, np.ndarray) else value


def _matrix(data: dict[str, Any], size: int) -> dict[str, Any] | None:
    kind = data.get("edge_weight_type", "EUC_2D")
    if "edge_weight" in data:
        rows = _each(data, "edge_weight", size)
        return {"ids": [str(node) for node in range(size)], "km": rows, "minutes": rows}
    if kind not in ("EUC_2D", "EXACT_2D"):
        raise InputError(f"EDGE_WEIGHT_TYPE {kind} is not supported; use EUC_2D or EXPLICIT.")
    return None


def _fleet(
    data: dict[str, Any], depots: list[int]
) -> tuple[list[dict[str, Any]], dict[str, set[int]]]:
    """Consecutive identical vehicles become one type, so the fleet keeps the order of the file."""
    count = int(data.get("vehicles", 1))
    if count > 10 * MAX_STOPS:
        raise InputError(f"VEHICLES is {count:,}; leave it out for an unlimited fleet.")
    keys = ("depot", "reload_depot", "max_reloads", "max_duration", "max_distance")
    keys += ("fixed_cost", "unit_distance_cost", "allowed_clients")  # type: ignore[assignment]
    columns = [_each(data, "capacity", count), *(_each(data, f"vehicles_{k}", count) for k in keys)]
    runs = [(row, len(list(same))) for row, same in groupby(zip(*columns, strict=True))]
    types, allowed = [], {}
    for number, (row, size) in enumerate(runs, start=1):
        capacity, home, reload, reloads, duration, distance, fixed, per_km, clients = row
        name = "vehicle" if len(runs) == 1 else f"type{number}"
        home = depots[0] if home is None else int(home) - 1
        if reload is not None and np.ravel(reload).tolist() != [home + 1]:
            raise InputError("Vehicles that reload away from their own depot are not supported.")
        has_costs = fixed is not None or per_km is not None
        types.append(
            {
                "id": name,
                "count": size if "vehicles" in data else None,
                "capacity": capacity or (),
                "depot": str(home),
                "returns": data.get("returns", True),
                "max_working_min": duration,
                "max_km": distance,
                "max_trips": 1 if reload is None else None if reloads is None else reloads + 1,
                "costs": {"per_vehicle": fixed or 0, "per_km": per_km or 1} if has_costs else {},
            }
        )
        if clients is not None:
            allowed[name] = {int(client) - 1 for client in np.ravel(clients)}
    return types, allowed
