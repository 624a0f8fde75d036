"""Finds fields of a scenario that contradict each other, and says how to fix each."""

from collections import Counter
from collections.abc import Iterator

from .fleet import Depot, VehicleType
from .scenario_base import ScenarioBase

MAX_STOPS = 10_000


def contradictions(scenario: ScenarioBase) -> Iterator[str]:
    yield from _identity_problems(scenario)
    yield from _order_problems(scenario)
    yield from _fleet_problems(scenario)
    yield from _lock_problems(scenario)
    yield from _progress_problems(scenario)


def _identity_problems(scenario: ScenarioBase) -> Iterator[str]:
    for what, names in (
        ("orders and depots", [place.id for place in scenario.places]),
        ("vehicle types", [kind.id for kind in scenario.vehicle_types]),
        ("load dimensions", list(scenario.dimensions)),
        ("locked vehicles", [lock.vehicle for lock in scenario.locks]),
    ):
        for name, times in Counter(names).items():
            if times > 1:
                yield f"'{name}' appears {times} times among the {what}; give each its own name."
    stops = sum(order.visits * (2 if order.origin else 1) for order in scenario.orders)
    if stops > MAX_STOPS:
        yield f"One plan holds at most {MAX_STOPS:,} stops, and this has {stops:,}; split it."


def _order_problems(scenario: ScenarioBase) -> Iterator[str]:
    type_ids = {kind.id for kind in scenario.vehicle_types}
    for order in scenario.orders:
        if max(len(order.demand), len(order.pickup)) > len(scenario.dimensions):
            yield f"Order '{order.id}' has more quantities than there are load dimensions."
        for name in order.allowed_vehicles:
            if name not in type_ids and not scenario.has_vehicle(name):
                yield (
                    f"Order '{order.id}' allows vehicle '{name}', which is not in the fleet; "
                    "add the vehicle or change the order."
                )
        wanted = order.preferred_vehicle
        if wanted and wanted not in type_ids and not scenario.vehicle_named(wanted):
            yield (
                f"Order '{order.id}' prefers vehicle '{wanted}', which is not in the fleet; "
                "add the vehicle or change the order."
            )


def _fleet_problems(scenario: ScenarioBase) -> Iterator[str]:
    if scenario.settings.objective == "cost" and not scenario.has_cost_rates:
        yield "The objective is cost, but no vehicle has a cost rate; set one, or use distance."
    for kind in scenario.vehicle_types:
        name = f"Vehicle type '{kind.id}'"
        homes = scenario.homes_of(kind)
        if len(kind.capacity) > len(scenario.dimensions):
            yield f"{name} has more capacities than there are load dimensions."
        if kind.depot is not None and not homes:
            yield f"{name} is based at '{kind.depot}', which is not a depot."
        if homes and not kind.start and not any(_shift_meets(kind, home) for home in homes):
            yield f"{name} has a shift during which its depot is never open; change one of them."
        unloads = any(home.unload_rate for home in homes) and kind.max_trips != 1
        if unloads and kind.holds() == float("inf"):
            yield f"{name} needs a capacity, since its turnaround depends on an unloading rate."


def _lock_problems(scenario: ScenarioBase) -> Iterator[str]:
    orders = {order.id: order for order in scenario.orders} if scenario.locks else {}
    holder: dict[str, str] = {}
    for lock in scenario.locks:
        name = f"The lock on '{lock.vehicle}'"
        kind = scenario.type_of(lock.vehicle)
        if kind is None or not scenario.has_vehicle(lock.vehicle):
            yield f"{name} names a vehicle that is not in the fleet."
            continue
        homes = [home.id for home in scenario.homes_of(kind)]
        if lock.depot not in (None, *homes):
            yield f"{name} names depot '{lock.depot}', which that vehicle cannot use."
        if lock.frozen and lock.depot is None and len(homes) > 1:
            yield f"{name} fixes stops, so it must say which depot the vehicle uses."
        frozen = [visit.order for visit in lock.route.visits]
        for order_id in (*lock.held, *frozen):
            if order_id not in orders:
                yield f"{name} names order '{order_id}', which does not exist."
            elif (allowed := orders[order_id].allowed_vehicles) and not (
                {kind.id, lock.vehicle} & set(allowed)
            ):
                yield f"{name} includes order '{order_id}', which does not allow that vehicle."
        for order_id in lock.held:
            if holder.setdefault(order_id, lock.vehicle) != lock.vehicle:
                yield (
                    f"{name} includes order '{order_id}', and so does the lock on "
                    f"'{holder[order_id]}'; remove one of them."
                )


def _progress_problems(scenario: ScenarioBase) -> Iterator[str]:
    places = {place.id for place in scenario.places} if scenario.progress else set()
    for state in scenario.progress.vehicles if scenario.progress else ():
        name = scenario.name_of(state.vehicle)
        if not scenario.has_vehicle(state.vehicle):
            yield f"{name} is already working on this day, so it must stay in the fleet."
        if state.depot not in places:
            yield f"{name} works from '{state.depot}' on this day, so that depot must stay."
        for stop in state.stops:
            if stop.place and stop.place not in places:
                yield (
                    f"{name} has been to '{stop.id}', or is on the way there, so it cannot be "
                    "removed. Cancel the order, or mark it as failed."
                )


def _shift_meets(kind: VehicleType, depot: Depot) -> bool:
    ends = [end for end in (kind.shift_end, depot.closes) if end is not None]
    return not ends or max(kind.shift_start, depot.opens) <= min(ends)
