"""The SQLite file: where it is, its schema, and transactions."""

import os
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from platformdirs import user_data_path

from ..model import InputError

DATA_VARIABLE = "VRPTW_DATA_DIR"

# Step n takes a database from version n to n + 1. Released steps are never edited, only added to.
_MIGRATIONS = (
    (
        """CREATE TABLE scenarios (
            id TEXT PRIMARY KEY, name TEXT NOT NULL, revision INTEGER NOT NULL,
            saved_at TEXT NOT NULL, body BLOB NOT NULL, upload BLOB)""",
        """CREATE TABLE plans (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            scenario_id TEXT NOT NULL REFERENCES scenarios ON DELETE CASCADE,
            made_by TEXT NOT NULL, seconds REAL NOT NULL, bound REAL, body BLOB NOT NULL)""",
        "CREATE INDEX plans_by_scenario ON plans (scenario_id)",
        """CREATE TABLE studies (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            scenario_id TEXT NOT NULL REFERENCES scenarios ON DELETE CASCADE,
            kind TEXT NOT NULL, title TEXT NOT NULL, saved_at TEXT NOT NULL, body BLOB NOT NULL)""",
        "CREATE TABLE mappings (headers TEXT PRIMARY KEY, body TEXT NOT NULL)",
        "CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL)",
        """CREATE TABLE orders (
            id INTEGER PRIMARY KEY AUTOINCREMENT, digest TEXT NOT NULL UNIQUE, due TEXT NOT NULL,
            date TEXT NOT NULL, insisted INTEGER NOT NULL DEFAULT 0,
            why_moved TEXT NOT NULL DEFAULT '', dimensions TEXT NOT NULL, body TEXT NOT NULL)""",
        "CREATE INDEX orders_by_date ON orders (date)",
        "CREATE TABLE days (date TEXT PRIMARY KEY, digest TEXT NOT NULL)",
    ),
)
SCHEMA_VERSION = len(_MIGRATIONS)


class StoreError(InputError):
    """The database cannot be opened or written. What it held before is intact."""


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
        with self.writing() as connection:
            for step in _MIGRATIONS[connection.execute("PRAGMA user_version").fetchone()[0] :]:
                for statement in step:
                    connection.execute(statement)
            connection.execute(f"PRAGMA user_version = {SCHEMA_VERSION}")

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
