"""The SQLite file: where it is, transactions, and bringing it up to date."""

import os
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from platformdirs import user_data_path

from ..model import InputError
from .migrations import MIGRATIONS

DATA_VARIABLE = "VRPTW_DATA_DIR"
SCHEMA_VERSION = len(MIGRATIONS)


class StoreError(InputError):
    """The database cannot be opened or written. What it held before is intact."""


class Conflict(InputError):  # noqa: N818
    """Somebody else changed or deleted it in the meantime."""


def data_folder() -> Path:
    return Path(os.environ.get(DATA_VARIABLE) or user_data_path("vrptw")).expanduser()


class Database:
    """Safe to share between threads and processes: each transaction has its own connection."""

    def __init__(self, path: Path | None = None) -> None:
        self.path = path or data_folder() / "planner.db"
        self._open = threading.local()
        with self.reading() as connection:
            version = connection.execute("PRAGMA user_version").fetchone()[0]
        if version > SCHEMA_VERSION:
            raise StoreError(
                f"{self.path} was written by a newer release (schema {version}; this one reads up "
                f"to {SCHEMA_VERSION}). Update the program, or set "
                f"{DATA_VARIABLE} to another folder."
            )
        if version < SCHEMA_VERSION:
            self._migrate()

    def _migrate(self) -> None:
        """One transaction, so a crash on the way leaves the file as the earlier release had it."""
        with self.writing() as connection:
            version = connection.execute("PRAGMA user_version").fetchone()[0]
            if 0 < version < SCHEMA_VERSION:
                self._back_up(self.path.with_name(f"{self.path.name}.schema-{version}.bak"))
            for step in MIGRATIONS[version:]:
                step(connection)
            connection.execute(f"PRAGMA user_version = {max(version, SCHEMA_VERSION)}")

    def _back_up(self, target: Path) -> None:
        unfinished = target.with_suffix(".part")
        unfinished.unlink(missing_ok=True)
        with (
            closing(sqlite3.connect(self.path)) as old,
            closing(sqlite3.connect(unfinished)) as new,
        ):
            old.backup(new)
        unfinished.replace(target)

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        with self._transaction("BEGIN") as connection:
            yield connection

    @contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        """All or nothing. Transactions opened inside it join it."""
        with self._transaction("BEGIN IMMEDIATE") as connection:
            yield connection

    @contextmanager
    def _transaction(self, begin: str) -> Iterator[sqlite3.Connection]:
        if outer := getattr(self._open, "connection", None):
            yield outer
            return
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with closing(
                sqlite3.connect(self.path, timeout=30, isolation_level=None)
            ) as connection:
                connection.execute("PRAGMA foreign_keys = ON")
                connection.execute(begin)
                self._open.connection = connection
                yield connection
                connection.execute("COMMIT")
        except (sqlite3.Error, OSError) as error:
            raise StoreError(
                f"The database {self.path} cannot be used: {error}. Nothing saved earlier has been "
                f"changed. Free some space, check the folder's permissions, or set {DATA_VARIABLE}."
            ) from error
        finally:
            self._open.connection = None

    def setting(self, name: str) -> str | None:
        with self.reading() as connection:
            row = connection.execute(
                "SELECT value FROM settings WHERE name = ?", (name,)
            ).fetchone()
        return str(row[0]) if row else None

    def set_setting(self, name: str, value: str) -> None:
        with self.writing() as connection:
            connection.execute("INSERT OR REPLACE INTO settings VALUES (?, ?)", (name, value))
