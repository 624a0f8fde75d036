"""Saved studies, each with the scenario that it was made for."""

import datetime
import zlib
from dataclasses import dataclass

from .database import Database
from .scenarios import Scenarios


@dataclass(frozen=True)
class Studies:
    database: Database

    def titles(self, scenario_id: str, kind: str) -> dict[int, tuple[str, str]]:
        """The title and the save time of each study by id, newest first."""
        query = (
            "SELECT id, title, saved_at FROM studies "
            "WHERE scenario_id = ? AND kind = ? ORDER BY id DESC"
        )
        with self.database.reading() as connection:
            return {
                key: (title, at)
                for key, title, at in connection.execute(query, (scenario_id, kind))
            }

    def open(self, key: int) -> str | None:
        with self.database.reading() as connection:
            row = connection.execute("SELECT body FROM studies WHERE id = ?", (key,)).fetchone()
        return zlib.decompress(row[0]).decode() if row else None

    def add(
        self, scenario_id: str, *, kind: str, title: str, text: str, replacing: int | None = None
    ) -> int:
        values = (
            scenario_id,
            kind,
            title,
            datetime.datetime.now().isoformat(),
            zlib.compress(text.encode(), 1),
        )
        with self.database.writing() as connection:
            Scenarios(self.database).require(scenario_id)
            self.delete(replacing)
            added = connection.execute("INSERT INTO studies VALUES (NULL, ?, ?, ?, ?, ?)", values)
            return int(added.lastrowid or 0)

    def delete(self, key: int | None) -> None:
        with self.database.writing() as connection:
            connection.execute("DELETE FROM studies WHERE id = ?", (key,))
