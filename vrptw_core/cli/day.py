"""`vrptw book` and `vrptw plan-day`: the order book, unattended."""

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
from . import flags, output
from .reading import Answers, answers, parse_date, with_flags_of

DateFlag = Annotated[str | None, Option(metavar="YYYY-MM-DD", help="Default: today.")]


@with_flags_of(answers)
def book_command(
    given: Answers,
    file: Annotated[Path, Argument(help="An order table.")],
    date: DateFlag = None,
) -> None:
    """Add a file's orders to the order book. Those with no date of their own get --date."""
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
    """Plan a date of the order book. What does not fit moves to the next day. Safe to run twice."""
    book, chosen = OrderBook(Database()), _date(date)
    output.check_writable(out)
    flags.offer_roads(osrm, osm)
    if setup:
        book.set_setup(load(setup))
    if not book.on(chosen) and not book.postponed_from(chosen):
        output.say(f"There are no orders for {chosen}.", error=as_json)
        if setup_in_use := book.setup():  # so that yesterday's sheets are not taken for today's
            empty = evaluate(setup_in_use.replace(name=name_of_day(chosen)), ())
            output.write_plan(empty, out)
            if as_json:
                output.print_json({**plan_as_dict(empty), "postponed": []})
        return
    output.prepare(find_solver("search"))
    with output.watching() as (on_progress, should_stop):
        day = plan_day(
            book,
            chosen,
            seconds=seconds,
            again=again,
            now=None if now is None else read_time(book.setup() or Scenario(), now),
            on_progress=on_progress,
            should_stop=should_stop,
        )
    if day.was_planned:
        output.say(
            f"{chosen} is already planned with these orders; nothing was changed.", error=as_json
        )
    if as_json:
        output.print_json(day.as_dict())
    else:
        output.print_summary(day.plan)
        for move in day.as_dict()["postponed"]:
            output.say("Postponed {id} to {to}: {why}".format(**move), style="yellow")
    output.write_plan(day.plan, out)


def _date(text: str | None) -> datetime.date:
    return parse_date(text) if text else datetime.date.today()
