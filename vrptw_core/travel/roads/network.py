"""A scenario's road matrices, for each road profile of its fleet."""

from collections.abc import Sequence
from functools import partial, reduce

import numpy as np

from ...model import CAR, InputError, Place, RoadProfile, Scenario, TravelMatrices
from . import reach
from .cache import RoadCache, key
from .source import RoadSource, point_of
from .tables import OnProgress, road_table


def profiles_needed(scenario: Scenario) -> list[RoadProfile]:
    """The fleet's. A car's too beside a larger vehicle, to tell which roads are closed to that."""
    profiles = scenario.road_profiles
    is_motorised = any(profile.mode in ("car", "lorry") for profile in profiles)
    return list(dict.fromkeys([*profiles, *[CAR] * is_motorised]))


def road_matrices(
    scenario: Scenario, source: RoadSource | None, on_progress: OnProgress | None
) -> tuple[dict[RoadProfile, TravelMatrices], dict[str, str]]:
    """The matrices by profile, and why some places cannot be reached by any vehicle."""
    roads, places = scenario.travel.roads, scenario.places
    assert roads
    if lost := [place.id for place in places if place.lat is None]:
        raise InputError(*(f"'{name}' has no coordinates; give its lat and lon." for name in lost))
    points = [point_of(place) for place in places]
    needed = profiles_needed(scenario)

    def report(done_before: int, share: float) -> None:
        if on_progress:
            on_progress((done_before + share) / len(needed))

    tables = {
        profile: road_table(roads, profile, points, source, partial(report, number))
        for number, profile in enumerate(needed)
    }
    least_off_road = reduce(np.minimum, (table.off_road_km for table in tables.values()))
    reach.check_bases(scenario, least_off_road)
    matrices, reasons = {}, []
    for profile in scenario.road_profiles:
        table = tables[profile]
        kinds = [k for k in scenario.vehicle_types if scenario.road_profile_of(k) == profile]
        reasons.append(dict(reach.out_of_reach(scenario, kinds, table, least_off_road)))
        cut_off = [row for row, place in enumerate(places) if place.id in reasons[-1]]
        for matrix in (table.km, table.minutes):
            matrix[cut_off, :] = matrix[:, cut_off] = np.inf
        matrices[profile] = TravelMatrices(table.km, table.minutes)
    stranded = {name: why for name, why in reasons[0].items() if all(name in r for r in reasons)}
    return matrices, stranded


def km_to_a_road(scenario: Scenario, places: Sequence[Place]) -> list[float]:
    """To the nearest road that every vehicle type can get to. For places that have been fetched."""
    roads = scenario.travel.roads
    assert roads
    keys, rows = np.unique([key(point_of(place)) for place in places], return_inverse=True)
    tables = (RoadCache(roads.id, profile).table(keys) for profile in scenario.road_profiles)
    return list(reduce(np.maximum, (table.off_road_km for table in tables))[rows].tolist())
