"""Adds the orders of a file to the order book."""

import datetime
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from ..files.loading import read_scenario_or_instance
from ..files.tables import Options, Reading
from ..files.tables.days import on_its_own_day
from ..model import InputError, Order
from ..model.clock import DAY
from ..model.notices import is_alert, quoted
from ..model.units import counted
from ..store import Customers, Mappings, OrderBook
from ..store.customers import completed
from ..store.order_book import MAX_BOOKED


@dataclass(frozen=True, kw_only=True)
class Booking:
    added: int
    known: int
    dates: dict[datetime.date, int]
    notices: tuple[str, ...]

    def __str__(self) -> str:
        dates = ", ".join(f"{date} ({count:,})" for date, count in sorted(self.dates.items()))
        known = f" {self.known:,} were already in the order book." if self.known else ""
        return f"Added {counted(self.added, 'order')}.{known} The file's dates: {dates}."


def book_file(
    book: OrderBook,
    name: str,
    data: bytes,
    date: datetime.date,
    options: Options,
    columns: Mapping[str, str],
) -> Booking:
    """Books an order table (using any saved column mapping) or the orders of a scenario file."""
    if whole := read_scenario_or_instance(name, data, options.encoding):
        notice = "Only the file's orders are booked: every day uses the set-up's depots and fleet."
        return book_orders(book, whole[0].orders, whole[0].dimensions, date, [notice])
    upload = Mappings(book.database).open({name: data}, options, columns, joining=book.setup())
    return book_reading(book, replace(upload, max_rows=MAX_BOOKED).reading, date)


def book_reading(book: OrderBook, reading: Reading, date: datetime.date) -> Booking:
    """Orders with no date of their own get `date`. A file with a bad row adds nothing."""
    reading.require_every_row()
    if "day_first" in reading.questions:
        raise InputError(
            "The dates could be day first or month first; choose one with --date-order."
        )
    notices = [
        *sorted(reading.about_the_file, key=is_alert, reverse=True),
        *map(str, reading.flags),
    ]
    if reading.depots:
        notices.append("The file's depot is not booked: every day uses the depots of the set-up.")
    orders = with_times_from_own_date(reading.orders, reading.days_in)
    return book_orders(book, orders, reading.dimensions, date, notices)


def with_times_from_own_date(orders: Sequence[Order], days_in: Mapping[str, int]) -> list[Order]:
    """Converts times that count from the file's first date to count from each order's own date."""
    if early := [order.id for order in orders if _is_collected_earlier(order, days_in)]:
        raise InputError(
            f"The order book plans one day at a time, but the pick-up of {quoted(early)} is on an "
            "earlier day than the delivery; give both the same date, or omit the pick-up times."
        )
    return [on_its_own_day(order, days_in.get(order.id, 0)) for order in orders]


def _is_collected_earlier(order: Order, days_in: Mapping[str, int]) -> bool:
    windows = order.origin.windows if order.origin else ()
    return any((end or start) < days_in.get(order.id, 0) * DAY for start, end in windows)


def book_orders(
    book: OrderBook,
    orders: Sequence[Order],
    dimensions: Sequence[str],
    date: datetime.date,
    notices: Sequence[str] = (),
    *,
    needs_positions: bool = True,
) -> Booking:
    """If `needs_positions` is false, an address is enough, since it can be geocoded later."""
    if not orders:
        raise InputError("There are no orders to add.")
    dated = [on_its_date(order, date) for order in orders]
    customers = Customers(book.database).all()
    full = [completed(order, customers)[0] for order in dated]
    if lost := [
        f"{what} has no latitude and longitude; add them."
        for order in full
        for what, place in (
            (f"Order '{order.id}'", order),
            (f"The pick-up place of order '{order.id}'", order.origin),
        )
        if place and place.lat is None and (needs_positions or not place.address)
    ]:
        raise InputError(*lost)
    added = book.add(dated, dimensions)
    dates = Counter(order.date for order in dated if order.date)
    booked = Counter((entry.date, entry.order.id) for day in dates for entry in book.on(day))
    if added and (
        duplicate_ids := sorted({o.id for o in dated if o.date and booked[o.date, o.id] > 1})
    ):
        notices = (
            *notices,
            "Several different orders on one date now have the id "
            f"{', '.join(duplicate_ids[:20])}. "
            "All of them will be planned. If one corrects another, delete the old one "
            "on the Today page.",
        )
    if added and (known := sum(new is not old for new, old in zip(full, dated, strict=True))):
        notices = (
            *notices,
            f"Saved customer details were filled in for {counted(known, 'order')}.",
        )
    return Booking(added=added, known=len(dated) - added, dates=dict(dates), notices=tuple(notices))


def on_its_date(order: Order, date: datetime.date) -> Order:
    """Uses `date` for an order that has no date of its own."""
    return order.replace(date=order.date or date).on(order.date or date)
