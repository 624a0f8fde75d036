"""Schema 2.

In schema 1 a planned date had its orders twice: in the order book, and in a scenario that could be
edited apart from it. The two are merged into the book, and the scenario keeps everything else.
"""

import datetime
import hashlib
import json
import re
import sqlite3
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ...files.conversion import in_dimensions
from ...files.preferences import preference_rule
from ...model import Order, Scenario
from ...model.notices import alert, quoted
from ..day_keys import date_of, day_key
from ..packing import pack_fields, unpack, unpack_fields

_STATEMENTS = (
    "ALTER TABLE scenarios ADD COLUMN plan_id INTEGER",
    "ALTER TABLE scenarios ADD COLUMN is_draft INTEGER NOT NULL DEFAULT 0",
    "UPDATE scenarios SET plan_id = (SELECT max(id) FROM plans WHERE scenario_id = scenarios.id)",
    "ALTER TABLE plans ADD COLUMN parent INTEGER",
    "ALTER TABLE plans ADD COLUMN made_at TEXT",
    "ALTER TABLE plans ADD COLUMN moved TEXT",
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
_MOST_BOOKED_SINCE = 2_000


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
    for row in rows:
        if (order := row.order.on(datetime.date.fromisoformat(row.date))) != row.order:
            _rewrite(connection, row.key, order, row.dimensions, is_edited=False)
    for key, body in connection.execute("SELECT id, body FROM scenarios").fetchall():
        if date := date_of(key):
            fields = {
                name: value for name, value in unpack_fields(body).items() if name != "orders"
            }
            if notice := _merge(connection, date, unpack(body)[0], rows, setup):
                fields["notices"] = [*fields.get("notices", ()), notice]
            update = "UPDATE scenarios SET body = ? WHERE id = ?"
            connection.execute(update, (pack_fields(fields), key))
    _name_the_rest(connection, rows)


def _name_the_rest(connection: sqlite3.Connection, rows: Sequence[_Row]) -> None:
    """The orders that no scenario has get ids that are free on their dates."""
    named = connection.execute("SELECT id, date, name FROM orders WHERE name != ''").fetchall()
    keys, taken = {key for key, _, _ in named}, {(date, name) for _, date, name in named}
    for row in (row for row in rows if row.key not in keys):
        name = row.order.id + f" (#{row.key})" * ((row.date, row.order.id) in taken)
        taken.add((row.date, name))
        connection.execute("UPDATE orders SET name = ? WHERE id = ?", (name, row.key))


def _merge(
    connection: sqlite3.Connection,
    date: datetime.date,
    scenario: Scenario,
    rows: Sequence[_Row],
    setup: str | None,
) -> str:
    """Merges a scenario's edits and late orders with the orders that were booked afterwards.

    Returns a notice if it is unclear what the user meant.
    """
    day, rows = str(date), [row for row in rows if row.due <= str(date)]
    planned = _planned_with(connection, date, rows, setup)
    ids = {_own_id_and_key(order.id)[0] for order in scenario.orders}
    rows = [row for row in rows if row.date == day or row.order.id in ids]
    in_plans = _in_earlier_plans(connection, date) if planned is None else set()
    as_booked = {row.key: _content(_as_planned(row, date, scenario)) for row in rows}
    free: dict[str, list[_Row]] = defaultdict(list)
    for row in sorted(rows, key=lambda row: row.date != day):
        free[row.order.id].append(row)

    def was_planned(row: _Row) -> bool:
        if planned is not None:
            return row.key in planned
        return not row.insisted and as_booked[row.key] in in_plans

    def take(order: Order, *, is_edited: bool) -> _Row | None:
        own_id, key = _own_id_and_key(order.id)
        options = free[own_id]
        fitting = (
            row
            for row in options
            if key in (None, row.key)
            and (
                row.date == day and was_planned(row)
                if is_edited
                else as_booked[row.key] == _content(order)
            )
        )
        row = next(fitting, None)
        if row:
            options.remove(row)
            if row.date == day:
                connection.execute("UPDATE orders SET name = ? WHERE id = ?", (order.id, row.key))
        return row

    changed = [order for order in scenario.orders if not take(order, is_edited=False)]
    doubtful = []
    for order in changed:
        if edited := take(order, is_edited=True):
            own = order.replace(id=edited.order.id)
            _rewrite(connection, edited.key, own, scenario.dimensions, is_edited=True)
        else:
            _add(connection, date, order, scenario.dimensions)
            doubtful += [order.id] if order.date and planned is None else []
    # What was planned and is now missing from the scenario was deleted from it by hand.
    deleted = [(r.key,) for left in free.values() for r in left if r.date == day and was_planned(r)]
    connection.executemany("UPDATE orders SET state = 'cancelled' WHERE id = ?", deleted)
    taken = "" if planned is None else hashlib.sha256((setup or "").encode()).hexdigest()
    connection.execute("INSERT OR REPLACE INTO days VALUES (?, ?)", (day, taken))
    if not doubtful:
        return ""
    return alert(
        f"This day's plan had {quoted(doubtful)}, which the order book lacked. They are kept; "
        "cancel any that were deleted on purpose."
    )


def _planned_with(
    connection: sqlite3.Connection, date: datetime.date, rows: Sequence[_Row], setup: str | None
) -> set[int] | None:
    """The rows of the date's last plan, or None if anything but new bookings changed since."""
    following = str(date + datetime.timedelta(days=1))
    candidates = [row for row in rows if row.date in (str(date), following)]
    stored = connection.execute("SELECT setup FROM days WHERE date = ?", (str(date),)).fetchone()
    for count in range(len(candidates), max(0, len(candidates) - _MOST_BOOKED_SINCE), -1):
        if stored == (_digest(setup, candidates[:count]),):
            return {row.key for row in candidates[:count]}
    return None


def _in_earlier_plans(connection: sqlite3.Connection, date: datetime.date) -> set[str]:
    found = connection.execute("SELECT body FROM plans WHERE scenario_id = ?", (day_key(date),))
    return {_content(order) for (body,) in found.fetchall() for order in unpack(body)[0].orders}


def _as_planned(row: _Row, date: datetime.date, scenario: Scenario) -> Order:
    order = in_dimensions(row.order.on(date), row.dimensions, list(scenario.dimensions))
    return preference_rule(scenario.vehicle_types)(order)


def _own_id_and_key(name: str) -> tuple[str, int | None]:
    """A plan called the second order with an id "C (#4)", after its row."""
    match = re.fullmatch(r"(.*) \(#(\d+)\)", name, re.DOTALL)
    return (match[1], int(match[2])) if match else (name, None)


def _content(order: Order) -> str:
    """A key for an order that ignores any suffix of its id, and its number of dimensions."""
    fields = order.model_dump(exclude={"id", "demand", "pickup"}, exclude_defaults=True)
    amounts = [[each for each in enumerate(a) if each[1]] for a in (order.demand, order.pickup)]
    return repr((_own_id_and_key(order.id)[0], fields, amounts))


def _digest(setup: str | None, rows: Sequence[_Row]) -> str:
    """The hash by which schema 1 recorded the inputs of a date's plan."""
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
