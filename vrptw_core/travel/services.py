"""What all outside services share: their error, and a cache on disk."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from platformdirs import user_cache_path

from ..model import InputError

CACHE_VARIABLE = "VRPTW_CACHE_DIR"


class ServiceError(InputError):
    """Roads, maps or addresses are unavailable just now. What was fetched before is kept."""


def cache_folder() -> Path:
    return Path(os.environ.get(CACHE_VARIABLE) or user_cache_path("vrptw")).expanduser()


@contextmanager
def cache_database(name: str, schema: str) -> Iterator[sqlite3.Connection]:
    path = cache_folder() / f"{name}.db"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with closing(sqlite3.connect(path, timeout=30)) as connection, connection:
            connection.executescript(schema)
            yield connection
    except (sqlite3.Error, OSError) as error:
        raise InputError(
            f"The cache {path} cannot be used: {error}. Delete it, free some space, "
            f"or set {CACHE_VARIABLE} to another folder."
        ) from error
