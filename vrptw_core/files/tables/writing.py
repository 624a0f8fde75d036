"""A scenario's parts as tables with the project's own columns, which the reader reads back."""

from collections.abc import Sequence

from ...model import Depot, Order, Place, Scenario
from ...model.clock import format_clock
from ..sheets import Exact
from .table import Column, Role, Table

Value = str | float | None


def order_cells(scenario: Scenario, order: Order) -> dict[Column, Value]:
    windows = (f"{clock(scenario, start)}-{clock(scenario, end)}" for start, end in order.windows)
    cells = _place_cells(scenario, order)
    for field, amounts in (("demand", order.demand), ("pickup", order.pickup)):
        for at, unit in enumerate(scenario.dimensions):
            column = Column(header=f"{field} ({unit})", field=field, unit=unit)
            cells[column] = amounts[at] if at < len(amounts) else None
    cells[Column(header="window", field="window", unit="minutes")] = "; ".join(windows)
    own: dict[str, Value] = {
        "service_min": order.service_min,
        "priority": order.priority,
        "address": order.address,
        "notes": order.notes,
        "skills": "; ".join(order.skills),
        "allowed_vehicles": "; ".join(order.allowed_vehicles),
        "max_vehicle_capacity": order.max_vehicle_capacity,
        "region": order.region,
        "release": clock(scenario, order.release or None),
        "visits": order.visits,
        "pinned_windows": "; ".join(map(str, order.pinned_windows)),
        "date": order.date.isoformat() if order.date else "",
    }
    return cells | {Column(header=name, field=name): value for name, value in own.items()}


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


def _place_cells(scenario: Scenario, place: Place) -> dict[Column, Value]:
    is_planar = any(first.x is not None for first in (*scenario.orders[:1], *scenario.depots[:1]))
    names = ("id", "name", *(("x", "y") if is_planar else ("lat", "lon")))
    return {Column(header=name, field=name): getattr(place, name) for name in names}
