"""`vrptw solve`, `vrptw read`, `vrptw example`, `vrptw schema` and `vrptw compile`."""

import sys
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from ..api import solve
from ..examples import EXAMPLES, example
from ..examples.generated import GENERATORS
from ..files.exports import plan_as_dict
from ..files.scenario_file import scenario_as_dict, scenario_schema, write_scenario
from ..model import InputError, Plan, Scenario
from ..solvers import DEFAULT_SOLVER, SOLVERS, find_solver
from ..travel import build_problem
from . import flags, output, writing


@flags.takes_a_scenario
def solve_command(
    scenario: Scenario,
    solver: flags.SolverName = DEFAULT_SOLVER,
    param: flags.Param = None,
    seconds: flags.Seconds = None,
    iterations: flags.Iterations = None,
    seed: flags.Seed = 0,
    workers: Annotated[
        int | None,
        Option(
            help="How many processor cores to use. Default: all, or 1 with --iterations.",
            rich_help_panel="Solving",
        ),
    ] = None,
    out: flags.Out = None,
    report: flags.Report = None,
    as_json: flags.Json = False,
) -> None:
    """Plan routes for a file. Flags override the file. A limit that is not given does not apply."""
    parameters = flags.parameters(param)
    find_solver(solver).read_parameters(parameters)
    check_outputs(scenario, out, report)
    solve_and_print(
        scenario,
        solver=solver,
        seconds=seconds,
        iterations=iterations,
        seed=seed,
        workers=workers,
        parameters=parameters,
        out=out,
        report=report,
        as_json=as_json,
    )


def check_outputs(scenario: Scenario, out: Path | None, report: Path | None) -> None:
    writing.check_plan_file(out, on_globe=scenario.on_globe)
    writing.check_writable(report)
    if out and report and out.resolve() == report.resolve():
        raise InputError("--out and --report name the same file; choose two different names.")


def solve_and_print(
    scenario: Scenario,
    *,
    out: Path | None,
    report: Path | None,
    as_json: bool,
    solver: str = DEFAULT_SOLVER,
    **options: Any,
) -> None:
    """`options` are those of `solve`."""
    with output.progress_bar() as show:
        problem = build_problem(
            scenario, on_progress=lambda done: show(done, "Getting road distances")
        )
    output.prepare(find_solver(solver))
    with output.solve_progress() as (on_progress, should_stop):
        plan = solve(
            problem, solver=solver, on_progress=on_progress, should_stop=should_stop, **options
        )
    if out or report:
        plan = output.with_roads_drawn(plan)
    with writing.files_first(writing.plan_file(out, plan), (report, lambda _: _report(plan))):
        if as_json:
            output.print_json(plan_as_dict(plan))
        else:
            output.print_summary(plan)


def _report(plan: Plan) -> bytes:
    from ..views.report import plan_report  # slow to import

    return plan_report(plan)


@flags.takes_a_scenario
def read_command(
    scenario: Scenario,
    as_json: Annotated[bool, Option("--json", hidden=True)] = True,
) -> None:
    """Show how a file is read. The output is a scenario file in JSON."""
    output.print_json(scenario_as_dict(scenario))


def example_command(
    name: Annotated[str, Argument(help=", ".join(dict.fromkeys([*EXAMPLES, *GENERATORS])))],
) -> None:
    """Print an example as a scenario file."""
    if name not in (known := dict.fromkeys([*EXAMPLES, *GENERATORS])):
        raise InputError(f"There is no example '{name}'; choose from {', '.join(known)}.")
    text = write_scenario(example(name) if name in EXAMPLES else GENERATORS[name]())
    sys.stdout.buffer.write(text.encode())


def schema_command() -> None:
    """Print the JSON Schema of scenario files."""
    output.print_json(scenario_schema())


def compile_command() -> None:
    """Compile the solvers now, so that the first plan does not wait for it."""
    output.prepare(*SOLVERS.values())
