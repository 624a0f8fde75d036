"""Writes orders and depots as tables with the standard columns, which the reader can read back."""

from collections.abc import Sequence

from ...model import Depot, Order, Origin, Place, Scenario
from ...model.clock import format_clock
from ...model.orders import Windows
from ..sheets import Exact
from .table import Column, Role, Table

Value = str | float | None

_NO_ORIGIN = Origin()


def order_cells(scenario: Scenario, order: Order) -> dict[Column, Value]:
    cells = _place_cells(scenario, order)
    for field, amounts in (("demand", order.demand), ("pickup", order.pickup)):
        for at, unit in enumerate(scenario.dimensions):
            column = Column(header=f"{field} ({unit})", field=field, unit=unit)
            cells[column] = amounts[at] if at < len(amounts) else None
    cells[Column(header="window", field="window", unit="minutes")] = _hours(scenario, order.windows)
    own: dict[str, Value] = {
        "service_min": order.service_min,
        "priority": order.priority,
        "address": order.address,
        "notes": order.notes,
        "phone": order.phone,
        "parking_min": order.parking_min,
        "splittable": order.splittable,
        "skip_cost": order.skip_cost,
        "preferred_vehicle": order.preferred_vehicle,
        "skills": "; ".join(order.skills),
        "allowed_vehicles": "; ".join(order.allowed_vehicles),
        "max_vehicle_capacity": order.max_vehicle_capacity,
        "region": order.region,
        "release": clock(scenario, order.release or None),
        "visits": order.visits,
        "pinned_windows": "; ".join(map(str, order.pinned_windows)),
        "date": order.date.isoformat() if order.date else "",
    }
    cells |= {Column(header=name, field=name): value for name, value in own.items()}
    return cells | _origin_cells(scenario, order)


def _origin_cells(scenario: Scenario, order: Order) -> dict[Column, Value]:
    origin = order.origin or _NO_ORIGIN
    names = ("id", "name", *axes(scenario), "address")
    own: dict[str, Value] = {f"origin_{name}": getattr(origin, name) for name in names}
    if order.origin_place and not (origin.id or origin.address) and isinstance(origin.spot, str):
        own["origin_id"] = order.origin_place.id  # its id in a travel matrix
    own["origin_service_min"] = origin.service_min if order.origin else None
    own["max_ride_min"] = order.max_ride_min
    window = Column(header="origin_window", field="origin_window", unit="minutes")
    cells = {Column(header=name, field=name): value for name, value in own.items()}
    return cells | {window: _hours(scenario, origin.windows)}


def _hours(scenario: Scenario, windows: Windows) -> str:
    return "; ".join(f"{clock(scenario, start)}-{clock(scenario, end)}" for start, end in windows)


def depot_cells(scenario: Scenario, depot: Depot) -> dict[Column, Value]:
    cells = _place_cells(scenario, depot)
    for header, field, time in (
        ("opens", "window_start", depot.opens),
        ("closes", "window_end", depot.closes),
    ):
        cells[Column(header=header, field=field, unit="minutes")] = clock(scenario, time)
    own = ("address", "turnaround_min", "unload_rate", "min_daily_intake")
    return cells | {Column(header=name, field=name): getattr(depot, name) for name in own}


def clock(scenario: Scenario, minutes: float | None) -> str:
    if minutes is None:
        return ""
    return f"{minutes:.15g}" if scenario.unitless else format_clock(minutes, exact=True)


def as_table(
    name: str, role: Role, columns: Sequence[Column], rows: dict[int, Sequence[Value]]
) -> Table:
    def text(value: Value) -> str:
        if isinstance(value, int | float):
            return Exact(f"{value:.15g}")
        return (value or "").strip()

    texts = {number: tuple(map(text, row)) for number, row in rows.items()}
    return Table(name=name, role=role, columns=tuple(columns), rows=texts)


def axes(scenario: Scenario) -> tuple[str, str]:
    is_planar = any(first.x is not None for first in (*scenario.orders[:1], *scenario.depots[:1]))
    return ("x", "y") if is_planar else ("lat", "lon")


def _place_cells(scenario: Scenario, place: Place) -> dict[Column, Value]:
    names = ("id", "name", *axes(scenario))
    return {Column(header=name, field=name): getattr(place, name) for name in names}
