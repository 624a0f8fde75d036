"""On a trip each compartment holds one load dimension, and together they hold its peak load."""

from collections.abc import Iterator

from ...model import Violation
from ...model.units import Units, number
from ..itinerary import Itinerary
from ..schedule import TOLERANCE


def check(route: Itinerary, units: Units) -> Iterator[Violation]:
    names = units.scenario.dimensions
    for tanks, peaks in zip(route.tanks, route.peaks, strict=False):
        left_over = [
            peak - sum(tank.amount for tank in tanks if tank.dimension == name)
            for name, peak in zip(names, peaks, strict=True)
        ]
        lacking = [units.load_up(left, d) for d, left in enumerate(left_over) if left > TOLERANCE]
        if lacking:
            load = " and ".join(units.load_up(peak, d) for d, peak in enumerate(peaks) if peak)
            sizes = ", ".join(number(tank.size) for tank in tanks)
            yield Violation(
                rule="compartments",
                detail=f"the load is {load}; the compartments of {route.kind.id} ({sizes}) "
                "cannot hold it, because each takes only one product",
                remedy=f"Add a compartment for {' and one for '.join(lacking)}.",
            )
