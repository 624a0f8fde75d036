"""Users, their sessions, and API tokens. No password, session or token is stored, only its hash."""

import datetime
import hashlib
import secrets
import sqlite3
import unicodedata
from dataclasses import dataclass
from functools import cache

from argon2 import PasswordHasher
from argon2.exceptions import VerificationError

from ..model import InputError
from .actors import Actor, Role
from .database import Database

SESSION_LASTS = datetime.timedelta(days=14)
SHORTEST_PASSWORD, LONGEST_PASSWORD = 8, 1_000
_LONGEST_NAME = 80
_hasher = PasswordHasher()


@dataclass(frozen=True)
class Users:
    database: Database

    def is_sign_in_on(self) -> bool:
        """Sign-in is on as soon as one user exists."""
        with self.database.reading() as connection:
            return connection.execute("SELECT 1 FROM users LIMIT 1").fetchone() is not None

    def all(self) -> list[Actor]:
        with self.database.reading() as connection:
            return _actors(connection.execute("SELECT name, role FROM users ORDER BY name"))

    def add(self, name: str, role: Role, password: str) -> None:
        row = (_checked(name), role, _hashed(password))
        with self.database.writing() as connection:
            if not connection.execute("INSERT OR IGNORE INTO users VALUES (?, ?, ?)", row).rowcount:
                raise InputError(f"The user '{name}' already exists.")

    def set_password(self, name: str, password: str) -> None:
        """Changes the password, and ends all of the user's sessions."""
        name, hashed = _normal(name), _hashed(password)
        with self.database.writing() as connection:
            update = "UPDATE users SET password_hash = ? WHERE name = ?"
            if not connection.execute(update, (hashed, name)).rowcount:
                raise InputError(f"There is no user '{name}'.")
            connection.execute("DELETE FROM sessions WHERE ? = user COLLATE NOCASE", (name,))

    def remove(self, name: str) -> None:
        with self.database.writing() as connection:
            if not connection.execute(
                "DELETE FROM users WHERE name = ?", (_normal(name),)
            ).rowcount:
                raise InputError(f"There is no user '{name}'.")

    def sign_in(self, name: str, password: str) -> str | None:
        """A new session's secret, or None. An unknown name takes as long as a wrong password."""
        with self.database.reading() as connection:
            query = "SELECT name, password_hash FROM users WHERE name = ?"
            row = connection.execute(query, (_normal(name),)).fetchone()
        try:
            _hasher.verify(row[1] if row else _dummy_hash(), _as_bytes(password))
        except VerificationError:
            return None
        secret, now = secrets.token_urlsafe(32), datetime.datetime.now()
        with self.database.writing() as connection:
            connection.execute("DELETE FROM sessions WHERE expires_at < ?", (now.isoformat(),))
            added = connection.execute(
                "INSERT INTO sessions SELECT ?, name, ? FROM users "
                "WHERE name = ? AND password_hash = ?",
                (_digest(secret), (now + SESSION_LASTS).isoformat(), *row),
            )
        return secret if added.rowcount else None

    def of_session(self, secret: str) -> Actor | None:
        with self.database.reading() as connection:
            rows = connection.execute(
                "SELECT name, role FROM sessions JOIN users ON name = user "
                "WHERE digest = ? AND expires_at > ?",
                (_digest(secret), datetime.datetime.now().isoformat()),
            )
            return next(iter(_actors(rows)), None)

    def sign_out(self, secret: str) -> None:
        with self.database.writing() as connection:
            connection.execute("DELETE FROM sessions WHERE digest = ?", (_digest(secret),))

    def cookie_key(self) -> str:
        """The key that signs cookies. It gives no access without a session's secret."""
        with self.database.reading() as connection:
            return str(connection.execute("SELECT key FROM cookie_keys").fetchone()[0])


@dataclass(frozen=True)
class Tokens:
    database: Database

    def all(self) -> list[Actor]:
        with self.database.reading() as connection:
            return _actors(connection.execute("SELECT name, role FROM tokens ORDER BY name"))

    def add(self, name: str, role: Role = "dispatcher") -> str:
        token = f"vrptw_{secrets.token_urlsafe(32)}"
        with self.database.writing() as connection:
            insert = "INSERT OR IGNORE INTO tokens VALUES (?, ?, ?)"
            if not connection.execute(insert, (_checked(name), role, _digest(token))).rowcount:
                raise InputError(
                    f"The token '{name}' already exists; remove it, or use a new name."
                )
        return token

    def remove(self, name: str) -> None:
        with self.database.writing() as connection:
            delete = "DELETE FROM tokens WHERE name = ?"
            if not connection.execute(delete, (_normal(name),)).rowcount:
                raise InputError(f"There is no token '{name}'.")

    def holder(self, token: str) -> Actor | None:
        with self.database.reading() as connection:
            query = "SELECT name, role FROM tokens WHERE digest = ?"
            return next(iter(_actors(connection.execute(query, (_digest(token),)))), None)


def _actors(rows: sqlite3.Cursor) -> list[Actor]:
    return [Actor(name, role) for name, role in rows]


def _normal(name: str) -> str:
    """Normalises Unicode, because keyboards encode accents in different ways."""
    return _as_bytes(name.strip()).decode()


def _as_bytes(text: str) -> bytes:
    return unicodedata.normalize("NFC", text).encode(errors="replace")


def _checked(name: str) -> str:
    if not (0 < len(name.strip()) <= _LONGEST_NAME and name.isprintable()):
        raise InputError(f"A name must have 1 to {_LONGEST_NAME} printable characters.")
    return _normal(name)


def _hashed(password: str) -> str:
    if not SHORTEST_PASSWORD <= len(password) <= LONGEST_PASSWORD:
        raise InputError(
            f"A password must have {SHORTEST_PASSWORD} to {LONGEST_PASSWORD:,} characters."
        )
    return _hasher.hash(_as_bytes(password))


@cache
def _dummy_hash() -> str:
    return _hasher.hash(secrets.token_bytes())


def _digest(secret: str) -> str:
    """A secret of 256 random bits cannot be guessed, so it needs no slow hash."""
    return hashlib.sha256(_as_bytes(secret)).hexdigest()
