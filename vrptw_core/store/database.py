"""The SQLite file: its location, transactions and migration."""

import copy
import datetime
import os
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Self

from platformdirs import user_data_path

from ..model import InputError
from .actors import COMMAND_LINE, Actor, NotAllowed, allow_only_what_ifs
from .backup import back_up
from .migrations import MIGRATIONS

DATA_VARIABLE = "VRPTW_DATA_DIR"
SCHEMA_VERSION = len(MIGRATIONS)


class StoreError(InputError):
    """The database cannot be opened or written. What it held before is intact."""


class Conflict(InputError):  # noqa: N818
    """Somebody else changed or deleted it in the meantime."""


def data_folder() -> Path:
    return Path(os.environ.get(DATA_VARIABLE) or user_data_path("vrptw")).expanduser()


def database_path() -> Path:
    return data_folder() / "planner.db"


class Database:
    """Safe to share between threads and processes: each transaction has its own connection."""

    def __init__(self, path: Path | None = None) -> None:
        self.path = path or database_path()
        self.actor = COMMAND_LINE
        self._open = threading.local()
        with self.reading() as connection:
            version = connection.execute("PRAGMA user_version").fetchone()[0]
        if version > SCHEMA_VERSION:
            raise StoreError(
                f"{self.path} was written by a newer release (schema {version}; this release "
                f"reads schemas up to {SCHEMA_VERSION}). Update the program, or set "
                f"{DATA_VARIABLE} to another folder."
            )
        if version < SCHEMA_VERSION:
            self._migrate()

    def used_by(self, actor: Actor) -> Self:
        """The same database for another user.

        Changes are logged in their name, and their role applies.
        """
        other = copy.copy(self)
        other.actor, other._open = actor, threading.local()
        return other

    def _migrate(self) -> None:
        """Runs in one transaction, so a crash leaves the file as the earlier release wrote it."""
        with self.writing() as connection:
            version = connection.execute("PRAGMA user_version").fetchone()[0]
            if 0 < version < SCHEMA_VERSION:
                self._back_up(version)
            for step in MIGRATIONS[version:]:
                step(connection)
            connection.execute(f"PRAGMA user_version = {max(version, SCHEMA_VERSION)}")

    def _back_up(self, version: int) -> None:
        try:
            back_up(self.path, self.path.with_name(f"{self.path.name}.schema-{version}.bak"))
        except InputError as error:
            raise StoreError(*error.problems, "The database was not upgraded.") from error

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        with self._transaction("BEGIN") as connection:
            yield connection

    @contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        """An atomic transaction. Transactions that are opened inside it become part of it."""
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
                if self.actor.is_viewer:
                    connection.set_authorizer(allow_only_what_ifs)
                self._open.connection, self._open.changes = connection, {}
                yield connection
                self._log_changes(connection)
                connection.execute("COMMIT")
        except (sqlite3.Error, OSError) as error:
            if getattr(error, "sqlite_errorcode", None) == sqlite3.SQLITE_AUTH:
                raise NotAllowed from None
            raise StoreError(
                f"The database {self.path} cannot be used: {error}. Nothing saved earlier has "
                "been changed. Free some space, check the folder's permissions, or set "
                f"{DATA_VARIABLE} to another folder."
            ) from error
        finally:
            self._open.connection = None

    def may_change(self, scenario_id: str) -> bool:
        """A viewer may change only the what-ifs that they made."""
        if not self.actor.is_viewer:
            return True
        with self.reading() as connection:
            query = "SELECT 1 FROM scenarios WHERE id = ? AND owner = ?"
            return bool(connection.execute(query, (scenario_id, self.actor.name)).fetchone())

    def check_may_change(self, scenario_id: str) -> None:
        if not self.may_change(scenario_id):
            raise NotAllowed

    def note_change(self, date: datetime.date, what: str = "", *, who: str = "") -> None:
        """Every change to a day calls this in its transaction, which then logs it in one line.

        If `who` is given, the whole transaction is made for that person, and is logged as theirs.
        """
        if self.actor.is_viewer:
            raise NotAllowed
        self._open.changes.setdefault((date, who), []).append(what)

    def _log_changes(self, connection: sqlite3.Connection) -> None:
        now = datetime.datetime.now().isoformat()
        notes = self._open.changes
        for date, who in [key for key in notes if key[1]] or notes:
            sentences = notes[date, who]
            what = " ".join(dict.fromkeys(filter(None, sentences))) or "Changed the day."
            connection.execute(
                "INSERT INTO changes VALUES (?, ?, ?, ?)",
                (str(date), now, who or self.actor.name, what),
            )

    def setting(self, name: str) -> str | None:
        with self.reading() as connection:
            row = connection.execute(
                "SELECT value FROM settings WHERE name = ?", (name,)
            ).fetchone()
        return str(row[0]) if row else None

    def set_setting(self, name: str, value: str) -> None:
        with self.writing() as connection:
            connection.execute("INSERT OR REPLACE INTO settings VALUES (?, ?)", (name, value))
