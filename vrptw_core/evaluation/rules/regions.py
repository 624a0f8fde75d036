"""A trip does not mix regions."""

from collections.abc import Iterator

from ...model import Violation
from ...model.units import Units
from ..itinerary import Itinerary


def check(route: Itinerary, units: Units) -> Iterator[Violation]:
    for trip in route.trips:
        if len(regions := sorted({task.order.region for task in trip} - {""})) > 1:
            yield Violation(
                rule="region",
                detail=f"one trip mixes the regions {' and '.join(regions)}",
                remedy="Merge the regions, or serve them on separate trips.",
            )
