"""Adds the orders of a file to the order book."""

import datetime
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..files.tables import Reading
from ..files.tables.days import on_its_own_day
from ..model import InputError, Order
from ..model.clock import DAY
from ..model.notices import is_alert, quoted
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
    if early := [o.id for o in reading.orders if _is_collected_earlier(o, reading.days_in)]:
        raise InputError(
            f"The order book plans one day at a time, but the pick-up of {quoted(early)} is on an "
            "earlier day than the delivery; give both one date, or do not use the pick-up times."
        )
    orders = [on_its_own_day(order, reading.days_in.get(order.id, 0)) for order in reading.orders]
    return book_orders(book, orders, reading.dimensions, date, notices)


def _is_collected_earlier(order: Order, days_in: Mapping[str, int]) -> bool:
    windows = order.origin.windows if order.origin else ()
    return any((end or start) < days_in.get(order.id, 0) * DAY for start, end in windows)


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
    if lost := [order.id for order in orders if order.origin and order.origin.lat is None]:
        raise InputError(
            *(
                f"The pick-up place of order '{name}' has no latitude and longitude; add them."
                for name in lost
            )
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
