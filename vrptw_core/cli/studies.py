"""`vrptw sweep` and `vrptw bench`: many plans in one go."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from ..examples.planes import plane
from ..files import load
from ..files.exports import plan_as_dict
from ..files.exports.rows import Row
from ..files.exports.spreadsheets import as_csv
from ..model import InputError, Scenario
from ..solvers import DEFAULT_SOLVER, find_solver
from ..studies import findings, instances, lab, what_if
from ..studies.runner import Terms
from ..studies.study import Result, Study
from ..studies.variations import VARIABLES
from . import flags, output

Scheduler = Annotated[str | None, Option(help="Run on this Dask cluster.", metavar="ADDRESS")]
Report = Annotated[Path | None, Option(help="Write an .html report, or the runs as .json or .csv.")]
EachSeconds = Annotated[float | None, Option(help="For each run. Default: 5.", show_default=False)]
AtOnce = Annotated[int | None, Option(help="Runs at once. Default: one for each core.")]

_VARY_HELP = (
    f"Factors for one of {', '.join(VARIABLES)} (default 0.5,2); "
    f"or {what_if.WINDOW_HOURS}=12, or {what_if.ONE_VISIT}."
)


@flags.takes_a_scenario
def sweep_command(
    scenario: Scenario,
    vary: Annotated[list[str], Option(help=_VARY_HELP, metavar="NAME=F1,F2")],
    scheduler: Scheduler = None,
    solver: flags.SolverName = DEFAULT_SOLVER,
    param: flags.Param = None,
    seconds: EachSeconds = None,
    iterations: flags.Iterations = None,
    seed: flags.Seed = 0,
    workers: AtOnce = None,
    out: Report = None,
    as_json: flags.Json = False,
) -> None:
    """Solve a file again with some inputs scaled, and compare."""
    factors = _factors(vary)
    base = replace(what_if.unchanged(scenario), solver=solver, parameters=flags.parameters(param))
    _check_report(out)
    output.prepare(find_solver(solver))
    with _terms(seconds, iterations, seed, workers, scheduler) as terms:
        study = what_if.sensitivity(base, factors, terms)
    only = next(iter(factors)) if len(factors) == 1 else "base"
    runs = [
        {"parameter": r.case.parameter or only, "factor": r.case.factor, **_run(r)}
        for r in study.results
    ]
    rows = findings.case_rows(study)
    if as_json:
        output.print_json({"runs": runs})
    else:
        output.print_rows(rows)
        output.say(findings.headline(study))
    _write(out, study, runs, rows)


def bench_command(
    names: Annotated[
        list[str] | None,
        Argument(
            help="Files; instances (R101); classes (R1); or random, clustered, mixed.",
            metavar="WHAT...",
        ),
    ] = None,
    solver: Annotated[
        list[str] | None, Option(help="Repeat it to compare.", metavar="NAME[:KEY=VALUE,...]")
    ] = None,
    size: Annotated[
        int | None, Option("--size", "--customers", help="Customers. Default: 100.")
    ] = None,
    folder: Annotated[Path | None, Option(help="A folder that holds the instances.")] = None,
    download: Annotated[bool, Option("--download", help="Fetch missing ones from GitHub.")] = False,
    scheduler: Scheduler = None,
    seconds: EachSeconds = None,
    iterations: flags.Iterations = None,
    seed: flags.Seed = 0,
    workers: AtOnce = None,
    out: Report = None,
    as_json: flags.Json = False,
) -> None:
    """Run solvers side by side on benchmark instances, or on your own files."""
    entrants = [lab.read_entrant(text) for text in solver or ["search", "savings", "i1"]]
    _check_report(out)
    chosen = [
        each
        for name in names or ["mixed"]
        for each in _instances(name, size, seed, folder, download)
    ]
    for name, _ in entrants:
        output.prepare(find_solver(name))
    with _terms(seconds, iterations, seed, workers, scheduler) as terms:
        study = lab.side_by_side(chosen, entrants, terms, kind="bench")
    runs = [
        {"instance": r.case.parameter, "best_known": r.case.best_known, "gap": gap, **_run(r)}
        for r, gap in zip(study.results, lab.gaps(study), strict=True)
    ]
    if as_json:
        output.print_json({"runs": runs})
    else:
        output.print_rows(lab.run_rows(study))
        output.print_rows(lab.mean_rows(study) if len(chosen) > 1 else [])
    _write(out, study, runs, lab.run_rows(study))


def _instances(
    name: str, size: int | None, seed: int, folder: Path | None, download: bool
) -> list[tuple[Scenario, float | None]]:
    if Path(name).is_file():
        return [(load(name), None)]
    if name in ("random", "clustered", "mixed"):
        return [(plane(name, size or 100, seed), None)]
    names = instances.names_of(name, size or 100) if name in instances.CLASSES else [name]
    return [instances.instance(each, size, folder=folder, download=download) for each in names]


def _factors(texts: list[str]) -> dict[str, list[float]]:
    vary: dict[str, list[float]] = {}
    for text in texts:
        name, _, listed = text.partition("=")
        listed = listed or ("12" if name == what_if.WINDOW_HOURS else "0.5,2")
        try:
            vary.setdefault(name, []).extend(map(float, listed.split(",")))
        except ValueError:
            raise InputError(f"--vary '{text}' should be written as {name}=0.5,2.") from None
    return vary


@contextmanager
def _terms(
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


def _run(result: Result) -> dict[str, Any]:
    outcome = (
        plan_as_dict(result.plan)
        if result.plan
        else {"status": "failed", "error": result.error or "not run"}
    )
    return {"label": result.case.label, **outcome}


def _check_report(path: Path | None) -> None:
    if path and path.suffix.lower() not in (".html", ".json", ".csv"):
        raise InputError(f"{path.name} must end in .html, .json or .csv.")
    output.check_folder(path)


def _write(path: Path | None, study: Study, runs: list[dict[str, Any]], rows: list[Row]) -> None:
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
