"""Orders whose pick-up place is the depot are ordinary deliveries."""

from collections.abc import Sequence

from ..model import Depot, Order, Origin, Scenario
from ..model.notices import quoted

ONE_ORIGIN = "Every order is collected at the same place"


def common_origin(orders: Sequence[Order]) -> Origin | None:
    """The pick-up place that all orders share, if there are at least two orders."""
    places = {o.origin and (o.origin.spot, o.origin.address) for o in orders}
    return orders[0].origin if len(orders) > 1 and len(places) == 1 else None


def loaded_at_the_depot(
    orders: Sequence[Order], depots: Sequence[Depot]
) -> tuple[list[Order], list[str]]:
    """Removes origins that are at the depot, and returns the orders and any notices.

    An origin is kept if it has its own times, or if there are several depots.
    """

    def is_redundant(order: Order) -> bool:
        origin, depot = order.origin, depots[0]
        if origin is None or origin.windows or origin.service_min or order.max_ride_min:
            return False
        if origin.lat is None and origin.x is None:
            return bool(origin.address) and origin.address.casefold() == depot.address.casefold()
        return origin.spot == depot.spot

    ids = dict.fromkeys(order.id for order in orders if len(depots) == 1 and is_redundant(order))
    notice = f"The pick-up place of {quoted(ids)} is the depot, so the goods are loaded there."
    changed = [order.replace(origin=None) if order.id in ids else order for order in orders]
    return changed, [notice] if ids else []


def with_common_origin_resolved(scenario: Scenario) -> Scenario:
    """Once a depot is known, checks whether it is the pick-up place that all orders share."""
    others = [notice for notice in scenario.notices if ONE_ORIGIN not in notice]
    if not scenario.depots or len(others) == len(scenario.notices):
        return scenario
    orders, notices = loaded_at_the_depot(scenario.orders, scenario.depots)
    return scenario.replace(orders=orders, notices=(*others, *notices))
