"""The routes for days: booking orders, planning a day, and reading its progress."""

import datetime
from collections import Counter
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, Path, Query, Request
from starlette.concurrency import run_in_threadpool

from vrptw_core import InputError, jobs
from vrptw_core.cli.reading import ReadingFlags, reading_flags
from vrptw_core.dispatch import plan_cache
from vrptw_core.dispatch.booking import book_file
from vrptw_core.dispatch.day import NO_SETUP, plan_day
from vrptw_core.dispatch.plan_history import is_current, latest
from vrptw_core.dispatch.states import STATES, order_states
from vrptw_core.files.exports import plan_as_dict
from vrptw_core.files.exports.calls import drivers_by_order
from vrptw_core.store import Database, NotAllowed, OrderBook, Scenarios, day_key

from ..responses import Json
from .jobs import JobOptions, Seconds, submit
from .schemas import Booked, Day, Started
from .uploads import file_of

router = APIRouter(prefix="/days/{date}")

_YEARS = range(1970, 3000)
_FILE = {"type": "string", "format": "binary"}
_UPLOAD = {
    "multipart/form-data": {
        "schema": {"type": "object", "properties": {"file": _FILE}, "required": ["file"]}
    },
    "application/octet-stream": {"schema": _FILE},
}


def _date(date: Annotated[str, Path(json_schema_extra={"format": "date"})]) -> datetime.date:
    try:
        if (found := datetime.date.fromisoformat(date)).year in _YEARS:
            return found
    except ValueError:
        pass
    raise InputError(f"'{date}' is not a date that can be planned; write it as 2026-03-04.")


def _book_to_change(request: Request) -> OrderBook:
    if request.state.actor.is_viewer:
        raise NotAllowed("This token has the viewer role, so it cannot change a day.")
    return OrderBook(Database().used_by(request.state.actor))


def _answers(
    column: Annotated[list[str] | None, Query(description="HEADER=FIELD")] = None,
    sheet: Annotated[list[str] | None, Query()] = None,
    encoding: str | None = None,
    crs: str | None = None,
    timezone: str | None = None,
    merge_lines: bool | None = None,
    hidden_rows: Literal["keep", "skip"] | None = None,
    depot_row: bool | None = None,
    decimal: Literal[".", ","] | None = None,
    date_order: Literal["dmy", "mdy"] | None = None,
) -> ReadingFlags:
    return reading_flags(**locals())


Date = Annotated[datetime.date, Depends(_date)]
Book = Annotated[OrderBook, Depends(_book_to_change)]


@router.post(
    "/orders",
    response_model=Booked,
    openapi_extra={"requestBody": {"required": True, "content": _UPLOAD}},
)
async def book_orders(
    request: Request, book: Book, date: Date, given: Annotated[ReadingFlags, Depends(_answers)]
) -> Json:
    """Adds a file's orders, as `vrptw book` does, whose flags are the query's parameters.

    Orders with no date of their own get this one. The same file twice adds nothing.
    """
    name, data = await file_of(request, "The file")
    booking = await run_in_threadpool(
        book_file, book, name, data, date, given.options, given.columns
    )
    dates = {str(day): count for day, count in sorted(booking.dates.items())}
    return Json(
        {"added": booking.added, "known": booking.known, "dates": dates, "notices": booking.notices}
    )


@router.post("/plan", status_code=202, response_model=Started)
def plan_the_day(book: Book, date: Date, seconds: Seconds = None, again: bool = False) -> Json:
    """Starts a job that does what `vrptw plan-day` does. Its result also has `postponed`.

    Without `again`, a plan that is up to date is kept.
    """
    if not latest(Scenarios(book.database), day_key(date)).scenario.depots:
        raise InputError(NO_SETUP)

    def work(options: JobOptions) -> dict[str, Any]:
        return plan_day(book, date, seconds=seconds, again=again, **options).as_dict()

    return submit(book.database.actor, work, key=jobs.solve_key(day_key(date)))


@router.get("", response_model=Day)
def get_day(date: Date) -> Json:
    """The day's plan, and the state of each of its orders."""
    store, key = Scenarios(Database()), day_key(date)
    with store.database.reading():
        scenario, stored = latest(store, key).scenario, store.current_plan(key)
        states = order_states(OrderBook(store.database), date)
    plan = stored and plan_cache.evaluated(store, stored)
    drivers = drivers_by_order(stored.scenario, stored.routes) if stored else {}
    reports = {each.order: each for each in scenario.progress.reports} if scenario.progress else {}
    orders = []
    for entry, state in states:
        is_here = state not in ("postponed", "cancelled")
        report = reports.get(entry.name) if is_here else None
        orders.append(
            {
                "id": entry.name,
                "state": state,
                "driver": drivers.get(entry.name) if is_here else None,
                "is_reported": report is not None,
                "time": report.time if report and report.is_timed else None,
                "note": report.note if report else entry.why_moved,
            }
        )
    counts = Counter(state for _, state in states)
    progress = {
        "now": scenario.progress.latest if scenario.progress else None,
        "counts": {state: counts[state] for state in STATES},
        "orders": orders,
    }
    return Json(
        {
            "date": str(date),
            "plan": plan_as_dict(plan) if plan else None,
            "is_up_to_date": bool(plan and is_current(plan.scenario, scenario)),
            "progress": progress,
        }
    )
