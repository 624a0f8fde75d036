"""Plans one of the firm's days, and moves orders between days."""

import datetime
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any

from ..api import Progress, evaluate
from ..files.exports import plan_as_dict
from ..model import InputError, Plan, Problem, Scenario
from ..model.notices import quoted
from ..store import Booked, Conflict, OrderBook, Scenarios, Setup, day_key
from ..store.days import Days
from ..travel import build_problem
from . import events
from .clock import WorkingPlan
from .phones.inbox import apply_waiting
from .plan_history import POSTPONING, changing, is_current, latest
from .replanning import Precedence, PreviousPlan, replan

Date = datetime.date
NO_SETUP = (
    "No depot and fleet are set for daily planning; give --setup FILE, or upload orders in the "
    "dashboard."
)
_ONE_DAY = datetime.timedelta(days=1)


@dataclass(frozen=True, kw_only=True)
class Day:
    plan: Plan
    postponed: list[Booked]
    was_planned: bool
    """True if nothing had changed since the date was last planned, so that plan was kept."""

    def as_dict(self) -> dict[str, Any]:
        moves = [{"id": b.order.id, "to": str(b.date), "why": b.why_moved} for b in self.postponed]
        return {**plan_as_dict(self.plan), "postponed": moves}


def plan_day(
    book: OrderBook,
    date: Date,
    *,
    seconds: float | None = None,
    again: bool = False,
    now: float | None = None,
    workers: int | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Day:
    """Plans the day and postpones orders that do not fit. A current plan is kept unless `again`."""
    store, key = Scenarios(book.database), day_key(date)
    Setup(book.database).apply_to(date)
    apply_waiting(book.database, date)
    saved, last = latest(store, key), store.current_plan(key)
    if not saved.scenario.depots:
        raise InputError(NO_SETUP)
    if not (saved.scenario.orders or book.postponed_from(date)):
        return Day(plan=evaluate(saved.scenario, ()), postponed=[], was_planned=False)
    if last and not again and now is None and is_current(last.scenario, saved.scenario):
        plan = replace(evaluate(saved.scenario, last.routes), solver=last.made_by)
        if not orders_to_postpone(book, date, plan):
            return Day(plan=plan, postponed=book.postponed_from(date), was_planned=True)
    with book.database.writing():
        if (time := current_time_of(saved.scenario, date) if now is None else now) is None:
            _undo_automatic_postponements(book, date)
        else:
            with changing(store, key, "the clock") as work:
                work.advance(time)
        saved, last = latest(store, key), store.current_plan(key)
    problem = build_problem(saved.scenario)
    plan = replan(
        problem,
        PreviousPlan(last.scenario, last.routes) if last else None,
        precedence=order_precedence(book, date),
        seconds=seconds,
        workers=workers,
        on_progress=on_progress,
        should_stop=should_stop,
    )
    with book.database.writing():
        if store.revision(key) != saved.revision or store.plans.current(key) != (last and last.id):
            raise Conflict(f"{date} was changed while it was being planned; plan it again.")
        entries, reasons = Days(book.database).entries(date), orders_to_postpone(book, date, plan)
        # A search that was stopped early does not show that these orders do not fit.
        if reasons and not (should_stop and should_stop()):
            work = WorkingPlan(problem, plan.sequences)
            events.remove_orders(work, reasons)
            store.save(saved, work.scenario)
            book.move(
                {entries[n].key: why for n, why in reasons.items()}, date + _ONE_DAY, by="plan"
            )
            plan = replace(work.explained, solver=plan.solver, seconds=plan.seconds)
        store.add_plan(key, plan)
    return Day(plan=plan, postponed=book.postponed_from(date), was_planned=False)


def current_time_of(scenario: Scenario, date: Date | None) -> float | None:
    """For a day under way: the clock time if it is today, otherwise the last recorded time."""
    if scenario.progress is None:
        return None
    return max(scenario.progress.latest, time_if_today(date) or 0)


def time_if_today(date: Date | None) -> int | None:
    """The minutes since midnight if `date` is today, otherwise None."""
    clock = datetime.datetime.now()
    return clock.hour * 60 + clock.minute if date == clock.date() else None


def _undo_automatic_postponements(book: OrderBook, date: Date) -> None:
    """Moves back the orders that an earlier plan postponed by a day, to try them again."""
    if not Setup(book.database).is_under_way(date + _ONE_DAY):
        later = (
            e
            for e in book.postponed_from(date)
            if (e.date, e.moved_by) == (date + _ONE_DAY, "plan")
        )
        book.move({entry.key: "" for entry in later}, date)


def order_precedence(book: OrderBook, date: Date) -> dict[str, Precedence]:
    """Each order's precedence. If all else is equal, the newest order is left out first."""
    entries = Days(book.database).entries(date)

    def arrival(name: str) -> tuple[Date, datetime.datetime, int]:
        entry = entries[name]
        placed = entry.order.placed or datetime.datetime.max
        return entry.due, placed.replace(tzinfo=None), entry.key

    in_arrival_order = enumerate(sorted(entries, key=arrival))
    return {
        name: Precedence(is_brought_back=entries[name].insisted, seniority=-index)
        for index, name in in_arrival_order
    }


def orders_to_postpone(book: OrderBook, date: Date, plan: Plan) -> dict[str, str]:
    """The unserved orders that could be served on another day, with the reason for each.

    This excludes orders that no vehicle could ever serve, and skipped optional orders, whose skip
    cost is paid today.
    """
    entries, scenario = Days(book.database).entries(date), plan.scenario
    served = {visit.order for route in plan.sequences for visit in route.visits}
    closed = {o.id for o in scenario.orders if o.is_closed and set(o.weekly_hours) != {None}}
    return {
        order.id: order.detail
        for order in plan.unserved
        if ((order.could_fit and not order.is_optional) or order.id in closed)
        and order.id not in served
        and not entries[order.id].insisted
    }


def postpone(
    book: OrderBook,
    date: Date,
    reasons: Mapping[str, str],
    *,
    now: float | None = None,
    build: Callable[[Scenario], Problem] = build_problem,
) -> None:
    """Moves orders to the next day. `reasons` is keyed by their ids on this day."""
    with book.database.writing():
        entries = Days(book.database).entries(date)
        with changing(Scenarios(book.database), day_key(date), POSTPONING, build) as work:
            work.advance(now)
            events.remove_orders(work, reasons)
        book.move(
            {entries[name].key: why for name, why in reasons.items()}, date + _ONE_DAY, by="hand"
        )


def retry_failed(book: OrderBook, date: Date, ids: Collection[str]) -> None:
    """Failed orders are booked again for the next day."""
    with book.database.writing():
        scenario, entries = Days(book.database).read(date), Days(book.database).entries(date)
        reports = scenario.progress.reports if scenario.progress else ()
        notes = {each.order: each.note for each in reports if each.outcome == "failed"}
        handed_over = scenario.handed_over
        if wrong := [name for name in ids if name not in notes or entries[name].state]:
            raise InputError(f"{quoted(wrong)} has not failed, or is already booked again.")
        for name in ids:
            order = entries[name].order
            order = order.replace(origin=None) if name in handed_over else order
            why = f"It failed on {date}. {notes[name]}".strip()
            book.retry(entries[name], order, date + _ONE_DAY, why)


def with_progress_cleared(book: OrderBook, scenario: Scenario, date: Date | None) -> Scenario:
    """Clears the progress. Failed orders that were booked again stay only on their later day."""
    entries = Days(book.database).entries(date) if date else {}
    retried = {name for name, entry in entries.items() if entry.state == "retried"}
    fresh = events.without_progress(scenario)
    return fresh.replace(**fresh.about_orders([o for o in fresh.orders if o.id not in retried]))


def bring_back(book: OrderBook, keys: Collection[int], date: Date) -> None:
    """Undoes postponements. When the date is planned again, other orders are left out first."""
    with book.database.writing():
        entries = [entry for entry in book.postponed_from(date) if entry.key in keys]
        _remove_from_days_under_way(book, entries)
        book.move({entry.key: "" for entry in entries}, date, insist=True)


def delete_orders(book: OrderBook, entries: Collection[Booked]) -> None:
    """A date that is left with no orders loses its plans and its progress too."""
    keys = {entry.key for entry in entries}
    with book.database.writing():
        dates = {entry.date for entry in entries}
        emptied = {date for date in dates if keys >= {entry.key for entry in book.on(date)}}
        _remove_from_days_under_way(book, [entry for entry in entries if entry.date not in emptied])
        book.delete(keys)
        for date in emptied:
            Scenarios(book.database).delete(day_key(date))


def _remove_from_days_under_way(book: OrderBook, entries: Collection[Booked]) -> None:
    """Raises InputError for an order that a driver has been to."""
    keys = {entry.key for entry in entries}
    for date in {entry.date for entry in entries}:
        if Setup(book.database).is_under_way(date):
            names = [n for n, e in Days(book.database).entries(date).items() if e.key in keys]
            with changing(Scenarios(book.database), day_key(date), "moving orders") as work:
                events.remove_orders(work, names)
