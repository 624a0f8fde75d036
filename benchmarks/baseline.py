"""Another checkout of this project, as a peer.

Run as a script, this file imports that checkout's package, so it uses only the public API.
"""

import os
import pickle
import subprocess
import sys
from pathlib import Path
from typing import Any

import vrptw_core
from vrptw_core import Problem, Route, Scenario

BASELINE = "baseline"


def prepare_baseline(folder: str) -> None:
    """Compiles its search, which would not fit into a job's time-out."""
    if not Path(folder, "vrptw_core").is_dir():
        raise SystemExit(f"{folder} is not a checkout of this project.")
    _python(folder, "-m", "vrptw_core.cli", "compile")


def solve_in(
    folder: str, problem: Problem, *, seconds: float, seed: int
) -> tuple[list[Route], float]:
    """The routes of that checkout's search on the same matrices, and the seconds that it took."""
    scenario = problem.scenario.model_dump(exclude_defaults=True)
    request = pickle.dumps((scenario, problem.km, problem.minutes, seconds, seed))
    routes, took = pickle.loads(_python(folder, __file__, input=request))
    return [Route(**route) for route in routes], took


def _python(folder: str, *arguments: str, **more: Any) -> bytes:
    # -P keeps this checkout off the path.
    command = [sys.executable, "-P", *arguments]
    environment = os.environ | {"PYTHONPATH": str(Path(folder).resolve())}
    ended = subprocess.run(command, env=environment, stdout=subprocess.PIPE, check=True, **more)
    return bytes(ended.stdout)


def _solve_request() -> None:
    assert Path(vrptw_core.__file__).is_relative_to(os.environ["PYTHONPATH"])
    scenario, km, minutes, seconds, seed = pickle.load(sys.stdin.buffer)
    problem = Problem(scenario=Scenario(**scenario), km=km, minutes=minutes)
    plan = vrptw_core.solve(problem, solver="search", seconds=seconds, seed=seed, workers=1)
    routes = [route.model_dump() for route in plan.sequences]
    pickle.dump((routes, plan.seconds), sys.stdout.buffer)


if __name__ == "__main__":
    _solve_request()
