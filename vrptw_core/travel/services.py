"""What all outside services share: a name to give them, a rate limit, and a cache on disk."""

import os
import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from platformdirs import user_cache_path

from ..model import InputError

USER_AGENT = "vrptw-planner/0.1"
CACHE_VARIABLE = "VRPTW_CACHE_DIR"

_next_turn: dict[str, float] = {}
_queue = threading.Lock()


def wait_for_turn(host: str, seconds_apart: float) -> None:
    """Spaces the requests to a host, over all the threads of this program."""
    with _queue:
        turn = max(time.monotonic(), _next_turn.get(host, 0))
        _next_turn[host] = turn + seconds_apart
    time.sleep(max(0, turn - time.monotonic()))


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
