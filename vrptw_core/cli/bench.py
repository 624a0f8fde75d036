"""`vrptw bench`: compares solvers."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ..examples.planes import LAYOUTS, plane
from ..files import load
from ..model import Scenario
from ..solvers import find_solver
from ..studies import instances, lab
from . import flags, output, studies, writing


def bench_command(
    names: Annotated[
        list[str] | None,
        Argument(
            help="Files, instances (R101), classes (R1), or the word random, clustered or mixed.",
            metavar="WHAT...",
        ),
    ] = None,
    solver: Annotated[
        list[str] | None,
        Option(help="A solver to run. Can be repeated.", metavar="NAME[:KEY=VALUE,...]"),
    ] = None,
    size: Annotated[
        int | None, Option("--size", "--customers", help="Number of customers. Default: 100.")
    ] = None,
    folder: Annotated[Path | None, Option(help="A folder that contains the instances.")] = None,
    download: Annotated[
        bool, Option("--download", help="Download missing instances from GitHub.")
    ] = False,
    scheduler: studies.Scheduler = None,
    seconds: studies.SecondsPerRun = None,
    iterations: flags.Iterations = None,
    seed: flags.Seed = 0,
    workers: studies.ParallelRuns = None,
    out: studies.Report = None,
    as_json: flags.Json = False,
) -> None:
    """Compare solvers on benchmark instances, or on your own files."""
    entrants = [lab.parse_solver_choice(text) for text in solver or ["search", "savings", "i1"]]
    writing.check_not_an_input(out, map(Path, names or ()))
    studies.check_report(out)
    chosen = [
        each
        for name in names or ["mixed"]
        for each in _instances(name, size, seed, folder, download)
    ]
    output.prepare(*(find_solver(name) for name, _ in entrants))
    with studies.study_options(seconds, iterations, seed, workers, scheduler) as options:
        study = lab.side_by_side(chosen, entrants, options, kind="bench")
    runs = [
        {
            "instance": r.case.parameter,
            "best_known": r.case.best_known,
            "gap": gap,
            **studies.run_as_dict(r),
        }
        for r, gap in zip(study.results, lab.gaps(study), strict=True)
    ]
    rows = lab.run_rows(study)
    with writing.files_first(studies.study_file(out, study, {"runs": runs}, rows)):
        if as_json:
            output.print_json({"runs": runs})
        else:
            output.print_rows(rows)
            output.print_rows(lab.mean_rows(study) if len(chosen) > 1 else [])
    studies.report_problems(study)


def _instances(
    name: str, size: int | None, seed: int, folder: Path | None, download: bool
) -> list[tuple[Scenario, float | None]]:
    if Path(name).is_file():
        return [(load(name), None)]
    if name in LAYOUTS:
        return [(plane(name, size or 100, seed), None)]
    names = instances.names_of(name, size or 100) if name in instances.CLASSES else [name]
    return [instances.instance(each, size, folder=folder, download=download) for each in names]
