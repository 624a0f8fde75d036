"""A vehicle has every skill that its orders need."""

from collections.abc import Iterator

from ...model import Violation
from ...model.units import Units
from ..itinerary import Itinerary


def check(route: Itinerary, units: Units) -> Iterator[Violation]:
    kind = route.kind
    for order in route.orders:
        if order.skills and (lacking := [s for s in order.skills if s not in kind.skills]):
            yield Violation(
                rule="skills",
                detail=f"{order.id} needs {', '.join(lacking)}, which {kind.id} lacks",
                remedy="Give a vehicle type that skill.",
                order=order.id,
            )
