"""Adapts routes that were made for other inputs to the current scenario."""

from collections.abc import Iterable

from ..model import Route, Scenario, Visit


def carried_over(old: Scenario, new: Scenario, routes: Iterable[Route]) -> list[Route]:
    """Keeps routes with their drivers when vehicle types are renamed or reordered."""
    pairs = ((route, new.counterpart(old, route.vehicle)) for route in routes)
    return list({name: route.replace(vehicle=name) for route, name in pairs if name}.values())


def applicable_routes(scenario: Scenario, routes: Iterable[Route]) -> list[Route]:
    """The routes without the vehicles, orders and time windows that the scenario no longer has."""
    orders = {order.id: order for order in scenario.orders}

    def applies(visit: Visit) -> bool:
        order = orders.get(visit.order)
        return (
            order is not None
            and (visit.kind == "order" or order.origin is not None)
            and (visit.window or 0) <= len(order.windows)
            and (order.visits == 1 or visit.window is not None)
            and max(len(visit.demand or ()), len(visit.pickup or ())) <= len(scenario.dimensions)
        )

    kept = []
    for route in routes:
        kind = scenario.type_of(route.vehicle)
        if (
            kind
            and scenario.has_vehicle(route.vehicle)
            and route.vehicle not in scenario.unavailable
        ):
            homes = [home.id for home in scenario.homes_of(kind)]
            trips = ([visit for visit in trip if applies(visit)] for trip in route.trips)
            depot = route.depot if route.depot in homes else homes[0]
            kept.append(route.replace(trips=list(filter(None, trips)), depot=depot))
    return kept
