"""What programs may rely on. Later releases may add to these lists, and never take from them."""

import inspect

import typer

import vrptw_core
from vrptw_core.cli import app
from vrptw_core.solvers import SOLVERS

TYPES = (
    "Break Costs DelayFormula Depot InputError Lock Matrix Order "
    "OsmExtract OsrmServer Plan Problem Progress"
)
TYPES += " Route Scenario Settings SpeedProfile Travel VehicleType Visit"
ARGUMENTS = {
    "load": "path fleet options skip_bad_rows",
    "build_problem": "scenario roads on_progress",
    "evaluate": "case routes",
    "solve": "case solver seconds iterations seed workers parameters start on_progress should_stop",
}
READING = "objective depot capacity vehicles fleet speed detour osrm osm traffic customers rounding"
READING += " decimal date-order skip-bad-rows json"
SOLVING = "solver param seconds iterations seed workers out"
FLAGS = {
    "read": READING,
    "solve": f"{READING} {SOLVING} report",
    "sweep": f"{READING} {SOLVING} vary scheduler",
    "bench": "solver size folder download scheduler seconds iterations seed workers out json",
    "book": "date decimal date-order",
    "plan-day": "date setup again seconds osrm osm out json",
    "app": "port address osrm osm browser",
    "example": "",
    "compile": "",
}


def test_the_python_api():
    assert {*TYPES.split(), *ARGUMENTS} <= set(vrptw_core.__all__) <= set(dir(vrptw_core))
    for name, promised in ARGUMENTS.items():
        offered = list(inspect.signature(getattr(vrptw_core, name)).parameters)
        assert offered[: len(promised.split())] == promised.split()


def test_the_commands_and_their_flags():
    commands = typer.main.get_command(app).commands
    for name, promised in FLAGS.items():
        offered = {flag for parameter in commands[name].params for flag in parameter.opts}
        assert {f"--{flag}" for flag in promised.split()} <= offered


def test_the_solvers():
    assert {
        "auto",
        "search",
        "exact",
        "ortools",
        "savings",
        "nearest",
        "i1",
        "i2",
        "i3",
        "dp",
        "gvns",
    } <= set(SOLVERS)
