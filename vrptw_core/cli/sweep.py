"""`vrptw sweep`: one file, solved again with some inputs scaled."""

from dataclasses import replace
from typing import Annotated

from typer import Option

from ..model import InputError, Scenario
from ..solvers import DEFAULT_SOLVER, find_solver
from ..studies import findings, what_if
from ..studies.variations import VARIABLES
from . import flags, output, studies

_VARY_HELP = (
    f"Factors for one of {', '.join(VARIABLES)} (default 0.5,2); "
    f"or {what_if.WINDOW_HOURS}=12, or {what_if.ONE_VISIT}."
)


@flags.takes_a_scenario
def sweep_command(
    scenario: Scenario,
    vary: Annotated[list[str], Option(help=_VARY_HELP, metavar="NAME=F1,F2")],
    scheduler: studies.Scheduler = None,
    solver: flags.SolverName = DEFAULT_SOLVER,
    param: flags.Param = None,
    seconds: studies.EachSeconds = None,
    iterations: flags.Iterations = None,
    seed: flags.Seed = 0,
    workers: studies.AtOnce = None,
    out: studies.Report = None,
    as_json: flags.Json = False,
) -> None:
    """Solve a file again with some inputs scaled, and compare."""
    factors = _factors(vary)
    base = replace(what_if.unchanged(scenario), solver=solver, parameters=flags.parameters(param))
    studies.check_report(out)
    output.prepare(find_solver(solver))
    with studies.terms(seconds, iterations, seed, workers, scheduler) as terms:
        study = what_if.sensitivity(base, factors, terms)
    only = next(iter(factors)) if len(factors) == 1 else "base"
    runs = [
        {"parameter": r.case.parameter or only, "factor": r.case.factor, **studies.run_as_dict(r)}
        for r in study.results
    ]
    rows = findings.case_rows(study)
    if as_json:
        output.print_json({"runs": runs})
    else:
        output.print_rows(rows)
        output.say(findings.headline(study))
    studies.write(out, study, runs, rows)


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
