"""Distances and times between places for one road profile: from the cache, else from the source."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from ...model import RoadProfile, Roads
from ..services import ServiceError
from .cache import RoadCache, key
from .snapping import SnapChecker
from .source import Point, RoadSource, RoadTable, TooBig, halved

OnProgress = Callable[[float], None]


def road_table(
    roads: Roads,
    profile: RoadProfile,
    points: Sequence[Point],
    source: RoadSource | None,
    on_progress: OnProgress,
) -> RoadTable:
    """Has a row for each of `points`. With no source, the cache must have every pair."""
    keys, firsts, rows = np.unique(list(map(key, points)), return_index=True, return_inverse=True)
    cache = RoadCache(roads.id, profile)
    table = cache.table(keys)
    if not table.is_complete and source:
        unique = [points[first] for first in firsts.tolist()]
        _fetch(source.for_profile(profile), unique, keys, table, cache, on_progress)
    elif not table.is_complete and not (table := cache.unchecked_table(keys)).is_complete:
        raise ServiceError(
            f"The roads of this scenario ({roads.name}) are not set up here, and not all its "
            "places are in the cache. Choose roads on the Travel page, or use `vrptw roads`, "
            "--osm or --osrm."
        )
    np.fill_diagonal(table.km, 0)
    np.fill_diagonal(table.minutes, 0)
    pairs = np.ix_(rows, rows)
    return RoadTable(
        km=table.km[pairs], minutes=table.minutes[pairs], off_road_km=table.off_road_km[rows]
    )


def _fetch(
    source: RoadSource,
    points: Sequence[Point],
    keys: NDArray[np.int64],
    table: RoadTable,
    cache: RoadCache,
    on_progress: OnProgress,
) -> None:
    """Fills the unknown pairs, block by block. A failure keeps all that came before it."""
    source.prepare(lambda: on_progress(0))  # the callback can stop it
    checker = SnapChecker(source)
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
                block = checker.table(
                    [points[row] for row in rows.tolist()],
                    [points[column] for column in columns.tolist()],
                )
                cells = np.ix_(rows, columns)
                left -= int(np.isnan(table.km[cells]).sum())
                table.km[cells] = block.km
                table.minutes[cells] = block.minutes
                table.off_road_km[rows] = np.maximum(table.off_road_km[rows], block.off_road_km)
                on_progress(1 - left / wanted)
        except TooBig:
            source.block_size = halved(source, max(len(rows), len(columns)))
            queue.append(rows)
        finally:
            cache.keep_rows(keys, table, rows)
