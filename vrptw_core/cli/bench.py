"""`vrptw bench`: solvers side by side."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ..examples.planes import LAYOUTS, plane
from ..files import load
from ..model import Scenario
from ..solvers import find_solver
from ..studies import instances, lab
from . import flags, output, studies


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
    scheduler: studies.Scheduler = None,
    seconds: studies.EachSeconds = None,
    iterations: flags.Iterations = None,
    seed: flags.Seed = 0,
    workers: studies.AtOnce = None,
    out: studies.Report = None,
    as_json: flags.Json = False,
) -> None:
    """Run solvers side by side on benchmark instances, or on your own files."""
    entrants = [lab.read_entrant(text) for text in solver or ["search", "savings", "i1"]]
    studies.check_report(out)
    chosen = [
        each
        for name in names or ["mixed"]
        for each in _instances(name, size, seed, folder, download)
    ]
    for name, _ in entrants:
        output.prepare(find_solver(name))
    with studies.terms(seconds, iterations, seed, workers, scheduler) as terms:
        study = lab.side_by_side(chosen, entrants, terms, kind="bench")
    runs = [
        {
            "instance": r.case.parameter,
            "best_known": r.case.best_known,
            "gap": gap,
            **studies.run_as_dict(r),
        }
        for r, gap in zip(study.results, lab.gaps(study), strict=True)
    ]
    if as_json:
        output.print_json({"runs": runs})
    else:
        output.print_rows(lab.run_rows(study))
        output.print_rows(lab.mean_rows(study) if len(chosen) > 1 else [])
    studies.write(out, study, {"runs": runs}, lab.run_rows(study))
    studies.tell_problems(study)


def _instances(
    name: str, size: int | None, seed: int, folder: Path | None, download: bool
) -> list[tuple[Scenario, float | None]]:
    if Path(name).is_file():
        return [(load(name), None)]
    if name in LAYOUTS:
        return [(plane(name, size or 100, seed), None)]
    names = instances.names_of(name, size or 100) if name in instances.CLASSES else [name]
    return [instances.instance(each, size, folder=folder, download=download) for each in names]
