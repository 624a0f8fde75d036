"""`vrptw solve`, `vrptw read` and `vrptw compile`."""

from typing import Annotated

from typer import Option

from ..api import solve
from ..files.exports import plan_as_dict
from ..files.scenario_file import scenario_as_dict
from ..model import InputError
from ..solvers import DEFAULT_SOLVER, SOLVERS, find_solver
from ..travel import build_problem
from . import flags, output


def solve_command(
    file: flags.File,
    solver: Annotated[
        str, Option(help=", ".join(SOLVERS), rich_help_panel="Solving")
    ] = DEFAULT_SOLVER,
    param: Annotated[
        list[str] | None,
        Option(help="A solver parameter.", metavar="KEY=VALUE", rich_help_panel="Solving"),
    ] = None,
    seconds: flags.Seconds = None,
    iterations: Annotated[
        int | None,
        Option(help="A limit that gives the same plan every time.", rich_help_panel="Solving"),
    ] = None,
    seed: Annotated[int, Option(help="Seed of the random numbers.", rich_help_panel="Solving")] = 0,
    workers: Annotated[
        int | None,
        Option(help="Default: all cores; 1 with --iterations.", rich_help_panel="Solving"),
    ] = None,
    objective: flags.Goal = None,
    depot: flags.DepotAt = None,
    capacity: flags.Capacity = None,
    vehicles: flags.Vehicles = None,
    fleet: flags.Fleet = None,
    speed: flags.Speed = None,
    detour: flags.Detour = None,
    customers: flags.Customers = None,
    rounding: flags.Rounding = None,
    decimal: flags.Decimal = None,
    date_order: flags.DateOrder = None,
    skip_bad_rows: flags.SkipBadRows = False,
    out: flags.Out = None,
    as_json: flags.Json = False,
) -> None:
    """Plan routes for a file. Flags override the file; what neither gives is unlimited."""
    scenario = flags.scenario_from(locals())
    method, parameters = find_solver(solver), _parameters(param or [])
    method.read_parameters(parameters)
    output.check_writable(out, on_globe=scenario.on_globe)
    problem = build_problem(scenario)
    output.prepare(method)
    with output.watching() as (on_progress, should_stop):
        plan = solve(
            problem,
            solver=solver,
            seconds=seconds,
            iterations=iterations,
            seed=seed,
            workers=workers,
            parameters=parameters,
            on_progress=on_progress,
            should_stop=should_stop,
        )
    if as_json:
        output.print_json(plan_as_dict(plan))
    else:
        output.print_summary(plan)
    output.write_plan(plan, out)


def read_command(
    file: flags.File,
    objective: flags.Goal = None,
    depot: flags.DepotAt = None,
    capacity: flags.Capacity = None,
    vehicles: flags.Vehicles = None,
    fleet: flags.Fleet = None,
    speed: flags.Speed = None,
    detour: flags.Detour = None,
    customers: flags.Customers = None,
    rounding: flags.Rounding = None,
    decimal: flags.Decimal = None,
    date_order: flags.DateOrder = None,
    skip_bad_rows: flags.SkipBadRows = False,
    as_json: Annotated[bool, Option("--json", hidden=True)] = True,
) -> None:
    """Print the scenario as understood, as JSON. The output is itself a scenario file."""
    output.print_json(scenario_as_dict(flags.scenario_from(locals())))


def compile_command() -> None:
    """Compile the search now, so that the first plan does not wait for it."""
    output.prepare(find_solver("search"))


def _parameters(pairs: list[str]) -> dict[str, str]:
    if bad := [pair for pair in pairs if "=" not in pair]:
        raise InputError(f"--param '{bad[0]}' should be written as KEY=VALUE.")
    return dict(pair.split("=", 1) for pair in pairs)
