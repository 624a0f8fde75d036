"""Which places a road profile cannot reach, and why."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from ...model import Scenario, VehicleType
from ..services import ServiceError
from .snapping import WALK_KM
from .source import RoadTable

# OSRM moves a point to the nearest road without saying so, however far that is.
FARTHEST_FROM_ROAD_KM = 2.0


def check_bases(scenario: Scenario, off_road_km: NDArray[np.float64]) -> None:
    """A depot, start or end that is far from every road is a mistake that spoils the whole plan."""
    bases = {depot.id: f"Depot '{depot.id}'" for depot in scenario.depots}
    for kind in scenario.vehicle_types:
        for word, site in (("start", kind.start_place), ("end", kind.end_place)):
            if site:
                bases[site.id] = f"The {word} of vehicle type '{kind.id}'"
    for place, km in zip(scenario.places, off_road_km.tolist(), strict=True):
        if place.id in bases and km > FARTHEST_FROM_ROAD_KM:
            raise ServiceError(f"{bases[place.id]} {_off_road(km)}. Move it, or use another map.")


def out_of_reach(
    scenario: Scenario,
    kinds: Sequence[VehicleType],
    table: RoadTable,
    least_off_road_km: NDArray[np.float64],
) -> Iterator[tuple[str, str]]:
    """Ids, each with the rest of a sentence. `kinds` are the types that drive on this table.

    `least_off_road_km` is how near to each place any vehicle gets.
    """
    rows = {place.id: row for row, place in enumerate(scenario.places)}
    depots = list(range(len(scenario.depots)))
    starts = [rows[kind.start_place.id] for kind in kinds if kind.start_place]
    ends = [rows[kind.end_place.id] for kind in kinds if kind.end_place]
    sites = (site for kind in scenario.vehicle_types for site in (kind.start_place, kind.end_place))
    homes = {rows[site.id] for site in sites if site}
    work = [row for row in rows.values() if row not in homes]
    orders = work[len(depots) :]
    must_return = all(kind.returns or kind.end for kind in kinds)
    for name, row in rows.items():
        off_road = table.off_road_km[row]
        if least_off_road_km[row] > FARTHEST_FROM_ROAD_KM:
            yield name, _off_road(least_off_road_km[row])
        elif off_road > FARTHEST_FROM_ROAD_KM:
            yield name, _closed(off_road)
        elif row in starts or row in ends:
            if np.isinf(table.km[row, work] if row in starts else table.km[work, row]).all():
                yield name, "is cut off from every depot and order, so its vehicles cannot be used"
        elif row in depots and orders and np.isinf(table.km[row, orders]).all():
            yield name, "has no road to any order; check that it lies on a public road"
        elif row in depots or row in homes:
            continue  # a fleet can get to its own base, whatever the signs on the last stretch say
        elif off_road > least_off_road_km[row] + WALK_KM:
            yield name, _closed(off_road)
        elif np.isinf(table.km[[*depots, *starts], row]).all():
            yield name, "cannot be reached by road from a depot"
        elif must_return and np.isinf(table.km[row, [*depots, *ends]]).all():
            yield name, "has no road back to a depot"


def _off_road(km: float) -> str:
    return f"is {km:,.1f} km from the nearest road on the map"


def _closed(km: float) -> str:
    return f"is {km:,.1f} km from the nearest road that the vehicles may use"
