"""Which orders of several days belong to one customer."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from ...model import Order, Place, Scenario

Customer = list[tuple[int, Order]]
"""A customer's orders, each with the index of its day."""


def customer_key(order: Order) -> tuple[object, ...]:
    """Order ids change from day to day, so a customer is identified by name and position."""
    return " ".join(order.name.casefold().split()), order.spot


def customers_of(scenarios: Sequence[Scenario]) -> list[Customer]:
    """Groups orders by customer. In a study of one day, each order is its own customer."""
    found = defaultdict(list)
    for day, scenario in enumerate(scenarios):
        for order in scenario.orders:
            found[customer_key(order) if len(scenarios) > 1 else order.id].append((day, order))
    return list(found.values())


def order_ids_on(customers: Collection[Customer], day: int) -> set[str]:
    return {order.id for customer in customers for its_day, order in customer if its_day == day}


def place_of(customer: Customer) -> dict[str, object]:
    return customer[0][1].model_dump(include=set(Place.model_fields))
