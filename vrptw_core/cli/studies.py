"""What `sweep` and `bench` share: the terms of their runs, and their reports."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from ..files.exports import plan_as_dict
from ..files.exports.rows import Row
from ..files.exports.spreadsheets import as_csv
from ..model import InputError
from ..studies.runner import Terms
from ..studies.study import Result, Study
from . import output

Scheduler = Annotated[str | None, Option(help="Run on this Dask cluster.", metavar="ADDRESS")]
Report = Annotated[Path | None, Option(help="Write an .html report, or the runs as .json or .csv.")]
EachSeconds = Annotated[float | None, Option(help="For each run. Default: 5.", show_default=False)]
AtOnce = Annotated[int | None, Option(help="Runs at once. Default: one for each core.")]


@contextmanager
def terms(
    seconds: float | None,
    iterations: int | None,
    seed: int,
    workers: int | None,
    scheduler: str | None,
) -> Iterator[Terms]:
    with output.progress_bar() as show, output.stop_on_interrupt() as should_stop:
        yield Terms(
            seconds=5 if seconds is None and iterations is None else seconds,
            iterations=iterations,
            seed=seed,
            workers=workers,
            scheduler=scheduler,
            should_stop=should_stop,
            on_progress=lambda done, _: show(done, "Ctrl-C keeps the finished runs"),
        )


def run_as_dict(result: Result) -> dict[str, Any]:
    outcome = (
        plan_as_dict(result.plan)
        if result.plan
        else {"status": "failed", "error": result.error or "not run"}
    )
    return {"label": result.case.label, **outcome}


def check_report(path: Path | None) -> None:
    if path and path.suffix.lower() not in (".html", ".json", ".csv"):
        raise InputError(f"{path.name} must end in .html, .json or .csv.")
    output.check_folder(path)


def write(path: Path | None, study: Study, runs: list[dict[str, Any]], rows: list[Row]) -> None:
    if path is None:
        return
    if path.suffix.lower() == ".html":
        from ..views.report import study_report

        output.write(path, study_report(study))
    else:
        output.write(
            path,
            as_csv(rows) if path.suffix.lower() == ".csv" else json.dumps({"runs": runs}).encode(),
        )
