"""The ways in which a what-if question changes a scenario."""

import math
from collections import Counter
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from functools import partial

from ..files.exports.calls import vehicle_name
from ..model import Depot, InputError, Matrix, Order, Place, Plan, Scenario
from ..model.orders import Window, Windows
from .split_orders import is_whole, with_parts_rescaled


@dataclass(frozen=True)
class Variable:
    label: str
    scaled: Callable[[Scenario, float], Scenario]


def _each_order(scenario: Scenario, changes: Callable[[Order], dict[str, object]]) -> Scenario:
    return scenario.replace(orders=[order.replace(**changes(order)) for order in scenario.orders])


def _rate(name: str, scenario: Scenario, factor: float) -> Scenario:
    types = [
        kind.replace(costs=kind.costs.replace(**{name: getattr(kind.costs, name) * factor}))
        for kind in scenario.vehicle_types
    ]
    return scenario.replace(vehicle_types=types)


def with_capacity_scaled(scenario: Scenario, factor: float) -> Scenario:
    """Only the capacities change.

    Access limits and unloading times scale along with them, so vehicles can still enter the same
    places and unload in the same time.
    """
    types = [
        kind.replace(
            capacity=[amount and amount * factor for amount in kind.capacity],
            compartments=[size * factor for size in kind.compartments],
        )
        for kind in scenario.vehicle_types
    ]
    depots = [
        d.replace(unload_rate=d.unload_rate and d.unload_rate * factor) for d in scenario.depots
    ]
    return _each_order(
        scenario.replace(vehicle_types=types, depots=depots),
        lambda o: {
            "max_vehicle_capacity": o.max_vehicle_capacity and o.max_vehicle_capacity * factor
        },
    )


def _quantities(order: Order, factor: float) -> dict[str, object]:
    """An order that is split in whole units keeps whole quantities, of at least one."""
    stays_whole = order.splittable and is_whole(order)

    def scaled(quantity: float) -> float:
        if stays_whole and quantity:
            return max(math.floor(quantity * factor + 0.5), 1)
        return quantity * factor

    return {name: list(map(scaled, getattr(order, name))) for name in ("demand", "pickup")}


def _demand(scenario: Scenario, factor: float) -> Scenario:
    case = _each_order(scenario, lambda order: _quantities(order, factor))
    frozen = with_parts_rescaled([lock.route for lock in scenario.locks], scenario, case)
    pairs = zip(scenario.locks, frozen, strict=True)
    return case.replace(locks=[lock.replace(frozen=route.trips) for lock, route in pairs])


def _service(scenario: Scenario, factor: float) -> Scenario:
    def scaled(order: Order) -> dict[str, object]:
        origin = order.origin
        return {
            "service_min": order.service_min * factor,
            "origin": origin and origin.replace(service_min=origin.service_min * factor),
        }

    return _each_order(scenario, scaled)


def _resize_windows(
    windows: Windows, width: Callable[[float], float], *, in_order: bool = False
) -> list[Window]:
    """Each window keeps its midpoint. A window with no end is unchanged."""
    resized: list[Window] = []
    for start, end in reversed(windows):
        if end is not None:
            added = (width(end - start) - (end - start)) / 2
            start, end = max(start - added, 0), max(end + added, start - added)
        if resized and in_order:
            start = min(start, resized[-1][0])
        resized.append((start, end))
    return resized[::-1]


def _with_windows_resized(scenario: Scenario, width: Callable[[float], float]) -> Scenario:
    def changes(order: Order) -> dict[str, object]:
        origin = order.origin
        return {
            "windows": _resize_windows(order.windows, width, in_order=order.visits > 1),
            "origin": origin and origin.replace(windows=_resize_windows(origin.windows, width)),
        }

    if default := scenario.settings.default_window:
        settings = scenario.settings.replace(default_window=_resize_windows((default,), width)[0])
        scenario = scenario.replace(settings=settings)
    return _each_order(scenario, lambda order: {} if order.is_closed else changes(order))


def with_windows_widened(scenario: Scenario, ids: Collection[str], minutes: float) -> Scenario:
    """Adds half of `minutes` at each end of the windows of these orders and their origins."""

    def wider(windows: Windows) -> list[Window]:
        half = minutes / 2
        return [
            (max(start - half, 0), None if end is None else end + half) for start, end in windows
        ]

    def widened(order: Order) -> Order:
        origin = order.origin and order.origin.replace(windows=wider(order.origin.windows))
        return order.replace(windows=wider(scenario.windows_of(order)), origin=origin)

    orders = [widened(o) if o.id in ids and not o.is_closed else o for o in scenario.orders]
    return scenario.replace(orders=orders)


def without_orders(scenario: Scenario, ids: Collection[str]) -> Scenario:
    return scenario.replace(
        **scenario.about_orders([o for o in scenario.orders if o.id not in ids])
    )


def _vehicles(scenario: Scenario, factor: float) -> Scenario:
    """Named drivers who each have a type of their own are scaled as one group."""
    counts = {k.id: math.floor(k.count * factor + 0.5) for k in scenario.vehicle_types if k.count}
    if drivers := [k.id for k in scenario.vehicle_types if k.count == 1 and k.names]:
        each, extra = divmod(math.floor(len(drivers) * factor + 0.5), len(drivers))
        counts |= {driver: each + (index < extra) for index, driver in enumerate(drivers)}
    return with_counts(scenario, counts)


_RATES = {
    "cost_per_km": "per_km",
    "cost_per_stop": "per_stop",
    "cost_per_trip": "per_trip",
    "cost_per_wait": "per_waiting_hour",
}
VARIABLES = {
    "cost_per_km": Variable("Cost per km", partial(_rate, _RATES["cost_per_km"])),
    "cost_per_stop": Variable("Cost per stop", partial(_rate, _RATES["cost_per_stop"])),
    "cost_per_trip": Variable("Cost per trip", partial(_rate, _RATES["cost_per_trip"])),
    "cost_per_wait": Variable("Cost per hour of waiting", partial(_rate, _RATES["cost_per_wait"])),
    "capacity": Variable("Capacity", with_capacity_scaled),
    "demand": Variable("Demand", _demand),
    "window_width": Variable(
        "Time window width", lambda s, f: _with_windows_resized(s, lambda width: width * f)
    ),
    "service_time": Variable("Service time", _service),
    "speed": Variable(
        "Speed",
        lambda s, f: s.replace(travel=s.travel.replace(time_factor=s.travel.time_factor / f)),
    ),
    "vehicles": Variable("Vehicles", _vehicles),
}


def applicable(scenario: Scenario) -> list[str]:
    """The variables that have something to scale in this scenario."""
    orders, kinds = scenario.orders, scenario.vehicle_types
    is_used = {name: any(getattr(k.costs, rate) for k in kinds) for name, rate in _RATES.items()}
    is_used["capacity"] = any(any(kind.capacity) or kind.compartments for kind in kinds)
    is_used["demand"] = any(order.demand or order.pickup for order in orders)
    origins = [order.origin for order in orders if order.origin]
    is_used["window_width"] = any(map(scenario.windows_of, orders)) or any(
        origin.windows for origin in origins
    )
    is_used["service_time"] = any(order.service_min for order in orders) or any(
        origin.service_min for origin in origins
    )
    return [name for name in VARIABLES if is_used.get(name, True)]


def with_minimum_window_hours(scenario: Scenario, hours: float) -> Scenario:
    return _with_windows_resized(scenario, lambda width: max(width, 60 * hours))


def with_visits_merged(scenario: Scenario) -> Scenario:
    """Replaces repeat visits with one visit, in any of the windows, for the total quantity."""
    return _each_order(
        scenario,
        lambda o: (
            {"visits": 1, "pinned_windows": (), **_quantities(o, o.visits)} if o.visits > 1 else {}
        ),
    )


def with_counts(scenario: Scenario, counts: Mapping[str, int | None]) -> Scenario:
    types = [kind.replace(count=counts.get(kind.id, kind.count)) for kind in scenario.vehicle_types]
    return scenario.replace(vehicle_types=types)


def with_counts_as_used(plan: Plan) -> Scenario:
    """Unlimited types get the number that the plan uses, so that there is something to scale."""
    used = Counter(route.vehicle_type for route in plan.routes)
    unlimited = (kind.id for kind in plan.scenario.vehicle_types if kind.count is None)
    return with_counts(plan.scenario, {name: used[name] for name in unlimited})


def with_depot_closed(scenario: Scenario, depot: str) -> Scenario:
    """The depot's vehicles may then use any other depot, and their locks are released."""
    if len(scenario.depots) == 1:
        raise InputError("The only depot cannot be closed; move it, or add another first.")
    moved = {kind.id for kind in scenario.vehicle_types if kind.depot == depot}
    locks = [
        lock
        for lock in scenario.locks
        if lock.depot != depot and lock.vehicle.rpartition("-")[0] not in moved
    ]
    released = [
        f"The lock on {vehicle_name(scenario, lock.vehicle)} was released."
        for lock in scenario.locks
        if lock not in locks
    ]
    return scenario.replace(
        depots=[other for other in scenario.depots if other.id != depot],
        vehicle_types=[
            k.replace(depot=None) if k.id in moved else k for k in scenario.vehicle_types
        ],
        locks=locks,
        notices=(*scenario.notices, *released),
    )


def with_depot_added(scenario: Scenario, depot: Depot) -> Scenario:
    """Every vehicle may then use any depot, unless it is locked."""
    locks = []
    for lock in scenario.locks:
        kind = scenario.type_of(lock.vehicle)
        home = scenario.homes_of(kind)[0].id if kind and lock.frozen else None
        locks.append(lock.replace(depot=lock.depot or home))
    return scenario.replace(
        depots=(*scenario.depots, depot),
        vehicle_types=[kind.replace(depot=None) for kind in scenario.vehicle_types],
        locks=locks,
    )


def with_depot_at(scenario: Scenario, depot: str, site: Place) -> Scenario:
    """With a travel matrix, the site must be one of its places."""
    travel = scenario.travel
    if depot not in (known.id for known in scenario.depots):
        raise InputError(f"There is no depot '{depot}' to move.")
    if matrix := travel.matrix:
        if site.id not in matrix.ids:
            raise InputError(
                f"Travel comes from a matrix, which does not include '{site.label}'; "
                "give the id of one of its places."
            )
        ids = list(dict.fromkeys([*matrix.ids, depot]))
        rows = [matrix.ids.index(site.id if name == depot else name) for name in ids]
        km, minutes = ([[t[a][b] for b in rows] for a in rows] for t in (matrix.km, matrix.minutes))
        travel = travel.replace(matrix=Matrix.checked(ids=ids, km=km, minutes=minutes))
    where = site.model_dump(exclude={"id", "name"})
    depots = [d.replace(**where) if d.id == depot else d for d in scenario.depots]
    return scenario.replace(depots=depots, travel=travel)
