"""The state of each order of a date."""

import datetime
from collections.abc import Collection
from typing import Literal, get_args

from ..model import DayProgress, InputError
from ..model.notices import quoted
from ..store import Booked, OrderBook, Plans, Setup, day_key
from ..store.days import Days

State = Literal["booked", "planned", "done", "failed", "postponed", "cancelled"]
STATES: tuple[State, ...] = get_args(State)


def order_states(book: OrderBook, date: datetime.date) -> list[tuple[Booked, State]]:
    """A booked order is on no route. A postponed one is also listed on its new date."""
    plans = Plans(book.database)
    with book.database.reading():
        progress = Setup(book.database).day_fields(date).get("progress")
        routes = plans.routes(plans.current(day_key(date)))
        entries = Days(book.database).entries(date)
        postponed, cancelled = book.postponed_from(date), book.cancelled_on(date)
    routed = {visit.order for route in routes for visit in route.visits}
    outcomes = DayProgress.checked(**progress).outcomes if progress else {}
    found: list[tuple[Booked, State]] = [
        (entry, outcomes.get(name) or ("planned" if name in routed else "booked"))
        for name, entry in entries.items()
    ]
    found += [(entry, "postponed") for entry in postponed]
    found += [(entry, "cancelled") for entry in cancelled]
    return found


def check_not_retried(book: OrderBook, date: datetime.date, ids: Collection[str]) -> None:
    """Refuses to mark a failed stop as done once it is booked again, to avoid two deliveries."""
    entries = Days(book.database).entries(date)
    if retried := [name for name in ids if name in entries and entries[name].state == "retried"]:
        raise InputError(f"{quoted(retried)} failed, and is booked again for a later day.")
