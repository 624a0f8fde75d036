"""One road network's answers on disk. An origin's pairs share a row, so that they load fast."""

import json
import sqlite3
from collections.abc import Iterable, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...model import RoadProfile
from ..services import cache_database
from .preparation import profile_suffix
from .source import Line, Point, RoadTable

_SCHEMA = """
CREATE TABLE IF NOT EXISTS origins (point INTEGER PRIMARY KEY, off_road_km REAL, pairs BLOB);
CREATE TABLE IF NOT EXISTS checked (point INTEGER PRIMARY KEY, off_road_km REAL, pairs BLOB);
CREATE TABLE IF NOT EXISTS shapes (origin INTEGER, destination INTEGER, line TEXT,
    PRIMARY KEY (origin, destination));
"""
_PAIR = np.dtype([("to", "<i8"), ("km", "<f8"), ("minutes", "<f8")])


def key(point: Point) -> int:
    """Both coordinates, to a millionth of a degree, in one number."""
    return round((point[0] + 90) * 1e6) * 10**9 + round((point[1] + 180) * 1e6)


@dataclass(frozen=True)
class RoadCache:
    network: str
    profile: RoadProfile

    def _open(self) -> AbstractContextManager[sqlite3.Connection]:
        return cache_database(f"roads-{self.network}{profile_suffix(self.profile)}", _SCHEMA)

    def table(self, keys: NDArray[np.int64]) -> RoadTable:
        """What is known between these sorted points. NaN marks the rest."""
        return self._read("checked", keys)

    def unchecked_table(self, keys: NDArray[np.int64]) -> RoadTable:
        """What versions without `SnapChecker` cached: for saved plans whose source is gone."""
        return self._read("origins", keys)

    def _read(self, name: str, keys: NDArray[np.int64]) -> RoadTable:
        size = len(keys)
        known = RoadTable(
            km=np.full((size, size), np.nan),
            minutes=np.full((size, size), np.nan),
            off_road_km=np.zeros(size),
        )
        with self._open() as connection:
            for row, origin in enumerate(keys.tolist()):
                known.off_road_km[row], pairs = _row(connection, name, origin)
                columns = np.searchsorted(keys, pairs["to"]).clip(max=size - 1)
                is_wanted = keys[columns] == pairs["to"]
                known.km[row, columns[is_wanted]] = pairs["km"][is_wanted]
                known.minutes[row, columns[is_wanted]] = pairs["minutes"][is_wanted]
        return known

    def keep_rows(self, keys: NDArray[np.int64], table: RoadTable, rows: Iterable[int]) -> None:
        with self._open() as connection:
            for row in rows:
                is_known = ~np.isnan(table.km[row])
                new = np.empty(is_known.sum(), _PAIR)
                new["to"], new["km"] = keys[is_known], table.km[row, is_known]
                new["minutes"] = table.minutes[row, is_known]
                old = _row(connection, "checked", int(keys[row]))[1]
                pairs = np.concatenate([old[~np.isin(old["to"], new["to"])], new])
                values = (int(keys[row]), float(table.off_road_km[row]), pairs.tobytes())
                connection.execute("INSERT OR REPLACE INTO checked VALUES (?, ?, ?)", values)

    def shapes(self, legs: Sequence[tuple[int, int]]) -> dict[tuple[int, int], Line]:
        query = "SELECT line FROM shapes WHERE origin = ? AND destination = ?"
        with self._open() as connection:
            found = ((leg, connection.execute(query, leg).fetchone()) for leg in legs)
            return {leg: [(a, b) for a, b in json.loads(row[0])] for leg, row in found if row}

    def keep_shapes(self, shapes: Mapping[tuple[int, int], Line]) -> None:
        rows = [(*leg, json.dumps(line)) for leg, line in shapes.items()]
        with self._open() as connection:
            connection.executemany("INSERT OR REPLACE INTO shapes VALUES (?, ?, ?)", rows)


def _row(connection: sqlite3.Connection, name: str, origin: int) -> tuple[float, NDArray[np.void]]:
    query = f"SELECT off_road_km, pairs FROM {name} WHERE point = ?"
    off_road_km, pairs = connection.execute(query, (origin,)).fetchone() or (0, b"")
    return off_road_km, np.frombuffer(pairs, _PAIR)
