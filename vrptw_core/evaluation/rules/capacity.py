"""The load fits the vehicle at every point, in every dimension."""

from collections.abc import Iterator

from ...model import Violation
from ...model.units import Units
from ..itinerary import Itinerary
from ..schedule import TOLERANCE


def check(route: Itinerary, units: Units) -> Iterator[Violation]:
    kind = route.kind
    for peaks in route.peaks:
        for dimension, (peak, capacity) in enumerate(zip(peaks, kind.capacity, strict=False)):
            if capacity is not None and peak > capacity + TOLERANCE:
                load = units.load_up(peak, dimension)
                holds = f"holds {units.load(capacity, dimension)}"
                if capacity == 0:
                    holds = f"cannot carry {units.scenario.dimensions[dimension]}"
                yield Violation(
                    rule="capacity",
                    detail=f"the load is {load}; {kind.id} {holds}",
                    remedy=f"Use a vehicle that holds {load}.",
                )
