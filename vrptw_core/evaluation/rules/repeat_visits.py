"""A trip serves an order only once, even if the order has several visits or parts."""

from collections import Counter
from collections.abc import Iterator

from ...model import Violation
from ...model.units import Units
from ..itinerary import Itinerary


def check(route: Itinerary, units: Units) -> Iterator[Violation]:
    for trip in route.trips:
        deliveries = Counter(task.order.id for task in trip if not task.is_collection)
        for order, times in deliveries.items():
            if times > 1:
                yield Violation(
                    rule="repeat_visit",
                    detail=f"one trip visits {order} {times} times",
                    remedy="Make these visits on separate trips.",
                    order=order,
                )
