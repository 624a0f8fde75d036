"""A consistent copy of the database, also while others write to it."""

import os
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from ..model import InputError

_SQLITE = b"SQLite format 3\0"


def back_up(source: Path, target: Path) -> None:
    """An earlier copy is replaced only by a complete one, which only its owner can read."""
    try:
        _check(source, target)
        handle, name = tempfile.mkstemp(".part", f"{target.name}.", target.parent)
        os.close(handle)
        try:
            with (
                closing(sqlite3.connect(source, timeout=30)) as old,
                closing(sqlite3.connect(name)) as new,
            ):
                old.backup(new)
            Path(name).replace(target)
        finally:
            Path(name).unlink(missing_ok=True)
    except (sqlite3.Error, OSError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"{source} could not be copied to {target}: {cause}.") from error


def _check(source: Path, target: Path) -> None:
    if not source.is_file():
        raise InputError(f"There is nothing to back up: {source} does not exist.")
    if not target.exists():
        return
    if target.samefile(source):
        raise InputError(f"{target} is the database itself; choose another name.")
    with target.open("rb") as file:
        if file.read(len(_SQLITE)) not in (b"", _SQLITE):
            raise InputError(f"{target} exists, and is not a backup; choose another name.")
