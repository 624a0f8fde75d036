"""Adds the orders of a file to the order book."""

import datetime
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from ..files.tables import Reading
from ..files.tables.days import on_its_own_day
from ..model import InputError, Order
from ..model.notices import is_alert
from ..model.units import counted
from ..store import OrderBook


@dataclass(frozen=True, kw_only=True)
class Booking:
    added: int
    known: int
    dates: dict[datetime.date, int]
    notices: tuple[str, ...]

    def __str__(self) -> str:
        dates = ", ".join(f"{date} ({count:,})" for date, count in sorted(self.dates.items()))
        known = f" {self.known:,} were already in the book." if self.known else ""
        return f"Added {counted(self.added, 'order')}.{known} The file's dates: {dates}."


def book_reading(book: OrderBook, reading: Reading, date: datetime.date) -> Booking:
    """Orders with no date of their own get `date`. A file with a bad row adds nothing."""
    reading.require_every_row()
    if "day_first" in reading.questions:
        raise InputError("The dates could be day first or month first; say which (--date-order).")
    notices = [
        *sorted(reading.about_the_file, key=is_alert, reverse=True),
        *map(str, reading.flags),
    ]
    if reading.depots:
        notices.append("The file's depot is not booked: every day uses the daily set-up's depots.")
    orders = [on_its_own_day(order, reading.days_in.get(order.id, 0)) for order in reading.orders]
    return book_orders(book, orders, reading.dimensions, date, notices)


def book_orders(
    book: OrderBook,
    orders: Sequence[Order],
    dimensions: Sequence[str],
    date: datetime.date,
    notices: Sequence[str] = (),
) -> Booking:
    if not orders:
        raise InputError("There are no orders to add.")
    if lost := [order.id for order in orders if order.lat is None]:
        raise InputError(
            *(f"Order '{name}' has no latitude and longitude; add them." for name in lost)
        )
    dated = [order.replace(date=order.date or date).on(order.date or date) for order in orders]
    added = book.add(dated, dimensions)
    dates = Counter(order.date for order in dated if order.date)
    booked = Counter((entry.date, entry.order.id) for day in dates for entry in book.on(day))
    if added and (twins := sorted({o.id for o in dated if o.date and booked[o.date, o.id] > 1})):
        notices = (
            *notices,
            "Several different orders on one date now have the id "
            f"{', '.join(twins[:20])}. All are "
            "delivered; if one corrects another, delete the old one on the Today page.",
        )
    return Booking(added=added, known=len(dated) - added, dates=dict(dates), notices=tuple(notices))
