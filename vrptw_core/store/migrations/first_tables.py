"""Schema 1."""

import sqlite3

_STATEMENTS = (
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
)


def migrate(connection: sqlite3.Connection) -> None:
    for statement in _STATEMENTS:
        connection.execute(statement)
