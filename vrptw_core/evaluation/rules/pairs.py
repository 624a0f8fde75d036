"""An order with an origin is collected there, and delivered later on the same trip."""

from collections.abc import Iterator

from ...model import Task, Violation
from ...model.units import Units
from ..itinerary import Itinerary
from ..schedule import TOLERANCE

_IN_ORDER = "Put its collection before its delivery, on the same trip."
_SAME = "Give both stops the same quantities."


def check(route: Itinerary, units: Units) -> Iterator[Violation]:
    for trip in route.trips:
        on_board: dict[str, Task] = {}
        uncollected: list[str] = []
        for task in trip:
            name = task.order.id
            if task.order.origin is None:
                continue
            if not task.is_collection:
                collection = on_board.pop(name, None)
                if collection is None:
                    uncollected.append(name)
                elif _differ(collection, task):
                    yield _broken(name, "is collected and delivered in different quantities", _SAME)
            elif name in uncollected:
                uncollected.remove(name)
                yield _broken(name, "is delivered before it is collected", _IN_ORDER)
            elif name in on_board:
                yield _broken(name, "is collected twice", "Remove the second collection.")
            else:
                on_board[name] = task
        for name in uncollected:
            yield _broken(name, "is delivered on a trip that does not collect it", _IN_ORDER)
        for name in on_board:
            yield undelivered(name)


def undelivered(order: str) -> Violation:
    return _broken(order, "is collected on a trip that does not deliver it", _IN_ORDER)


def _differ(collection: Task, delivery: Task) -> bool:
    amounts = zip(collection.demand, delivery.demand, strict=True)
    return any(abs(collected - delivered) > TOLERANCE for collected, delivered in amounts)


def _broken(order: str, what: str, remedy: str) -> Violation:
    return Violation(rule="pair", detail=f"{order} {what}", remedy=remedy, order=order)
