"""Changes to a finished plan and its locks. The evaluator then judges the result."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..evaluation.plan_rules import keeps_lock
from ..model import Lock, Plan, Route, Scenario, Visit


def move_stop(
    routes: Sequence[Route],
    visit: Visit,
    *,
    to: Route | None,
    position: int = 0,
    own_trip: bool = False,
) -> list[Route]:
    """Takes a visit from wherever it is and puts it after `position` other stops of a vehicle.

    `to` names the vehicle and depot, and may be one with no route yet; None leaves it unserved.
    """
    kept = {route.vehicle: _without(route, visit) for route in routes}
    if to is not None:
        target = kept.get(to.vehicle, to.replace(trips=()))
        trips = [list(trip) for trip in target.trips] or [[]]
        at = 0
        while position > len(trips[at]) and at + 1 < len(trips):
            position, at = position - len(trips[at]), at + 1
        before, after = trips[at][:position], trips[at][position:]
        trips[at : at + 1] = [before, [visit], after] if own_trip else [[*before, visit, *after]]
        kept[to.vehicle] = target.replace(trips=[trip for trip in trips if trip])
    return [route for route in kept.values() if route.trips]


def missing_visits(plan: Plan) -> list[Visit]:
    """For a repeat visit, the windows that its pattern still lacks."""
    orders = {order.id: order for order in plan.scenario.orders}
    made = {visit for route in plan.sequences for visit in route.visits}
    missing = []
    for order in (orders[unserved.id] for unserved in plan.unserved):
        patterns = order.patterns if order.visits > 1 else [(None,)]
        options = (
            [Visit(order=order.id, window=window) for window in pattern] for pattern in patterns
        )
        lacking = [[visit for visit in option if visit not in made] for option in options]
        missing += sorted(lacking, key=len)[0]
    return missing


def _without(route: Route, visit: Visit) -> Route:
    if visit not in route.visits:
        return route
    trips = ([other for other in trip if other != visit] for trip in route.trips)
    return route.replace(trips=[trip for trip in trips if trip])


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
    """Fixes a route's first stops, or (None) the whole of it with nothing to be added."""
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


def take_out(scenario: Scenario, vehicle: str) -> Scenario:
    """A vehicle that is out has its route frozen empty."""
    return scenario.replace(
        locks=(*release(scenario, vehicle).locks, Lock(vehicle=vehicle, closed=True))
    )


def release(scenario: Scenario, vehicle: str) -> Scenario:
    return scenario.replace(locks=[lock for lock in scenario.locks if lock.vehicle != vehicle])


def locks_broken_by(scenario: Scenario, routes: Sequence[Route]) -> list[Lock]:
    route_of = {route.vehicle: route for route in routes}
    served = {(route.vehicle, visit.order) for route in routes for visit in route.visits}
    return [
        lock
        for lock in scenario.locks
        if not keeps_lock(lock, route_of.get(lock.vehicle))
        or any(order in lock.held and vehicle != lock.vehicle for vehicle, order in served)
    ]


@dataclass(frozen=True, kw_only=True)
class Change:
    """One order's vehicle and first start, in two plans. None is "not in that plan's routes"."""

    order: str
    before: tuple[str, float] | None
    after: tuple[str, float] | None


def changes(before: Plan, after: Plan, *, minutes: float = 5) -> list[Change]:
    """Orders that changed vehicle, or whose time moved by more than `minutes`; the former first."""
    old, new = _assignments(before), _assignments(after)
    moved, shifted = [], []
    for order in {**new, **old}:
        was, now = old.get(order), new.get(order)
        if not (was and now) or was[0] != now[0]:
            moved.append(Change(order=order, before=was, after=now))
        elif abs(was[1] - now[1]) > minutes:
            shifted.append(Change(order=order, before=was, after=now))
    return moved + shifted


def _assignments(plan: Plan) -> dict[str, tuple[str, float]]:
    stops = [(s.start, s.id, r.vehicle) for r in plan.routes for s in r.stops if s.kind == "order"]
    return {order: (vehicle, start) for start, order, vehicle in sorted(stops, reverse=True)}
