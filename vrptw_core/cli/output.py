"""What the commands print. Results go to standard output, and the rest to standard error."""

import io
import json
import re
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from rich import box
from rich import progress as bars
from rich.console import Console
from rich.table import Table

from ..api import Progress
from ..files.exports.calls import contents
from ..files.exports.rows import Row, Rows, headers_of
from ..model import InputError, Plan, Visit
from ..model.notices import is_alert
from ..model.units import Units, number
from ..solvers import Solver
from ..travel.shapes import fetch_road_shapes

_MAX_PROBLEMS = 200


def set_up_streams() -> None:
    """Makes every name printable, also where the default encoding is a code page such as cp1252.

    Files and pipes get UTF-8. A terminal keeps its encoding, and shows an escape sequence for a
    character that it does not have.
    """
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")


def say(text: str = "", *, error: bool = False, style: str | None = None) -> None:
    _console(error).print(_printable(text), style=style, soft_wrap=True)


def _console(error: bool = False) -> Console:
    return Console(stderr=error, markup=False, emoji=False, highlight=False)


def _printable(value: object) -> str:
    """A name from a file must not carry escape codes to the terminal."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", "" if value is None else str(value))


def print_json(value: object) -> None:
    print(json.dumps(value, allow_nan=False))


def print_problems(error: InputError) -> None:
    for problem in error.problems[:_MAX_PROBLEMS]:
        say(f"Error: {problem}", error=True, style="red")
    if (more := len(error.problems) - _MAX_PROBLEMS) > 0:
        say(f"... and {more:,} more. `vrptw read --skip-bad-rows` lists every row.", error=True)


def print_rows(rows: Sequence[Row]) -> None:
    headers = headers_of(rows)
    grid, console = Table(box=box.SIMPLE_HEAD), _console()
    for header in headers:
        is_text = any(isinstance(row.get(header), str) for row in rows)
        grid.add_column(_printable(header), justify="left" if is_text else "right", overflow="fold")
    for row in rows:
        grid.add_row(*(_printable(row.get(header)) for header in headers))
    if not console.is_terminal:
        console.width = 200
    if rows:
        console.print(grid)


def print_summary(plan: Plan) -> None:
    table = Rows(plan)
    say(plan.scenario.name or "Plan", style="bold")
    for alert in filter(is_alert, plan.warnings):
        say(alert, style="bold yellow")
    for label, value in table.summary():
        say(f"  {label:<15} {value}")
    print_rows(table.routes())
    for route in plan.sequences:
        trips = (" > ".join(map(_stop_text, trip)) for trip in route.trips)
        say(f"{table.names[route.vehicle]}: {' | '.join(trips)}")
    for planned in plan.routes:
        for trip, tanks in enumerate(planned.compartments, start=1):
            loading = " | ".join(contents(table.units, tank) for tank in tanks)
            say(f"Compartments of {table.names[planned.vehicle]}, trip {trip}: {loading}")
    say()
    for order in plan.skipped:
        say(f"Skipped {order.id}: {order.detail}")
    for order in plan.missed:
        say(f"Unserved {order.id}: {order.detail} {order.remedy}", style="yellow")
    for violation in plan.violations:
        say(f"Broken rule: {violation.detail}. {violation.remedy}", style="red")
    for note in (table.units.travel_source, plan.scenario.description, *plan.warnings):
        if note and not is_alert(note):
            say(note, style="dim")


def _stop_text(visit: Visit) -> str:
    text = f"collect {visit.order}" if visit.kind == "collect" else visit.order
    amounts = visit.demand if any(visit.demand or ()) else visit.pickup
    return f"{text} (part: {' + '.join(map(number, amounts))})" if amounts else text


def with_roads_drawn(plan: Plan) -> Plan:
    warning = fetch_road_shapes([plan])
    return replace(plan, warnings=(*plan.warnings, warning)) if warning else plan


def prepare(*solvers: Solver) -> None:
    if not all(solver.is_prepared() for solver in solvers):
        say("Compiling the planner. This happens once, and takes a minute or two.", error=True)
    for solver in solvers:
        if not solver.is_prepared():
            solver.prepare()


@contextmanager
def stop_on_interrupt() -> Iterator[Callable[[], bool]]:
    """The first Ctrl-C stops the work and keeps its result. A second one ends the program."""
    stopped = threading.Event()

    def stop(*_: object) -> None:
        stopped.set()
        signal.signal(signal.SIGINT, previous_handler)

    previous_handler = signal.signal(signal.SIGINT, stop)
    try:
        yield stopped.is_set
    finally:
        signal.signal(signal.SIGINT, previous_handler)


@contextmanager
def progress_bar() -> Iterator[Callable[[float, str], None]]:
    """Yields a function that takes the fraction done and a text. Only a terminal shows the bar."""
    console = _console(error=True)
    columns = (
        bars.BarColumn(),
        bars.TimeElapsedColumn(),
        bars.TextColumn("{task.description}", markup=False),
    )
    with bars.Progress(
        *columns, console=console, transient=True, disable=not console.is_terminal
    ) as bar:
        task = bar.add_task("Starting", total=1)
        yield lambda done, text: bar.update(task, completed=done, description=_printable(text))


@contextmanager
def solve_progress() -> Iterator[tuple[Callable[[Progress], None] | None, Callable[[], bool]]]:
    """Yields the `on_progress` and `should_stop` of a solve."""

    def report(progress: Progress) -> None:
        plan = progress.plan
        text = f"Best so far: {Units(plan.scenario).objective(plan.objective)}"
        if plan.missed:
            text += f", {len(plan.missed)} unserved"
        show(progress.fraction, f"{text} (Ctrl-C stops and keeps this plan)")

    with progress_bar() as show, stop_on_interrupt() as should_stop:
        yield (report if _console(error=True).is_terminal else None), should_stop
