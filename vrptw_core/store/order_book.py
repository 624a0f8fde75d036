"""The firm's orders. Each order is one row, so it has one date and one state."""

import datetime
import hashlib
import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from ..files.conversion import in_dimensions
from ..files.known_orders import is_same_order
from ..model import InputError, Order, Scenario
from ..model.notices import quoted
from ..model.units import counted
from .customers import Customers, completed
from .database import Database
from .setup import Setup

MAX_BOOKED = 100_000

Date = datetime.date
Mover = Literal["", "plan", "hand", "failure"]


@dataclass(frozen=True, kw_only=True)
class Booked:
    """An order in the book. Keys increase in the sequence in which orders were added."""

    key: int
    order: Order
    name: str
    """Its id in the day's plan, which gets a suffix if another order has the same id."""
    dimensions: tuple[str, ...]
    due: Date
    date: Date
    """When it is to be served: `due`, or later if it was postponed."""
    state: Literal["", "cancelled", "retried"]
    """A retried order failed, and has a new row on a later date."""
    insisted: bool
    """The dispatcher brought it back to this date, so other orders are postponed first."""
    moved_by: Mover
    why_moved: str
    as_read: Order
    remembered: str
    """What was filled in from earlier corrections for its customer."""
    is_edited: bool


@dataclass(frozen=True)
class OrderBook:
    database: Database

    def setup(self) -> Scenario | None:
        """The depots, fleet and settings with which days are planned."""
        return Setup(self.database).open()

    def set_setup(self, scenario: Scenario) -> None:
        Setup(self.database).save(scenario)

    def add(self, orders: Sequence[Order], dimensions: Sequence[str]) -> int:
        """Adds orders, which must have dates, and skips known ones. Returns how many were new."""
        units, added = json.dumps(list(dimensions)), Counter[Date]()
        with self.database.writing() as connection:
            customers = Customers(self.database).all()
            taken = {date: self._names(date) for date in {o.date for o in orders if o.date}}
            for order in self.not_yet_booked(orders, dimensions):
                assert order.date
                digest = hashlib.sha256((units + _json(order)).encode()).hexdigest()
                full, labels = completed(order, customers)
                if key := self._insert(digest, order.date, full, dimensions, taken[order.date]):
                    added[order.date] += 1
                    if labels:
                        update = "UPDATE orders SET as_read = ?, remembered = ? WHERE id = ?"
                        connection.execute(update, (_json(order), ", ".join(labels), key))
            if connection.execute("SELECT count(*) FROM orders").fetchone()[0] > MAX_BOOKED:
                raise InputError(
                    f"The order book can hold at most {MAX_BOOKED:,} orders, so none were added; "
                    "delete the orders of some past dates."
                )
            Setup(self.database).touch(added)
            for date, count in added.items():
                self.database.note_change(date, f"Booked {counted(count, 'order')}.")
        return added.total()

    def not_yet_booked(self, orders: Sequence[Order], dimensions: Sequence[str]) -> list[Order]:
        """The orders that are not booked yet. Later edits are ignored in the comparison."""
        known: dict[tuple[Date | None, str], list[Booked]] = defaultdict(list)
        for date in {order.date for order in orders}:
            for entry in self._select("due = ?", str(date)):
                known[date, entry.as_read.id].append(entry)

        def is_known(order: Order, entry: Booked) -> bool:
            read = order
            if entry.dimensions != tuple(dimensions):
                read = in_dimensions(order, dimensions, list(entry.dimensions))
            stored = entry.as_read.replace(date=order.date)
            return is_same_order(stored=stored, read=read) or stored == order

        return [o for o in orders if not any(is_known(o, e) for e in known[o.date, o.id])]

    def put(self, date: Date, order: Order, dimensions: Sequence[str]) -> None:
        """Adds an order that came from no file, exactly as it is."""
        self._insert(None, date, order, dimensions, set())

    def _insert(
        self,
        digest: str | None,
        date: Date,
        order: Order,
        dimensions: Sequence[str],
        taken: set[str],
    ) -> int | None:
        with self.database.writing() as connection:
            added = connection.execute(
                "INSERT OR IGNORE INTO orders (digest, due, date, dimensions, body, name) "
                "VALUES (coalesce(?, hex(randomblob(16))), ?, ?, ?, ?, ?)",
                (
                    digest,
                    str(date),
                    str(date),
                    json.dumps(list(dimensions)),
                    _json(order),
                    order.id,
                ),
            )
            if not (added.rowcount and (key := added.lastrowid)):
                return None
            self._name(key, order.id, taken)
        return key

    def _names(self, date: Date) -> set[str]:
        depots = Setup(self.database).day_fields(date).get("depots", ())
        with self.database.reading() as connection:
            query = "SELECT name FROM orders WHERE date = ? AND state != 'cancelled'"
            names = {name for (name,) in connection.execute(query, (str(date),))}
        return names | {depot["id"] for depot in depots}

    def _name(self, key: int, wanted: str, taken: set[str]) -> None:
        name = f"{wanted} (#{key})" if wanted in taken else wanted
        taken.add(name)
        with self.database.writing() as connection:
            connection.execute("UPDATE orders SET name = ? WHERE id = ?", (name, key))

    def dates(self) -> dict[Date, int]:
        """How many orders each date has, without cancelled ones."""
        with self.database.reading() as connection:
            rows = connection.execute(
                "SELECT date, sum(state != 'cancelled') FROM orders GROUP BY date ORDER BY date"
            )
            return {Date.fromisoformat(date): count for date, count in rows}

    def due_dates(self) -> set[Date]:
        with self.database.reading() as connection:
            rows = connection.execute("SELECT DISTINCT due FROM orders")
            return {Date.fromisoformat(due) for (due,) in rows}

    def on(self, date: Date) -> list[Booked]:
        return self._select("date = ? AND state != 'cancelled'", str(date))

    def cancelled_on(self, date: Date) -> list[Booked]:
        return self._select("date = ? AND state = 'cancelled'", str(date))

    def postponed_from(self, date: Date) -> list[Booked]:
        """The orders that were due by this date, and were moved to a later one."""
        return self._select("due <= ?1 AND date > ?1 AND state != 'cancelled'", str(date))

    def remembered_on(self, date: Date) -> list[Booked]:
        return self._select("date = ? AND state != 'cancelled' AND remembered != ''", str(date))

    def after(self, date: Date) -> list[Booked]:
        return self._select("date > ? AND state != 'cancelled'", str(date))

    def _select(self, condition: str, value: str) -> list[Booked]:
        with self.database.reading() as connection:
            found = connection.execute(
                f"SELECT * FROM orders WHERE {condition} ORDER BY id", (value,)
            )
            names = [column[0] for column in found.description]
            rows = [dict(zip(names, row, strict=True)) for row in found]
        return [
            Booked(
                key=row["id"],
                order=(order := Order.model_validate_json(row["body"])),
                name=row["name"],
                dimensions=tuple(json.loads(row["dimensions"])),
                due=Date.fromisoformat(row["due"]),
                date=Date.fromisoformat(row["date"]),
                state=row["state"],
                insisted=bool(row["insisted"]),
                moved_by=row["moved_by"],
                why_moved=row["why_moved"],
                as_read=Order.model_validate_json(row["as_read"]) if row["as_read"] else order,
                remembered=row["remembered"],
                is_edited=bool(row["is_edited"]),
            )
            for row in rows
        ]

    def rewrite(self, entry: Booked, order: Order, **columns: object) -> None:
        """Replaces the order and other `columns` of its row. `as_read` keeps the original."""
        if "dimensions" in columns:
            columns["dimensions"] = json.dumps(columns["dimensions"])
        more = "".join(f", {column} = :{column}" for column in columns)
        with self.database.writing() as connection:
            connection.execute(
                f"UPDATE orders SET as_read = coalesce(as_read, body), body = :body{more} "
                "WHERE id = :key",
                {**columns, "body": _json(order), "key": entry.key},
            )
            Setup(self.database).touch([entry.date])

    def move(
        self, reasons: Mapping[int, str], to: Date, *, by: Mover = "", insist: bool = False
    ) -> None:
        """Moves orders to a date, with that weekday's hours. Cancelled orders are restored."""
        with self.database.writing():
            taken = self._names(to)
            for key, why in reasons.items():
                for entry in self._select("id = ?", str(key)):
                    if entry.date != to or entry.state == "cancelled":
                        self._name(key, entry.order.id, taken)
                    for date in {entry.date, to}:
                        self.database.note_change(date, f"Moved orders to {to}.")
                    moved = {"date": str(to), "moved_by": by, "why_moved": why, "state": ""}
                    self.rewrite(
                        entry, entry.order.on(to), **moved, insisted=entry.insisted or insist
                    )
            Setup(self.database).touch([to] if reasons else ())

    def retry(self, entry: Booked, order: Order, to: Date, why: str) -> None:
        """The failed attempt stays on its day. The new one is the last to be postponed."""
        with self.database.writing():
            key = self._insert(None, to, order.on(to), entry.dimensions, self._names(to))
            (again,) = self._select("id = ?", str(key))
            self.rewrite(again, again.order, moved_by="failure", why_moved=why, insisted=True)
            self.rewrite(entry, entry.order, state="retried")

    def delete(self, keys: Iterable[int]) -> None:
        with self.database.writing() as connection:
            entries = [entry for key in keys for entry in self._select("id = ?", str(key))]
            connection.executemany("DELETE FROM orders WHERE id = ?", [(e.key,) for e in entries])
            for date in {entry.date for entry in entries}:
                names = (entry.name for entry in entries if entry.date == date)
                self.database.note_change(date, f"Deleted {quoted(names)}.")
                Setup(self.database).touch([date])


def _json(order: Order) -> str:
    return order.model_dump_json(exclude_defaults=True)
