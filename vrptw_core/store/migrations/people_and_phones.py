"""Schema 3: who may sign in, drivers' links and reports, and the log of changes."""

import secrets
import sqlite3

_STATEMENTS = (
    """CREATE TABLE users (
        name TEXT PRIMARY KEY COLLATE NOCASE, role TEXT NOT NULL, password_hash TEXT NOT NULL)""",
    """CREATE TABLE sessions (
        digest TEXT PRIMARY KEY, user TEXT NOT NULL REFERENCES users ON DELETE CASCADE,
        expires_at TEXT NOT NULL)""",
    "CREATE TABLE cookie_keys (key TEXT NOT NULL)",
    """CREATE TABLE tokens (
        name TEXT PRIMARY KEY COLLATE NOCASE, role TEXT NOT NULL, digest TEXT NOT NULL UNIQUE)""",
    """CREATE TABLE driver_links (
        token TEXT PRIMARY KEY, date TEXT NOT NULL, driver TEXT NOT NULL, expires_at TEXT NOT NULL,
        sent_at TEXT NOT NULL, version INTEGER NOT NULL, route TEXT NOT NULL,
        seen_version INTEGER NOT NULL, seen_route TEXT NOT NULL, stops TEXT NOT NULL,
        is_withdrawn INTEGER NOT NULL, UNIQUE (date, driver))""",
    """CREATE TABLE driver_reports (
        number INTEGER PRIMARY KEY AUTOINCREMENT, date TEXT NOT NULL, driver TEXT NOT NULL,
        id TEXT NOT NULL, stop TEXT NOT NULL, outcome TEXT NOT NULL, note TEXT NOT NULL,
        made_at TEXT NOT NULL, state TEXT NOT NULL, problem TEXT NOT NULL,
        UNIQUE (date, driver, id))""",
    "CREATE INDEX driver_reports_by_state ON driver_reports (state, date)",
    "CREATE TABLE changes (date TEXT NOT NULL, at TEXT NOT NULL, who TEXT NOT NULL, what TEXT)",
    "CREATE INDEX changes_by_date ON changes (date)",
    "ALTER TABLE scenarios ADD COLUMN morning_plan_id INTEGER",
    "ALTER TABLE scenarios ADD COLUMN owner TEXT",
)


def migrate(connection: sqlite3.Connection) -> None:
    for statement in _STATEMENTS:
        connection.execute(statement)
    connection.execute("INSERT INTO cookie_keys VALUES (?)", (secrets.token_urlsafe(32),))
