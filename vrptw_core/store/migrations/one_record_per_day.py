"""Schema 2.

In schema 1 a planned date had its orders twice: in the order book, and in a scenario that could be
edited apart from it. The two are merged into the book, and the scenario keeps all else.
"""

import datetime
import hashlib
import json
import sqlite3
from collections.abc import Sequence
from typing import NamedTuple

from ...files.conversion import in_dimensions
from ...files.preferences import preference_rule
from ...model import Order, Scenario
from ..day_keys import date_of
from ..packing import pack_fields, unpack, unpack_fields

_STATEMENTS = (
    "ALTER TABLE scenarios ADD COLUMN plan_id INTEGER",
    "ALTER TABLE scenarios ADD COLUMN is_draft INTEGER NOT NULL DEFAULT 0",
    "UPDATE scenarios SET plan_id = (SELECT max(id) FROM plans WHERE scenario_id = scenarios.id)",
    "ALTER TABLE plans ADD COLUMN parent INTEGER",
    "ALTER TABLE plans ADD COLUMN made_at TEXT",
    "ALTER TABLE plans ADD COLUMN offer TEXT",
    """UPDATE plans SET parent = (SELECT max(id) FROM plans AS earlier
        WHERE earlier.scenario_id = plans.scenario_id AND earlier.id < plans.id)""",
    "ALTER TABLE orders ADD COLUMN name TEXT NOT NULL DEFAULT ''",
    "ALTER TABLE orders ADD COLUMN state TEXT NOT NULL DEFAULT ''",
    "ALTER TABLE orders ADD COLUMN moved_by TEXT NOT NULL DEFAULT ''",
    "ALTER TABLE orders ADD COLUMN as_read TEXT",
    "ALTER TABLE orders ADD COLUMN remembered TEXT NOT NULL DEFAULT ''",
    "ALTER TABLE orders ADD COLUMN is_edited INTEGER NOT NULL DEFAULT 0",
    "UPDATE orders SET moved_by = 'plan' WHERE date > due",
    "CREATE INDEX orders_by_due ON orders (due)",
    "ALTER TABLE days RENAME COLUMN digest TO setup",
    "CREATE TABLE customers (key TEXT PRIMARY KEY, body TEXT NOT NULL)",
)


class _Row(NamedTuple):
    key: int
    order: Order
    dimensions: list[str]
    due: str
    date: str
    insisted: int


def migrate(connection: sqlite3.Connection) -> None:
    for statement in _STATEMENTS:
        connection.execute(statement)
    found = connection.execute("SELECT value FROM settings WHERE name = 'day_setup'").fetchone()
    setup = found[0] if found else None
    rows = [
        _Row(key, Order.model_validate_json(body), json.loads(dimensions), due, date, insisted)
        for key, body, dimensions, due, date, insisted in connection.execute(
            "SELECT id, body, dimensions, due, date, insisted FROM orders ORDER BY id"
        )
    ]
    depots = [depot["id"] for depot in json.loads(setup).get("depots", ())] if setup else []
    taken: dict[str, set[str]] = {}
    names = {}
    for row in rows:
        on_its_date = taken.setdefault(row.date, set(depots))
        is_taken = row.order.id in on_its_date
        names[row.key] = f"{row.order.id} (#{row.key})" if is_taken else row.order.id
        on_its_date.add(names[row.key])
        order = row.order.on(datetime.date.fromisoformat(row.date))
        connection.execute("UPDATE orders SET name = ? WHERE id = ?", (names[row.key], row.key))
        if order != row.order:
            _rewrite(connection, row.key, order, row.dimensions, is_edited=False)
    for key, body in connection.execute("SELECT id, body FROM scenarios").fetchall():
        if date := date_of(key):
            _merge(connection, date, unpack(body)[0], rows, names, setup)
            frame = {name: value for name, value in unpack_fields(body).items() if name != "orders"}
            update = "UPDATE scenarios SET body = ? WHERE id = ?"
            connection.execute(update, (pack_fields(frame), key))


def _merge(
    connection: sqlite3.Connection,
    date: datetime.date,
    scenario: Scenario,
    rows: Sequence[_Row],
    names: dict[int, str],
    setup: str | None,
) -> None:
    """The scenario has the edits and the late orders, and the book what was booked since."""
    booked = {names[row.key]: row for row in rows if row.date == str(date)}
    elsewhere = {(r.order.id, r.due) for r in rows if r.date != str(date) and r.due <= str(date)}
    preferring = preference_rule(scenario.vehicle_types)
    matched = set()
    for order in scenario.orders:
        row = booked.get(order.id)
        if row and (str(order.date) == row.due or order.spot == row.order.spot):
            matched.add(row.key)
            dimensions = list(scenario.dimensions)
            as_booked = in_dimensions(row.order.on(date), row.dimensions, dimensions)
            if preferring(as_booked).replace(id=order.id) != order:
                _rewrite(connection, row.key, order, scenario.dimensions, is_edited=True)
        elif (order.id, str(order.date)) not in elsewhere:
            if row:  # another order was booked under this id later
                rename = "UPDATE orders SET name = name || ' (#' || id || ')' WHERE id = ?"
                connection.execute(rename, (row.key,))
            _add(connection, date, order, scenario.dimensions)

    following = str(date + datetime.timedelta(days=1))
    planned = [
        r for r in rows if r.date == str(date) or (r.due <= str(date) and r.date == following)
    ]
    since = {row.key for row in booked.values()} - matched
    found = connection.execute("SELECT setup FROM days WHERE date = ?", (str(date),)).fetchone()
    stored = found[0] if found else None
    is_unchanged = stored == _digest(setup, planned)
    if is_unchanged:  # so what the scenario lacks was deleted from it by hand
        cancel = "UPDATE orders SET state = 'cancelled' WHERE id = ?"
        connection.executemany(cancel, [(key,) for key in since])
    has_setup = is_unchanged or stored == _digest(setup, [r for r in planned if r.key not in since])
    taken = hashlib.sha256((setup or "").encode()).hexdigest() if has_setup else ""
    connection.execute("INSERT OR REPLACE INTO days VALUES (?, ?)", (str(date), taken))


def _digest(setup: str | None, rows: Sequence[_Row]) -> str:
    """As schema 1 recorded what a date was planned with."""
    orders = [(row.key, bool(row.insisted)) for row in rows]
    return hashlib.sha256(f"{setup} {orders}".encode()).hexdigest()


def _rewrite(
    connection: sqlite3.Connection,
    key: int,
    order: Order,
    dimensions: Sequence[str],
    *,
    is_edited: bool,
) -> None:
    connection.execute(
        "UPDATE orders SET as_read = coalesce(as_read, body), body = ?, dimensions = ?, "
        "is_edited = ? WHERE id = ?",
        (order.model_dump_json(exclude_defaults=True), json.dumps(dimensions), is_edited, key),
    )


def _add(
    connection: sqlite3.Connection, date: datetime.date, order: Order, dimensions: Sequence[str]
) -> None:
    body = order.model_dump_json(exclude_defaults=True)
    digest = hashlib.sha256(f"only in the scenario of {date}: {body}".encode()).hexdigest()
    connection.execute(
        "INSERT INTO orders (digest, due, date, dimensions, body, name) VALUES (?, ?, ?, ?, ?, ?)",
        (digest, str(date), str(date), json.dumps(dimensions), body, order.id),
    )
