"""What the dispatcher corrected about a customer, for that customer's later orders."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ..files.preferences import MISSING_PREFERENCE_HEADER
from ..model import Order
from ..model.base import Record
from ..model.orders import Windows
from .database import Database

Point = tuple[float, float]
_LABELS = {"service_min": "service time", "windows": "hours", "preferred_vehicle": "usual driver"}


class Customer(Record):
    name: str = ""
    address: str = ""
    position: Point | None = None
    wrong_position: Point | None = None
    """The position that the file gave. If a later file repeats it, it is corrected again."""
    service_min: float = 0
    windows: Windows = ()
    preferred_vehicle: str = ""

    def complete(self, order: Order) -> tuple[Order, list[str]]:
        """Fills in the values that the order lacks. Returns the order and the labels of those."""
        given = {
            "service_min": order.service_min,
            "windows": order.windows or order.weekly_hours,
            "preferred_vehicle": order.preferred_vehicle
            or order.extra.get(MISSING_PREFERENCE_HEADER),
        }
        changes = {f: getattr(self, f) for f in _LABELS if getattr(self, f) and not given[f]}
        labels = [_LABELS[field] for field in changes]
        if self.position and _point(order) in (None, self.wrong_position):
            changes |= {"lat": self.position[0], "lon": self.position[1]}
            labels.insert(0, "position")
        return (order.replace(**changes) if changes else order), labels


def completed(order: Order, customers: Mapping[str, Customer]) -> tuple[Order, list[str]]:
    """Applies the saved corrections for the order's customer, if there are any."""
    customer = customers.get(customer_key(order))
    return customer.complete(order) if customer else (order, [])


def customer_key(order: Order) -> str:
    """The customer's name with the address or position, as the order's file gave them."""
    name, address = (" ".join(text.casefold().split()) for text in (order.name, order.address))
    where = address or _point(order)
    return json.dumps([name, where]) if name or where else ""


def _point(order: Order) -> Point | None:
    return None if order.lat is None or order.lon is None else (order.lat, order.lon)


@dataclass(frozen=True)
class Customers:
    database: Database

    def all(self) -> dict[str, Customer]:
        with self.database.reading() as connection:
            rows = connection.execute("SELECT key, body FROM customers ORDER BY key").fetchall()
        return {key: Customer.model_validate_json(body) for key, body in rows}

    def learn(self, *, as_read: Order, before: Order, after: Order) -> bool:
        """Saves an edit for the customer. Returns False if no customer field was changed."""
        changes: dict[str, Any] = {
            field: getattr(after, field)
            for field in _LABELS
            if getattr(after, field) != getattr(before, field)
        }
        if (
            MISSING_PREFERENCE_HEADER in after.extra
        ):  # the fleet lost that driver; the customer did not change
            changes.pop("preferred_vehicle", None)
        if _point(after) != _point(before):
            changes |= {"position": _point(after), "wrong_position": _point(as_read)}
        if not (changes and (key := customer_key(as_read))):
            return False
        with self.database.writing() as connection:
            row = connection.execute("SELECT body FROM customers WHERE key = ?", (key,)).fetchone()
            known = Customer.model_validate_json(row[0]) if row else Customer()
            body = known.replace(name=as_read.name, address=as_read.address, **changes)
            insert = "INSERT OR REPLACE INTO customers VALUES (?, ?)"
            connection.execute(insert, (key, body.model_dump_json(exclude_defaults=True)))
        return True

    def forget(self, key: str) -> None:
        with self.database.writing() as connection:
            connection.execute("DELETE FROM customers WHERE key = ?", (key,))
