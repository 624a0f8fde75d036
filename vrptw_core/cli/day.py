"""`vrptw book` and `vrptw plan-day`: the order book, for scripts and scheduled jobs."""

import datetime
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ..api import evaluate
from ..dispatch.booking import book_file
from ..dispatch.clock import read_time
from ..dispatch.day import plan_day
from ..files import load
from ..files.exports import plan_as_dict
from ..files.loading import read_file
from ..model import Scenario
from ..model.clock import name_of_day
from ..solvers import find_solver
from ..store import Database, OrderBook
from . import flags, output, writing
from .reading import ReadingFlags, parse_date, reading_flags, with_flags_of

DateFlag = Annotated[str | None, Option(metavar="YYYY-MM-DD", help="Default: today.")]


@with_flags_of(reading_flags)
def book_command(
    given: ReadingFlags,
    file: Annotated[Path, Argument(help="A table of orders.")],
    date: DateFlag = None,
) -> None:
    """Add a file's orders to the order book. Orders without a date get the date in --date."""
    name, data = read_file(file)
    booking = book_file(
        OrderBook(Database()), name, data, _date(date), given.options, given.columns
    )
    for line in (str(booking), *booking.notices):
        output.say(line)


def plan_day_command(
    date: DateFlag = None,
    setup: Annotated[
        Path | None,
        Option(help="From now on, plan with this scenario's depots, fleet and settings."),
    ] = None,
    osrm: flags.Osrm = None,
    osm: flags.Osm = None,
    again: Annotated[bool, Option("--again", help="Plan even if nothing has changed.")] = False,
    now: flags.Now = None,
    seconds: flags.Seconds = None,
    out: flags.Out = None,
    as_json: flags.Json = False,
) -> None:
    """Plan one day of the order book, and postpone orders that do not fit. Safe to run twice."""
    book, chosen = OrderBook(Database()), _date(date)
    writing.check_not_an_input(out, [setup])
    writing.check_plan_file(out)
    flags.offer_roads(osrm, osm)
    if setup:
        book.set_setup(load(setup))
    setup_in_use = book.setup()
    if not book.on(chosen) and not book.postponed_from(chosen):
        _report_empty_day(setup_in_use, chosen, out, as_json=as_json)
        return
    output.prepare(find_solver("search"))
    with output.solve_progress() as (on_progress, should_stop):
        day = plan_day(
            book,
            chosen,
            seconds=seconds,
            again=again,
            now=None if now is None else read_time(setup_in_use or Scenario(), now),
            on_progress=on_progress,
            should_stop=should_stop,
        )
    with writing.files_first(writing.plan_file(out, day.plan)):
        if day.was_planned:
            unchanged = f"{chosen} is already planned with these orders; nothing was changed."
            output.say(unchanged, error=as_json)
        if as_json:
            output.print_json(day.as_dict())
        else:
            output.print_summary(day.plan)
            for move in day.as_dict()["postponed"]:
                output.say("Postponed {id} to {to}: {why}".format(**move), style="yellow")


def _report_empty_day(
    setup: Scenario | None, date: datetime.date, out: Path | None, *, as_json: bool
) -> None:
    """An empty plan is written, so that yesterday's file is not mistaken for today's."""
    message = f"There are no orders for {date}."
    if setup is None:
        output.say(message, error=as_json)
        return
    empty = evaluate(setup.replace(name=name_of_day(date)), ())
    with writing.files_first(writing.plan_file(out, empty)):
        output.say(message, error=as_json)
        if as_json:
            output.print_json({**plan_as_dict(empty), "postponed": []})


def _date(text: str | None) -> datetime.date:
    return parse_date(text) if text else datetime.date.today()
