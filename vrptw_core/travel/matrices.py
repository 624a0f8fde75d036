"""Scenario to Problem: attach the matrices that its travel settings ask for."""

from collections.abc import Callable
from functools import reduce

import numpy as np
from numpy.typing import NDArray

from ..model import InputError, Matrix, Place, Problem, Scenario, Travel, TravelMatrices
from ..model.limits import check_size
from ..model.problem import require_a_depot
from .estimate import euclidean, great_circle_km
from .roads import RoadSource, offered_sources, on_roads, road_matrices
from .roads.downloaded import downloaded_map_of
from .roads.offered import loaded_extract
from .traffic import worst_case_minutes

Square = NDArray[np.float64]


def build_problem(
    scenario: Scenario,
    *,
    roads: RoadSource | None = None,
    on_progress: Callable[[float], None] | None = None,
) -> Problem:
    """Raises InputError if the scenario has no depot, or a place that cannot be located.

    Given `roads`, the problem's scenario travels on them. `on_progress` follows their fetching.
    """
    check_size(scenario)
    if roads and scenario.travel.roads != roads.roads:
        scenario = on_roads(scenario, roads)
    travel = scenario.travel
    if not (travel.roads and scenario.depots):
        given = _look_up(scenario, travel.matrix) if travel.matrix else _estimate(scenario)
        km, minutes = _adjusted(travel, *given)
        return Problem(scenario=scenario, km=km, minutes=minutes)
    fetched, stranded = road_matrices(scenario, roads or source_for(scenario), on_progress)
    by_profile = {profile: _adjusted(travel, *each) for profile, each in fetched.items()}
    return Problem(
        scenario=scenario,
        km=reduce(np.minimum, (each.km for each in by_profile.values())),
        minutes=reduce(np.minimum, (each.minutes for each in by_profile.values())),
        stranded=stranded,
        by_profile=by_profile if len(by_profile) > 1 else {},
    )


def _adjusted(travel: Travel, km: Square, minutes: Square) -> TravelMatrices:
    if travel.rounding != "exact":
        round_legs = _cut_to_one_decimal if travel.rounding == "dimacs" else _round_to_whole
        for values in (km,) if minutes is km else (km, minutes):
            round_legs(values)
    if travel.time_factor != 1:
        minutes = minutes * travel.time_factor
    if travel.traffic and travel.traffic.worst_case:
        minutes = worst_case_minutes(travel.traffic, km=km, free_flow=minutes)
    return TravelMatrices(km, minutes)


def check_places(scenario: Scenario) -> None:
    """Raises what `build_problem` would about the places, without building any matrix."""
    if scenario.travel.matrix:
        _rows_in(scenario.travel.matrix, scenario)
    else:
        _check_coordinates(scenario)
    require_a_depot(scenario)


def source_for(scenario: Scenario) -> RoadSource | None:
    """The offered source or downloaded map whose roads the scenario names, if there is one."""
    if (wanted := scenario.travel.roads) is None:
        return None
    if downloaded := downloaded_map_of(scenario):
        return loaded_extract(downloaded.path)
    return next((source for source in offered_sources() if source.roads.id == wanted.id), None)


def _estimate(scenario: Scenario) -> tuple[Square, Square]:
    places, travel = scenario.places, scenario.travel
    _check_coordinates(scenario)
    if scenario.on_globe:
        km = great_circle_km(np.array([(p.lat, p.lon) for p in places], float).reshape(-1, 2))
    else:
        km = euclidean(np.array([(p.x, p.y) for p in places], float))
    km *= travel.detour
    return km, km if travel.speed_kmh == 60 else km * (60 / travel.speed_kmh)


def _check_coordinates(scenario: Scenario) -> None:
    if not (scenario.on_globe or scenario.on_plane):
        places = scenario.places
        planar = sum(p.x is not None for p in places) > len(places) / 2
        columns = "x and y" if planar else "lat and lon"
        lost = [p for p in places if (p.x if planar else p.lat) is None]
        raise InputError(*(_lacks_coordinates(place, columns) for place in lost))


def _lacks_coordinates(place: Place, columns: str) -> str:
    if place.lat is None and place.x is None:
        return f"'{place.id}' has no coordinates; give its {columns}."
    return f"'{place.id}' has another kind of coordinates than most places; give its {columns}."


def _rows_in(matrix: Matrix, scenario: Scenario) -> list[int]:
    row_of = {place_id: row for row, place_id in enumerate(matrix.ids)}
    if absent := [name for name in dict.fromkeys(scenario.matrix_ids) if name not in row_of]:
        raise InputError(
            *(f"'{name}' is not in the travel matrix; add it or remove it." for name in absent)
        )
    return [row_of[name] for name in scenario.matrix_ids]


def _look_up(scenario: Scenario, matrix: Matrix) -> tuple[Square, Square]:
    rows = _rows_in(matrix, scenario)
    km = np.array(matrix.km, float)[np.ix_(rows, rows)]
    minutes = np.array(matrix.minutes, float)[np.ix_(rows, rows)]
    no_way = np.isnan(km) | np.isnan(minutes)
    km[no_way] = minutes[no_way] = np.inf
    return km, minutes


def _round_to_whole(values: Square) -> None:
    values += 0.5  # halves go up, as in TSPLIB; NumPy would round them to even
    np.floor(values, out=values)


def _cut_to_one_decimal(values: Square) -> None:
    values *= 10
    values += 1e-9  # 2.3 * 10 is just below 23 in binary
    np.floor(values, out=values)
    values /= 10
