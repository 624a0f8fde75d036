"""Loads booked days for a study, without their progress."""

import datetime

from ..model import InputError, Plan, Scenario
from ..store import Database, OrderBook, Scenarios, Setup, day_key
from . import plan_cache
from .events import without_progress
from .plan_history import is_current, latest

MAX_DAYS = 92


def booked_dates(database: Database) -> list[datetime.date]:
    return [date for date, orders in OrderBook(database).dates().items() if orders]


def dates_between(
    database: Database, first: datetime.date, last: datetime.date
) -> list[datetime.date]:
    dates = [date for date in booked_dates(database) if first <= date <= last]
    if not dates:
        raise InputError("No orders are booked on those dates.")
    if len(dates) > MAX_DAYS:
        raise InputError(f"A study takes up to {MAX_DAYS} days, and this range has {len(dates)}.")
    if Setup(database).open() is None:
        raise InputError("Booked days need a set-up with a depot and a fleet; make one first.")
    return dates


def whole_day(database: Database, date: datetime.date) -> tuple[Scenario, Plan | None]:
    """The day's scenario and up-to-date plan. A day under way comes without progress or plan."""
    store, key = Scenarios(database), day_key(date)
    with database.reading():
        scenario, saved = latest(store, key).scenario, store.current_plan(key)
    if scenario.progress:
        return without_progress(scenario), None
    if saved and is_current(saved.scenario, scenario):
        return scenario, plan_cache.evaluated(store, saved)
    return scenario, None
