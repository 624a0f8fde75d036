"""Drivers keep their vehicles from one plan to the next."""

from collections import Counter
from collections.abc import Sequence

from ..model import Route, Scenario, Visit
from ..model.fleet import free_vehicles


def named_vehicles(scenario: Scenario) -> set[str]:
    """The vehicles that a lock, an order or the progress names. All others are interchangeable."""
    asked_for = {name for order in scenario.orders for name in order.allowed_vehicles}
    if scenario.progress:
        asked_for.update(state.vehicle for state in scenario.progress.vehicles)
    if scenario.settings.cost_per_reassignment:
        preferred = set(map(scenario.preference_of, scenario.orders))
        asked_for.update(filter(None, map(scenario.vehicle_named, preferred)))
    return {*(lock.vehicle for lock in scenario.locks), *filter(scenario.has_vehicle, asked_for)}


def with_previous_vehicles(
    scenario: Scenario, routes: Sequence[Route], before: Sequence[Route]
) -> Sequence[Route]:
    """Among interchangeable vehicles, each route goes to the one that had most of its stops.

    A stop that no earlier route had counts for its order's preferred vehicle.
    """
    usual = {
        Visit(order=order.id): vehicle
        for order in scenario.orders
        if (vehicle := scenario.vehicle_named(scenario.preference_of(order)))
    }
    usual |= {visit: route.vehicle for route in before for visit in route.visits}
    if not usual:
        return routes
    named = named_vehicles(scenario)
    free = {name for name in set(usual.values()) - named if scenario.has_vehicle(name)}
    had = {visit: vehicle for visit, vehicle in usual.items() if vehicle in free}
    names = {at: route.vehicle for at, route in enumerate(routes) if route.vehicle in named}
    taken = set(named)
    shared = Counter(
        (at, had[v]) for at, route in enumerate(routes) for v in route.visits if v in had
    )
    for (at, name), _ in shared.most_common():
        if (
            at not in names
            and name not in taken
            and scenario.type_of(name) is scenario.type_of(routes[at].vehicle)
        ):
            names[at] = name
            taken.add(name)
    spare = {kind.id: free_vehicles(kind, taken) for kind in scenario.vehicle_types}
    for at, route in enumerate(routes):
        if at not in names:
            names[at] = next(spare[route.vehicle.rpartition("-")[0]])
    renamed = [route.model_copy(update={"vehicle": names[at]}) for at, route in enumerate(routes)]
    return sorted(renamed, key=lambda route: scenario.fleet_order(route.vehicle))
