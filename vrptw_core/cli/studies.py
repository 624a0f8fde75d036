"""What `study`, `sweep` and `bench` share: their days, the options of their runs, and reports."""

import datetime
import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from ..dispatch.booked_days import dates_between, whole_day
from ..files.exports import plan_as_dict
from ..files.exports.rows import Row
from ..files.exports.spreadsheets import as_csv
from ..model import InputError
from ..solvers import DEFAULT_SOLVER, find_solver
from ..store import Database
from ..studies import answers, tables
from ..studies.drawing import with_roads_drawn
from ..studies.experiment import Day
from ..studies.findings import summary
from ..studies.runner import StudyOptions
from ..studies.study import Result, Study
from . import flags, output, writing
from .reading import parse_date, with_flags_of

_MAX_ROWS_PRINTED = 40

Files = Annotated[
    list[Path] | None,
    Argument(help="One file for each day.", metavar="FILE...", show_default=False),
]
FirstDate = Annotated[
    str | None, Option("--from", help="Study booked days from this date.", metavar="YYYY-MM-DD")
]
LastDate = Annotated[str | None, Option("--to", help="The last booked day.", metavar="YYYY-MM-DD")]
WorkingDays = Annotated[
    int, Option(help="Working days per year, for yearly figures.", min=1, max=366)
]
Scheduler = Annotated[str | None, Option(help="Run on this Dask cluster.", metavar="ADDRESS")]
Report = Annotated[
    Path | None, Option(help="Write an .html report, or the results as .json or .csv.")
]
SecondsPerRun = Annotated[
    float | None,
    Option(help="Time limit per run. Default: 5, or 3 in `study`.", show_default=False),
]
ParallelRuns = Annotated[
    int | None, Option(help="How many runs at the same time. Default: one per core.")
]


@contextmanager
def study_options(
    seconds: float | None,
    iterations: int | None,
    seed: int,
    workers: int | None,
    scheduler: str | None,
) -> Iterator[StudyOptions]:
    with output.progress_bar() as show, output.stop_on_interrupt() as should_stop:
        yield StudyOptions(
            seconds=5 if seconds is None and iterations is None else seconds,
            iterations=iterations,
            seed=seed,
            workers=workers,
            scheduler=scheduler,
            should_stop=should_stop,
            on_progress=lambda done, _: show(done, "Ctrl-C stops and keeps the finished runs"),
        )


def run_as_dict(result: Result) -> dict[str, Any]:
    outcome = (
        plan_as_dict(result.plan)
        if result.plan
        else {"status": "failed", "error": result.error or "not run"}
    )
    day = {"day": result.case.day} if result.case.day else {}
    return {"label": result.case.label, **day, **outcome}


def check_report(path: Path | None) -> None:
    if path and path.suffix.lower() not in (".html", ".json", ".csv"):
        raise InputError(f"{path.name} must end in .html, .json or .csv.")
    writing.check_writable(path)


def study_file(
    path: Path | None,
    study: Study,
    result: dict[str, Any],
    rows: list[Row],
    working_days: int = answers.WORKING_DAYS,
) -> writing.OutputFile:
    def content(path: Path) -> bytes:
        if path.suffix.lower() == ".html":
            from ..views.report import study_report  # slow to import

            return study_report(with_roads_drawn(study), working_days)
        return as_csv(rows) if path.suffix.lower() == ".csv" else json.dumps(result).encode()

    return path, content


def report_problems(study: Study) -> None:
    """A study that lost its cluster ends with an error, after its finished runs are printed."""
    if study.details.is_cluster_lost:
        raise InputError(*answers.problems(study))
    for problem in answers.problems(study):
        output.say(problem, error=True, style="yellow")


@dataclass(frozen=True, kw_only=True)
class Request:
    """The days to study, and the flags that every study has."""

    days: list[Day]
    solver: str
    parameters: dict[str, str]
    scheduler: str | None
    seconds: float | None
    iterations: int | None
    seed: int
    workers: int | None
    working_days: int
    out: Path | None
    as_json: bool

    def run(
        self, study: Callable[[Sequence[Day], StudyOptions], Study], seconds: float = 5
    ) -> Study:
        """`seconds` applies if no limit was given."""
        limit = seconds if self.seconds is None and self.iterations is None else self.seconds
        output.prepare(find_solver(self.solver))
        with study_options(
            limit, self.iterations, self.seed, self.workers, self.scheduler
        ) as options:
            return study(
                self.days, replace(options, solver=self.solver, parameters=self.parameters)
            )

    def publish(self, study: Study, result: dict[str, Any]) -> None:
        rows = tables.entry_rows(study, self.working_days)
        with writing.files_first(study_file(self.out, study, result, rows, self.working_days)):
            if self.as_json:
                output.print_json(result)
            else:
                self._print(study, rows)
        report_problems(study)

    def _print(self, study: Study, rows: list[Row]) -> None:
        shown = rows if study.kind in ("sensitivity", "fleet") else rows[:_MAX_ROWS_PRINTED]
        output.print_rows(shown)
        if more := len(rows) - len(shown):
            output.say(f"... and {more:,} more. To see all, add --out FILE.csv.", style="dim")
        baseline = f"Baseline: {summary(study.baseline)}."
        for line in filter(
            None, (baseline, answers.about_the_baseline(study), *answers.notes(study))
        ):
            output.say(line, style="dim")
        output.say(answers.headline(study), style="bold")
        for line in answers.consequences(study, self.working_days):
            output.say(line)


@with_flags_of(flags.scenario_reader)
def _request(
    read: flags.Reader,
    files: Files = None,
    first: FirstDate = None,
    last: LastDate = None,
    working_days: WorkingDays = answers.WORKING_DAYS,
    scheduler: Scheduler = None,
    solver: flags.SolverName = DEFAULT_SOLVER,
    param: flags.Param = None,
    seconds: SecondsPerRun = None,
    iterations: flags.Iterations = None,
    seed: flags.Seed = 0,
    workers: ParallelRuns = None,
    out: Report = None,
    as_json: flags.Json = False,
) -> Request:
    if bool(files) == bool(first or last):
        raise InputError("Give either files, or booked dates with --from and --to.")
    check_report(out)
    return Request(
        days=_from_files(read, files) if files else _booked(read, first, last),
        solver=solver,
        parameters=flags.parameters(param),
        scheduler=scheduler,
        seconds=seconds,
        iterations=iterations,
        seed=seed,
        workers=workers,
        working_days=working_days,
        out=out,
        as_json=as_json,
    )


def takes_days(command: Callable[..., None]) -> Callable[..., None]:
    """Replaces a command's first argument with FILE... and the flags of a study."""
    return flags.protect_input_files(with_flags_of(_request)(command))


def _from_files(read: flags.Reader, files: list[Path]) -> list[Day]:
    if len(files) == 1:
        return [Day(read(files[0]))]
    are_distinct, days = len({path.stem for path in files}) == len(files), []
    for number, path in enumerate(files, start=1):
        try:
            days.append(Day(read(path), name=path.stem if are_distinct else f"Day {number}"))
        except InputError as error:
            raise InputError(*(f"{path.name}: {problem}" for problem in error.problems)) from error
    return days


def _booked(read: flags.Reader, first: str | None, last: str | None) -> list[Day]:
    """A day's plan is its baseline, unless a flag changes its inputs."""
    start = parse_date(first, "--from") if first else datetime.date.min
    end = parse_date(last, "--to") if last else datetime.date.max
    database, days = Database(), []
    for date in dates_between(database, start, end):
        scenario, plan = whole_day(database, date)
        changed = read(scenario)
        days.append(Day(changed, plan if changed == scenario else None, str(date)))
    return days
