"""Which orders of several days belong to one customer."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from ...model import Order, Place, Scenario

Customer = list[tuple[int, Order]]
"""Its orders, each with its day."""


def key_of(order: Order) -> tuple[object, ...]:
    """Ids change from day to day, so a customer is known by name and place."""
    return " ".join(order.name.casefold().split()), order.spot


def customers_of(scenarios: Sequence[Scenario]) -> list[Customer]:
    """On a single day, each order stands alone."""
    found = defaultdict(list)
    for day, scenario in enumerate(scenarios):
        for order in scenario.orders:
            found[key_of(order) if len(scenarios) > 1 else order.id].append((day, order))
    return list(found.values())


def ids_on(customers: Collection[Customer], day: int) -> set[str]:
    return {order.id for customer in customers for at, order in customer if at == day}


def place_of(customer: Customer) -> dict[str, object]:
    return customer[0][1].model_dump(include=set(Place.model_fields))
