"""Plans one date of the order book, and moves what does not fit to the next."""

import datetime
import hashlib
from collections.abc import Callable
from dataclasses import dataclass, replace

from ..api import Progress, evaluate, solve
from ..files.conversion import in_dimensions
from ..files.nights import with_night_windows
from ..files.preferences import with_preferences
from ..model import InputError, Order, Plan, Scenario
from ..store import Booked, Conflict, OrderBook, Scenarios

Date = datetime.date
_A_DAY = datetime.timedelta(days=1)


@dataclass(frozen=True, kw_only=True)
class Day:
    plan: Plan
    postponed: list[Booked]
    was_planned: bool
    """Nothing had changed since the date was last planned, so that plan stands."""


def scenario_id(date: Date) -> str:
    return f"day-{date}"


def candidates(book: OrderBook, date: Date) -> list[Booked]:
    """The date's orders, and those that an earlier plan for it moved to the next day."""
    moved = [booked for booked in book.postponed_from(date) if booked.date == date + _A_DAY]
    return sorted([*book.on(date), *moved], key=lambda booked: booked.key)


def is_up_to_date(book: OrderBook, date: Date) -> bool:
    has_plan = Scenarios(book.database).plan_ids(scenario_id(date))
    return bool(has_plan) and book.planned_digest(date) == _digest(book, date)


def plan_day(
    book: OrderBook,
    date: Date,
    *,
    seconds: float | None = None,
    again: bool = False,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Day:
    """Changes nothing if the date is already planned with these orders, unless asked `again`."""
    saved, key = Scenarios(book.database), scenario_id(date)
    with book.database.reading():
        setup, booked, digest = book.setup(), candidates(book, date), _digest(book, date)
        last = saved.plan(saved.plan_ids(key)[0]) if is_up_to_date(book, date) else None
    if last and not again:
        plan = replace(evaluate(last.scenario, last.routes), solver=last.made_by)
        return Day(plan=plan, postponed=book.postponed_from(date), was_planned=True)
    if setup is None:
        raise InputError(
            "No depot and fleet are set for daily planning; give "
            "--setup FILE, or use the Today page."
        )
    scenario, by_id = _scenario(setup, booked, date)

    def search(case: Scenario, start: Plan | None = None) -> Plan:
        return solve(
            case,
            seconds=seconds,
            start=start or (),
            on_progress=on_progress,
            should_stop=should_stop,
        )

    plan = search(scenario)
    if any(order.could_fit for order in plan.missed):
        ranked = search(_in_strict_order(scenario, by_id), plan)
        plan = replace(
            evaluate(scenario, ranked.sequences),
            solver=ranked.solver,
            seconds=plan.seconds + ranked.seconds,
        )
    # Tomorrow is no help to an order that no vehicle could ever serve: it stays, and is listed.
    # So does a skipped optional order, since its price is paid for today.
    served = {visit.order for route in plan.sequences for visit in route.visits}
    shut_today = {o.id for o in scenario.orders if o.is_closed and set(o.weekly_hours) != {None}}
    moved = {
        order.id: order.detail
        for order in plan.unserved
        if ((order.could_fit and not order.is_optional) or order.id in shut_today)
        and order.id not in served
        and not by_id[order.id].insisted
    }
    today = scenario.replace(orders=[order for order in scenario.orders if order.id not in moved])
    plan = replace(evaluate(today, plan.sequences), solver=plan.solver, seconds=plan.seconds)
    with book.database.writing():
        if _digest(book, date) != digest:
            raise Conflict(
                f"The orders for {date} changed while it was being planned; plan it again."
            )
        book.move({entry.key: entry.why_moved for entry in booked if entry.date != date}, date)
        book.move({by_id[order].key: why for order, why in moved.items()}, date + _A_DAY)
        old = saved.open(key)
        if old:
            saved.save(old, today)
        else:
            saved.create(today, key=key)
        saved.add_plan(key, plan)
        book.set_planned_digest(date, digest)
    return Day(plan=plan, postponed=book.postponed_from(date), was_planned=False)


def bring_back(book: OrderBook, keys: list[int], date: Date) -> None:
    """Undoes postponements. When the date is planned again, other orders give way to these."""
    book.move(dict.fromkeys(keys, ""), date, insist=True)


def _digest(book: OrderBook, date: Date) -> str:
    orders = [(booked.key, booked.insisted) for booked in candidates(book, date)]
    return hashlib.sha256(f"{book.database.setting('day_setup')} {orders}".encode()).hexdigest()


def _scenario(
    setup: Scenario, booked: list[Booked], date: Date
) -> tuple[Scenario, dict[str, Booked]]:
    by_id: dict[str, Booked] = {}
    orders, notices = [], []
    dimensions = list(setup.dimensions)
    taken = {depot.id for depot in setup.depots}
    for entry in booked:
        name = entry.order.id
        if name in taken:
            name = f"{name} (#{entry.key})"
            notices.append(f"Two different orders have the id '{entry.order.id}'; one is '{name}'.")
        taken.add(name)
        by_id[name] = entry
        order = in_dimensions(entry.order.on(date), entry.dimensions, dimensions)
        orders.append(order.replace(id=name))
    title = f"Orders for {date}"
    day = with_preferences(setup, name=title, orders=orders, dimensions=dimensions, notices=notices)
    return with_night_windows(day), by_id


def _in_strict_order(scenario: Scenario, by_id: dict[str, Booked]) -> Scenario:
    """Each order gets a priority of its own, so that among equals the latest gives way."""

    def claim(order: Order) -> tuple[bool, int, datetime.date, datetime.datetime, int]:
        entry = by_id[order.id]
        placed = (order.placed or datetime.datetime.max).replace(tzinfo=None)
        return not entry.insisted, -order.priority, entry.due, placed, entry.key

    rank = {order.id: -at for at, order in enumerate(sorted(scenario.orders, key=claim))}
    return scenario.replace(
        orders=[order.replace(priority=rank[order.id]) for order in scenario.orders]
    )
