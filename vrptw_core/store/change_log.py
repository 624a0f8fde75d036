"""Who changed a day, and when. `Database.note_change` writes it."""

import datetime
from dataclasses import dataclass

from .database import Database


@dataclass(frozen=True)
class Change:
    at: datetime.datetime
    who: str
    what: str


def changes_to(database: Database, date: datetime.date) -> list[Change]:
    """The changes to that day, newest first."""
    query = "SELECT at, who, what FROM changes WHERE date = ? ORDER BY rowid DESC"
    with database.reading() as connection:
        rows = connection.execute(query, (str(date),)).fetchall()
    return [Change(datetime.datetime.fromisoformat(at), who, what) for at, who, what in rows]
