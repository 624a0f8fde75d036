"""Who is using the database, and what they may change."""

import sqlite3
from dataclasses import dataclass
from typing import Literal

from ..model import InputError

Role = Literal["dispatcher", "viewer"]

# In these tables, `Database.check_may_change` limits a viewer to their own rows.
_TABLES_OF_WHAT_IFS = ("scenarios", "plans", "studies")
_WRITES = (sqlite3.SQLITE_INSERT, sqlite3.SQLITE_UPDATE, sqlite3.SQLITE_DELETE)


@dataclass(frozen=True)
class Actor:
    name: str
    """The name that the change log shows."""
    role: Role = "dispatcher"

    @property
    def is_viewer(self) -> bool:
        return self.role == "viewer"


COMMAND_LINE = Actor("Command line")


class NotAllowed(InputError):  # noqa: N818
    """A viewer tried to change something that is not their own."""

    def __init__(self, *problems: str) -> None:
        usual = "A viewer can change only their own what-ifs. Make a copy to try this change."
        super().__init__(*(problems or [usual]))


def allow_only_what_ifs(action: int, table: str | None, *_: object) -> int:
    """An SQLite authorizer. A table that is added later is closed to viewers until it is listed."""
    is_denied = action in _WRITES and table not in _TABLES_OF_WHAT_IFS
    return sqlite3.SQLITE_DENY if is_denied else sqlite3.SQLITE_OK
