"""Changes to a scenario's locks and hand edits, and the differences between two plans."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..files.preferences import with_preferences
from ..model import HandEdits, InputError, Lock, Plan, Route, Scenario, VehicleType, Visit


def missing_visits(plan: Plan) -> list[Visit]:
    """The unserved deliveries. An order with repeat visits has one for each missing window."""
    orders = {order.id: order for order in plan.scenario.orders}
    made = {Visit(order=v.order, window=v.window) for r in plan.sequences for v in r.visits}
    missing = []
    for order in (orders[unserved.id] for unserved in plan.unserved):
        patterns = order.patterns if order.visits > 1 else [(None,)]
        options = (
            [Visit(order=order.id, window=window) for window in pattern] for pattern in patterns
        )
        lacking = [[visit for visit in option if visit not in made] for option in options]
        missing += sorted(lacking, key=len)[0]
    return missing


def hold(scenario: Scenario, vehicle: str, orders: Sequence[str]) -> Scenario:
    """From now on only this vehicle may serve these orders."""
    locks = {
        lock.vehicle: lock.replace(held=[order for order in lock.held if order not in orders])
        for lock in scenario.locks
    }
    lock = locks.get(vehicle, Lock(vehicle=vehicle))
    locks[vehicle] = lock.replace(held=(*lock.held, *orders))
    return scenario.replace(
        locks=[lock for lock in locks.values() if lock != Lock(vehicle=lock.vehicle)]
    )


def freeze(scenario: Scenario, route: Route, stops: int | None = None) -> Scenario:
    """Locks a route's first `stops`. With None, locks the whole route so that nothing is added."""
    left, trips = len(route.visits) if stops is None else stops, []
    for trip in route.trips:
        if left > 0:
            trips.append(trip[:left])
        left -= len(trip)
    held = next((lock.held for lock in scenario.locks if lock.vehicle == route.vehicle), ())
    lock = Lock(
        vehicle=route.vehicle,
        held=held,
        frozen=tuple(trips),
        closed=stops is None,
        depot=route.depot,
    )
    return scenario.replace(locks=(*release(scenario, route.vehicle).locks, lock))


def mark_unavailable(scenario: Scenario, vehicle: str) -> Scenario:
    """An unavailable vehicle is stored as a lock on an empty route."""
    return scenario.replace(
        locks=(*release(scenario, vehicle).locks, Lock(vehicle=vehicle, closed=True))
    )


def release(scenario: Scenario, vehicle: str) -> Scenario:
    return scenario.replace(locks=[lock for lock in scenario.locks if lock.vehicle != vehicle])


def with_vehicle_types(scenario: Scenario, kinds: Sequence[VehicleType]) -> Scenario:
    """Replaces the fleet. Each lock follows its driver, and is dropped if the driver is removed."""
    fleet = scenario.model_copy(update={"vehicle_types": tuple(kinds)})
    for state in scenario.progress.vehicles if scenario.progress else ():
        if fleet.counterpart(scenario, state.vehicle) != state.vehicle:
            raise InputError(
                f"{scenario.name_of(state.vehicle)} has already started work on this day, so their "
                "vehicle type and their position in its list of drivers cannot be changed."
            )
    pairs = ((lock, fleet.counterpart(scenario, lock.vehicle)) for lock in scenario.locks)
    locks = [lock.replace(vehicle=name) for lock, name in pairs if name]
    return with_preferences(scenario, vehicle_types=kinds, locks=locks)


def placed_by_hand(scenario: Scenario, orders: Collection[str], *, is_served: bool) -> Scenario:
    """Records a hand edit, so that re-planning neither moves these orders nor puts them back."""
    others = forget_hand_edits(scenario, orders).hand_edits
    field = "placed" if is_served else "left_out"
    decided = others.replace(**{field: (*getattr(others, field), *orders)})
    return scenario.model_copy(update={"hand_edits": decided})


def forget_hand_edits(scenario: Scenario, orders: Collection[str]) -> Scenario:
    gone = set(orders)
    kept = {field: [name for name in ids if name not in gone] for field, ids in scenario.hand_edits}
    return scenario.model_copy(update={"hand_edits": HandEdits.checked(**kept)})


class Assignment(NamedTuple):
    vehicles: tuple[str, ...]
    """More than one if the order's parts or repeat visits are on different vehicles."""
    start: float
    """The start time of the first delivery."""


@dataclass(frozen=True, kw_only=True)
class Change:
    """One order in two plans. None means that the order is on no route in that plan."""

    order: str
    before: Assignment | None
    after: Assignment | None


def changes(before: Plan, after: Plan, *, minutes: float = 5) -> list[Change]:
    """The orders that changed vehicle, then those whose time moved by more than `minutes`."""
    old, new = _assignments(before), _assignments(after)
    moved, shifted = [], []
    for order in {**new, **old}:
        was, now = old.get(order), new.get(order)
        if not (was and now) or was.vehicles != now.vehicles:
            moved.append(Change(order=order, before=was, after=now))
        elif abs(was.start - now.start) > minutes:
            shifted.append(Change(order=order, before=was, after=now))
    return moved + shifted


def _assignments(plan: Plan) -> dict[str, Assignment]:
    stops = [(s.start, s.id, r.vehicle) for r in plan.routes for s in r.stops if s.kind == "order"]
    found: dict[str, Assignment] = {}
    for start, order, vehicle in sorted(stops):
        known = found.get(order, Assignment((), start))
        found[order] = known._replace(vehicles=tuple(sorted({*known.vehicles, vehicle})))
    return found
