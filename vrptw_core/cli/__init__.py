"""The `vrptw` command."""

import sys
from importlib.metadata import version
from typing import Annotated

import typer

from ..model import InputError
from . import accounts, bench, dashboard, day, decisions, planning, replan, roads, sweep
from .output import print_problems, set_up_streams

app = typer.Typer(
    help="Plan vehicle routes with time windows.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
app.command("solve")(planning.solve_command)
app.command("read")(planning.read_command)
app.command("roads")(roads.roads_command)
app.command("replan")(replan.replan_command)
app.command("sweep")(sweep.sweep_command)
app.add_typer(decisions.app, name="study")
app.command("bench")(bench.bench_command)
app.command("book")(day.book_command)
app.command("plan-day")(day.plan_day_command)
app.command("app")(dashboard.app_command)
app.add_typer(accounts.users, name="user")
app.add_typer(accounts.tokens, name="token")
app.command("backup")(accounts.backup_command)
app.command("schema")(planning.schema_command)
app.command("example")(planning.example_command)
app.command("compile")(planning.compile_command)


def _print_version(is_requested: bool) -> None:
    if is_requested:
        print(f"vrptw {version('vrptw-planner')}")
        raise typer.Exit


@app.callback()
def _global_flags(
    _version: Annotated[
        bool,
        typer.Option(
            "--version", help="Print the version and exit.", callback=_print_version, is_eager=True
        ),
    ] = False,
) -> None:
    pass


def main(arguments: list[str] | None = None) -> None:
    set_up_streams()
    try:
        app(arguments, prog_name="vrptw")
    except InputError as error:
        print_problems(error)
        sys.exit(2)
