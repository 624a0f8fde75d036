"""Turns an uploaded order file into a day that is ready to be planned."""

import datetime
from collections.abc import Collection

from ..model import Order, Scenario
from ..store import OrderBook, SavedScenario, Scenarios, day_key
from ..store.days import Days
from . import edits, events
from .booking import Booking, book_orders, on_its_date, with_times_from_own_date
from .plan_history import changing, latest

Date = datetime.date


def can_be_booked(scenario: Scenario) -> bool:
    """Whether the orders can go in the order book: with latitude and longitude, and one visit."""
    return not (
        scenario.unitless
        or scenario.travel.matrix
        or any(order.visits > 1 or order.x is not None for order in scenario.orders)
    )


def likely_date(book: OrderBook, draft: Scenario) -> Date:
    """The file's own date; otherwise the day that has these orders, or the next unplanned day."""
    date, store = Date.today(), Scenarios(book.database)
    if own := sorted({order.date for order in draft.orders if order.date}):
        return next((each for each in own if each >= date), own[0])
    while store.plans.current(day_key(date)):
        orders = [on_its_date(order, date) for order in draft.orders]
        if len(book.not_yet_booked(orders, draft.dimensions)) < len(orders) / 2:
            break
        date += datetime.timedelta(days=1)
    return date


def corrections(book: OrderBook, draft: SavedScenario, date: Date) -> list[str]:
    """The booked orders for which the upload has a different order with the same id."""
    orders = [order for order in _orders(draft, date) if order.date == date]
    new = {order.id for order in book.not_yet_booked(orders, draft.scenario.dimensions)}
    return [n for n, entry in Days(book.database).entries(date).items() if entry.order.id in new]


def no_longer_listed(book: OrderBook, draft: SavedScenario, date: Date) -> list[Order]:
    """The booked orders that the upload lacks, provided that it repeats most of the others."""
    uploaded = {order.id for order in draft.scenario.orders}
    booked = [entry.as_read for entry in book.on(date)]
    lacking = [order for order in booked if order.id not in uploaded]
    return lacking if len(lacking) < len(booked) / 2 else []


def start_day(
    book: OrderBook,
    draft: SavedScenario,
    date: Date,
    *,
    off: Collection[str] = (),
    replacing: Collection[str] = (),
    now: float | None = None,
) -> Booking:
    """Books the draft's orders and deletes the draft. `off` lists the unavailable vehicles."""
    store, key, scenario = Scenarios(book.database), day_key(date), draft.scenario
    with book.database.writing():
        if now is not None:
            with changing(store, key, "the clock") as work:
                work.advance(now)
        _remove(book, date, replacing)
        orders = _orders(draft, date)
        booking = book_orders(book, orders, scenario.dimensions, date, needs_positions=False)
        saved = latest(store, key)
        day = saved.scenario
        for vehicle in day.vehicles if day.progress is None else ():
            if (vehicle in off) != (vehicle in day.unavailable):
                day = (edits.mark_unavailable if vehicle in off else edits.release)(day, vehicle)
        reading = draft.upload and draft.upload.reading_or_none
        about_all_dates = reading.about_the_day if reading and len(booking.dates) > 1 else ()
        notices = [notice for notice in scenario.notices if notice not in about_all_dates]
        is_one_day = len(booking.dates) == 1
        store.save(
            saved,
            day.replace(notices=(*day.notices, *notices)),
            draft.upload if is_one_day else None,
        )
        store.delete(draft.id)
    return booking


def _orders(draft: SavedScenario, date: Date) -> list[Order]:
    reading = draft.upload and draft.upload.reading_or_none
    orders = with_times_from_own_date(draft.scenario.orders, reading.days_in if reading else {})
    return [on_its_date(order, date) for order in orders]


def _remove(book: OrderBook, date: Date, ids: Collection[str]) -> None:
    """A day that is not under way keeps its routes and edits, for the replacement orders."""
    store, key = Scenarios(book.database), day_key(date)
    entries = Days(book.database).entries(date)
    if ids and latest(store, key).scenario.progress:
        with changing(store, key, "replacing orders") as work:
            events.remove_orders(work, ids)
    book.delete(entries[name].key for name in ids)
