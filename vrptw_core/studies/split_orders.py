"""Rescales the parts of split orders for a case in which the orders have other quantities."""

import math
from collections import defaultdict
from collections.abc import Sequence

from ..model import Order, Route, Scenario, Visit
from ..model.orders import amount


def is_whole(order: Order) -> bool:
    return all(quantity == round(quantity) for quantity in (*order.demand, *order.pickup))


def with_parts_rescaled(
    routes: Sequence[Route], made_for: Scenario, case: Scenario
) -> tuple[Route, ...]:
    """Each part keeps its share of its order. One that is rounded to nothing is dropped."""
    if not any(visit.is_part for route in routes for visit in route.visits):
        return tuple(routes)
    old = {order.id: order for order in made_for.orders}
    new = {order.id: order for order in case.orders}
    allocated: dict[tuple[object, ...], float] = defaultdict(float)

    def share(visit: Visit, side: str, dimension: int) -> float:
        """Rounding the running total, not each part, makes the parts add up."""
        before, after = old[visit.order], new[visit.order]
        was, now = (amount(getattr(order, side), dimension) for order in (before, after))
        key = (visit.order, visit.window, visit.kind, side, dimension)
        first = allocated[key]
        allocated[key] += getattr(visit, side)[dimension]
        low, high = (total * now / (was or 1) for total in (first, allocated[key]))
        return math.floor(high + 0.5) - math.floor(low + 0.5) if is_whole(after) else high - low

    def rescaled(visit: Visit) -> Visit | None:
        if not visit.is_part or visit.order not in new or old[visit.order] == new[visit.order]:
            return visit
        sides = {
            side: [share(visit, side, dimension) for dimension in range(len(amounts))]
            for side, amounts in (("demand", visit.demand), ("pickup", visit.pickup))
            if amounts
        }
        return visit.replace(**sides) if any(map(any, sides.values())) else None

    def rebuilt(route: Route) -> Route:
        trips = ([part for part in map(rescaled, trip) if part] for trip in route.trips)
        return route.replace(trips=[trip for trip in trips if trip])

    return tuple(map(rebuilt, routes))
