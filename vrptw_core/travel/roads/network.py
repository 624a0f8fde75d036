"""A scenario's road matrices and a plan's road shapes: from the cache, else from the source."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ...model import InputError, Place, Plan, Scenario
from .cache import RoadCache, key
from .source import Block, Line, Point, RoadSource, ServiceError, TooBig

# OSRM moves a point to the nearest road without a word, however far that is.
FARTHEST_FROM_ROAD_KM = 2.0
_POINTS_A_ROUTE = 100

Shapes = dict[tuple[str, str], Line]


def road_matrices(
    scenario: Scenario, source: RoadSource | None, on_progress: Callable[[float], None] | None
) -> tuple[NDArray[np.float64], NDArray[np.float64], dict[str, str]]:
    """Km, minutes, and why some places cannot be reached. With no source, the cache must do."""
    roads, places = scenario.travel.roads, scenario.places
    assert roads
    if lost := [place.id for place in places if place.lat is None]:
        raise InputError(*(f"'{name}' has no coordinates; give its lat and lon." for name in lost))
    points = [_point(place) for place in places]
    keys, firsts, rows = np.unique(list(map(key, points)), return_index=True, return_inverse=True)
    cache = RoadCache(roads.id)
    table = cache.table(keys)
    if np.isnan(table.km).any():
        if source is None:
            raise ServiceError(
                f"The roads of this scenario ({roads.name}) are not set up here, and not all its "
                "places are in the cache. Give --osrm or --osm, or choose on the Travel page."
            )
        _fetch(
            source, [points[first] for first in firsts.tolist()], keys, table, cache, on_progress
        )
    np.fill_diagonal(table.km, 0)
    np.fill_diagonal(table.minutes, 0)
    km, minutes = table.km[np.ix_(rows, rows)], table.minutes[np.ix_(rows, rows)]
    stranded = dict(_stranded(scenario, km, table.off_road_km[rows]))
    cut_off = [row for row, place in enumerate(places) if place.id in stranded]
    for matrix in (km, minutes):
        matrix[cut_off, :] = matrix[:, cut_off] = np.inf
    return km, minutes, stranded


def km_to_a_road(scenario: Scenario, places: Sequence[Place]) -> list[float]:
    """For places whose roads have been fetched."""
    assert scenario.travel.roads
    keys, rows = np.unique([key(_point(place)) for place in places], return_inverse=True)
    return list(RoadCache(scenario.travel.roads.id).table(keys).off_road_km[rows].tolist())


def _point(place: Place) -> Point:
    assert place.lat is not None and place.lon is not None
    return place.lat, place.lon


def _fetch(
    source: RoadSource,
    points: Sequence[Point],
    keys: NDArray[np.int64],
    table: Block,
    cache: RoadCache,
    on_progress: Callable[[float], None] | None,
) -> None:
    """Fills the unknown pairs, block by block. A failure keeps all that came before it."""
    wanted = left = int(np.isnan(table.km).sum())
    # New places first: what then remains for the old ones is a thin strip.
    is_new = np.isnan(table.km.diagonal())
    queue = [rows for rows in (np.flatnonzero(~is_new), np.flatnonzero(is_new)) if len(rows)]
    while queue:
        rows = queue.pop()
        if len(rows) > source.block_size:
            queue.append(rows[source.block_size :])
            rows = rows[: source.block_size]
        rows = rows[np.isnan(table.km[rows]).any(axis=1)]
        try:
            while len(columns := np.flatnonzero(np.isnan(table.km[rows]).any(axis=0))):
                columns = columns[: source.block_size]
                block = source.table(
                    *([points[at] for at in side.tolist()] for side in (rows, columns))
                )
                cells = np.ix_(rows, columns)
                left -= int(np.isnan(table.km[cells]).sum())
                table.km[cells], table.minutes[cells] = block.km, block.minutes
                table.off_road_km[rows] = block.off_road_km
                if on_progress:
                    on_progress(1 - left / wanted)
        except TooBig:
            source.block_size = _halved(source, max(len(rows), len(columns)))
            queue.append(rows)
        finally:
            cache.keep_rows(keys, table, rows)


def _halved(source: RoadSource, size: int) -> int:
    if size == 1:
        raise ServiceError(f"{source.roads.name} refuses even one pair of places as too many.")
    return size // 2


def _stranded(
    scenario: Scenario, km: NDArray[np.float64], off_road_km: NDArray[np.float64]
) -> Iterator[tuple[str, str]]:
    rows = {place.id: row for row, place in enumerate(scenario.places)}
    kinds, depots = scenario.vehicle_types, list(range(len(scenario.depots)))
    starts = {rows[kind.start_place.id]: kind for kind in kinds if kind.start_place}
    ends = {rows[kind.end_place.id]: kind for kind in kinds if kind.end_place}
    sources, sinks = [*depots, *starts], [*depots, *ends]
    work = [row for row in rows.values() if row not in starts and row not in ends]
    must_return = all(kind.returns or kind.end for kind in kinds)
    for name, row in rows.items():
        if off_road_km[row] > FARTHEST_FROM_ROAD_KM:
            why = f"is {off_road_km[row]:,.1f} km from the nearest road on the map"
            if row in depots:
                raise ServiceError(f"Depot '{name}' {why}. Move it, or use another map.")
            if kind := starts.get(row) or ends.get(row):
                what = f"The {'start' if row in starts else 'end'} of vehicle type '{kind.id}'"
                raise ServiceError(f"{what} {why}. Move it, or use another map.")
            yield name, why
        elif row in starts or row in ends:
            if np.isinf(km[row, work] if row in starts else km[work, row]).all():
                yield name, "is cut off from every depot and order, so its vehicles cannot be used"
        elif depots and row not in depots:
            if np.isinf(km[sources, row]).all():
                yield name, "cannot be reached by road from a depot"
            elif must_return and np.isinf(km[row, sinks]).all():
                yield name, "has no road back to a depot"


def road_shapes(plan: Plan, source: RoadSource | None = None) -> Shapes:
    """The line of each leg, by the ids of its ends. With no source, only those in the cache."""
    if (roads := plan.scenario.travel.roads) is None:
        return {}
    points = {place.id: _point(place) for place in plan.scenario.places}
    keys = {name: key(point) for name, point in points.items()}
    tours = [[stop for stop in route.stops if stop.kind != "break"] for route in plan.routes]
    legs = [(a.place, b.place) for tour in tours for a, b in pairwise(tour) if b.distance]
    cache = RoadCache(roads.id)
    known = cache.shapes([(keys[a], keys[b]) for a, b in legs])
    chains: list[list[str]] = []
    for a, b in legs if source else ():
        if (keys[a], keys[b]) not in known:
            if not chains or chains[-1][-1] != a or len(chains[-1]) >= _POINTS_A_ROUTE:
                chains.append([a])
            chains[-1].append(b)
    while source and chains:
        chain = chains.pop()
        try:
            lines = source.legs([points[name] for name in chain])
        except TooBig:
            half = _halved(source, len(chain) - 1)
            chains += [chain[: half + 1], chain[half:]]
            continue
        fetched = dict(zip(pairwise(keys[name] for name in chain), lines, strict=True))
        cache.keep_shapes(fetched)
        known |= fetched
    return {(a, b): known[keys[a], keys[b]] for a, b in legs if (keys[a], keys[b]) in known}
