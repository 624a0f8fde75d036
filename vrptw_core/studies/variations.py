"""The ways in which a what-if question changes a scenario."""

import math
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial

from ..model import InputError, Order, Plan, Scenario

Window = tuple[float, float | None]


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


def _capacity(scenario: Scenario, factor: float) -> Scenario:
    """Only what vehicles hold changes: they enter the same places, and turn round as fast."""
    types = [
        kind.replace(capacity=[amount and amount * factor for amount in kind.capacity])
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
    return {name: [q * factor for q in getattr(order, name)] for name in ("demand", "pickup")}


def _resized(scenario: Scenario, width: Callable[[float], float]) -> Scenario:
    """Each window keeps its middle. One with no end stays as it is."""

    def windows(order: Order) -> dict[str, object]:
        resized: list[Window] = []
        for start, end in reversed(order.windows):
            if end is not None:
                added = (width(end - start) - (end - start)) / 2
                start, end = max(start - added, 0), max(end + added, start - added)
            if resized and order.visits > 1:  # repeat visits keep their order in time
                start = min(start, resized[-1][0])
            resized.append((start, end))
        return {"windows": resized[::-1]}

    return _each_order(scenario, windows)


def _vehicles(scenario: Scenario, factor: float) -> Scenario:
    counts = {k.id: math.floor(k.count * factor + 0.5) for k in scenario.vehicle_types if k.count}
    return with_counts(scenario, counts)


_RATES = {
    "cost_per_km": "per_km",
    "cost_per_stop": "per_stop",
    "cost_per_trip": "per_trip",
    "cost_per_wait": "per_waiting_hour",
}
VARIABLES = {
    "cost_per_km": Variable("Cost a km", partial(_rate, _RATES["cost_per_km"])),
    "cost_per_stop": Variable("Cost a stop", partial(_rate, _RATES["cost_per_stop"])),
    "cost_per_trip": Variable("Cost a trip", partial(_rate, _RATES["cost_per_trip"])),
    "cost_per_wait": Variable("Cost of waiting", partial(_rate, _RATES["cost_per_wait"])),
    "capacity": Variable("Capacity", _capacity),
    "demand": Variable("Demand", lambda s, f: _each_order(s, lambda o: _quantities(o, f))),
    "window_width": Variable("Window width", lambda s, f: _resized(s, lambda width: width * f)),
    "service_time": Variable(
        "Service time", lambda s, f: _each_order(s, lambda o: {"service_min": o.service_min * f})
    ),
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
    is_used["capacity"] = any(any(kind.capacity) for kind in kinds)
    is_used["demand"] = any(order.demand or order.pickup for order in orders)
    is_used["window_width"] = any(order.windows for order in orders)
    is_used["service_time"] = any(order.service_min for order in orders)
    return [name for name in VARIABLES if is_used.get(name, True)]


def with_windows_of(scenario: Scenario, hours: float) -> Scenario:
    return _resized(scenario, lambda width: max(width, 60 * hours))


def with_visits_merged(scenario: Scenario) -> Scenario:
    """One visit, in any of the order's windows, takes the quantity of them all."""
    return _each_order(
        scenario,
        lambda o: (
            {"visits": 1, "pinned_windows": (), **_quantities(o, o.visits)} if o.visits > 1 else {}
        ),
    )


def with_counts(scenario: Scenario, counts: Mapping[str, int | None]) -> Scenario:
    types = [kind.replace(count=counts.get(kind.id, kind.count)) for kind in scenario.vehicle_types]
    return scenario.replace(vehicle_types=types)


def with_the_fleet_counted(plan: Plan) -> Scenario:
    """Unlimited types get the number that the plan uses, so that there is something to scale."""
    used = Counter(route.vehicle_type for route in plan.routes)
    unlimited = (kind.id for kind in plan.scenario.vehicle_types if kind.count is None)
    return with_counts(plan.scenario, {name: used[name] for name in unlimited})


def with_depot_closed(scenario: Scenario, depot: str) -> Scenario:
    """Its vehicles may then use any other depot, and their locks are released."""
    if len(scenario.depots) == 1:
        raise InputError("The only depot cannot be closed; move it, or add another first.")
    moved = {kind.id for kind in scenario.vehicle_types if kind.depot == depot}
    locks = [
        lock
        for lock in scenario.locks
        if lock.depot != depot and lock.vehicle.rpartition("-")[0] not in moved
    ]
    released = [f"The lock on {k.vehicle} was released." for k in scenario.locks if k not in locks]
    return scenario.replace(
        depots=[other for other in scenario.depots if other.id != depot],
        vehicle_types=[
            k.replace(depot=None) if k.id in moved else k for k in scenario.vehicle_types
        ],
        locks=locks,
        notices=(*scenario.notices, *released),
    )


def with_depot_moved(scenario: Scenario, depot: str, place: Mapping[str, float]) -> Scenario:
    if scenario.travel.matrix:
        raise InputError("Travel comes from a matrix, so a depot cannot be moved by coordinates.")
    return scenario.replace(
        depots=[d.replace(**place) if d.id == depot else d for d in scenario.depots]
    )
