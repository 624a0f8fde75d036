"""Orders by delivery date, and the postponements between dates."""

import datetime
import hashlib
import json
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from ..files.known_orders import is_same_order
from ..files.scenario_file import read_scenario, write_scenario
from ..model import InputError, Order, Scenario
from .database import Database

MAX_BOOKED = 100_000

Date = datetime.date


@dataclass(frozen=True, kw_only=True)
class Booked:
    """An order in the book. Its key also tells the order in which they were added."""

    key: int
    order: Order
    dimensions: tuple[str, ...]
    due: Date
    date: Date
    """When it is to be served: `due`, or later if it was postponed."""
    insisted: bool
    """It was brought back, so others give way to it."""
    why_moved: str


@dataclass(frozen=True)
class OrderBook:
    database: Database

    def add(self, orders: Sequence[Order], dimensions: Sequence[str]) -> int:
        """Every order needs a date. Those already there are skipped. Returns how many were new."""
        units, rows = json.dumps(list(dimensions)), []
        for order in self._not_yet_known(orders, tuple(dimensions)):
            body, date = order.model_dump_json(exclude_defaults=True), str(order.date)
            rows.append(
                (hashlib.sha256((units + body).encode()).hexdigest(), date, date, units, body)
            )
        with self.database.writing() as connection:
            added = connection.executemany(
                "INSERT OR IGNORE INTO orders (digest, due, date, dimensions, body) "
                "VALUES (?, ?, ?, ?, ?)",
                rows,
            ).rowcount
            if connection.execute("SELECT count(*) FROM orders").fetchone()[0] > MAX_BOOKED:
                raise InputError(
                    f"The order book holds at most {MAX_BOOKED:,} orders, so none were added; "
                    "delete some past dates."
                )
        return added

    def _not_yet_known(self, orders: Sequence[Order], units: tuple[str, ...]) -> list[Order]:
        """A digest tells exact copies, but not the same row as an earlier release read it."""
        known: dict[tuple[Date | None, str], list[Order]] = defaultdict(list)
        for date in {order.date for order in orders}:
            for entry in self._select("due = ? AND body LIKE '%\"extra\"%'", str(date)):
                known[date, entry.order.id] += [entry.order] if entry.dimensions == units else []
        return [
            order
            for order in orders
            if not any(is_same_order(stored=old, read=order) for old in known[order.date, order.id])
        ]

    def dates(self) -> dict[Date, int]:
        with self.database.reading() as connection:
            rows = connection.execute(
                "SELECT date, count(*) FROM orders GROUP BY date ORDER BY date"
            )
            return {Date.fromisoformat(date): count for date, count in rows}

    def on(self, date: Date) -> list[Booked]:
        return self._select("date = ?", str(date))

    def postponed_from(self, date: Date) -> list[Booked]:
        """Those that were due by this date and are now later."""
        return self._select("due <= ?1 AND date > ?1", str(date))

    def _select(self, condition: str, value: str) -> list[Booked]:
        query = (
            "SELECT id, body, dimensions, due, date, insisted, why_moved "
            f"FROM orders WHERE {condition} ORDER BY id"
        )
        with self.database.reading() as connection:
            rows = connection.execute(query, (value,)).fetchall()
        return [
            Booked(
                key=key,
                order=Order.model_validate_json(body),
                dimensions=tuple(json.loads(dimensions)),
                due=Date.fromisoformat(due),
                date=Date.fromisoformat(date),
                insisted=bool(insisted),
                why_moved=why,
            )
            for key, body, dimensions, due, date, insisted, why in rows
        ]

    def move(self, reasons: Mapping[int, str], to: Date, *, insist: bool = False) -> None:
        with self.database.writing() as connection:
            connection.executemany(
                "UPDATE orders SET date = ?, why_moved = ?, insisted = max(insisted, ?) "
                "WHERE id = ?",
                [(str(to), why, insist, key) for key, why in reasons.items()],
            )

    def delete(self, keys: Iterable[int]) -> None:
        with self.database.writing() as connection:
            connection.executemany("DELETE FROM orders WHERE id = ?", [(key,) for key in keys])

    def setup(self) -> Scenario | None:
        """The depots, fleet and settings with which every day is planned."""
        text = self.database.setting("day_setup")
        return read_scenario("The daily set-up", text)[0] if text else None

    def set_setup(self, scenario: Scenario) -> None:
        if not scenario.depots or scenario.travel.matrix or scenario.unitless:
            raise InputError(
                "Daily planning needs a depot with a latitude and a longitude, and no fixed matrix."
            )
        bare = scenario.replace(orders=(), locks=(), notices=(), description="")
        self.database.set_setting("day_setup", write_scenario(bare))

    def planned_digest(self, date: Date) -> str | None:
        """Stands for the orders and set-up with which the date was last planned."""
        with self.database.reading() as connection:
            row = connection.execute(
                "SELECT digest FROM days WHERE date = ?", (str(date),)
            ).fetchone()
        return str(row[0]) if row else None

    def set_planned_digest(self, date: Date, digest: str) -> None:
        with self.database.writing() as connection:
            connection.execute("INSERT OR REPLACE INTO days VALUES (?, ?)", (str(date), digest))
