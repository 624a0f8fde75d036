"""What the commands print. Results go to standard output, and all else to standard error."""

import json
import re
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from rich import box
from rich import progress as bars
from rich.console import Console
from rich.table import Table

from ..api import Progress
from ..files.exports import format_for
from ..files.exports.rows import Rows
from ..model import InputError, Plan
from ..model.units import Units
from ..solvers import Solver

_MOST_PROBLEMS = 200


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
    for problem in error.problems[:_MOST_PROBLEMS]:
        say(f"Error: {problem}", error=True, style="red")
    if (more := len(error.problems) - _MOST_PROBLEMS) > 0:
        say(f"... and {more:,} more. `vrptw read --skip-bad-rows` lists every row.", error=True)


def print_summary(plan: Plan) -> None:
    table = Rows(plan)
    say(plan.scenario.name or "Plan", style="bold")
    for label, value in table.summary():
        say(f"  {label:<13} {value}")
    if rows := table.routes():
        grid = Table(box=box.SIMPLE_HEAD)
        for header in rows[0]:
            grid.add_column(_printable(header), justify="left" if header == "Vehicle" else "right")
        for row in rows:
            grid.add_row(*map(_printable, row.values()))
        _console().print(grid)
    for route in plan.sequences:
        say(f"{route.vehicle}: " + " | ".join(" > ".join(v.order for v in t) for t in route.trips))
    say()
    for order in plan.unserved:
        say(f"Unserved {order.id}: {order.detail} {order.remedy}", style="yellow")
    for violation in plan.violations:
        say(f"Broken rule: {violation.detail}. {violation.remedy}", style="red")
    for note in (table.units.travel_source, plan.scenario.description, *plan.warnings):
        if note:
            say(note, style="dim")


def check_writable(path: Path | None, *, on_globe: bool = True) -> None:
    """Before solving, so that a slip does not cost the wait."""
    if path is not None:
        format_for(path.name, on_globe=on_globe)
        if not path.parent.is_dir():
            raise InputError(f"{path} cannot be written: there is no folder {path.parent}.")


def write_plan(plan: Plan, path: Path | None) -> None:
    if path is not None:
        try:
            path.write_bytes(format_for(path.name).write(plan))
        except OSError as error:
            raise InputError(f"{path} cannot be written: {error.strerror}.") from error
        say(f"Wrote {path}", error=True)


def prepare(solver: Solver) -> None:
    if not solver.is_prepared():
        say("Compiling the search. This happens once, and takes about a minute.", error=True)
        solver.prepare()


@contextmanager
def watching() -> Iterator[tuple[Callable[[Progress], None] | None, Callable[[], bool]]]:
    """A progress bar if there is a terminal, and Ctrl-C as a Stop that keeps the best plan."""
    stopped, console = threading.Event(), _console(error=True)

    def stop(*_: object) -> None:
        stopped.set()
        signal.signal(signal.SIGINT, before)

    before = signal.signal(signal.SIGINT, stop)
    columns = (
        bars.BarColumn(),
        bars.TimeElapsedColumn(),
        bars.TextColumn("{task.description}", markup=False),
    )
    try:
        if not console.is_terminal:
            yield None, stopped.is_set
            return
        with bars.Progress(*columns, console=console, transient=True) as bar:
            task = bar.add_task("Starting", total=1)

            def show(progress: Progress) -> None:
                plan = progress.plan
                text = f"best {Units(plan.scenario).objective(plan.objective)}"
                text += f", {len(plan.unserved)} unserved" * bool(plan.unserved)
                bar.update(
                    task, completed=progress.fraction, description=f"{text} (Ctrl-C keeps it)"
                )

            yield show, stopped.is_set
    finally:
        signal.signal(signal.SIGINT, before)
