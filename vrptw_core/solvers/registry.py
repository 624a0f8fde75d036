"""The solvers on offer."""

from ..model import InputError
from .interface import Solver
from .search import SEARCH

SOLVERS: dict[str, Solver] = {solver.name: solver for solver in (SEARCH,)}
DEFAULT_SOLVER = "search"


def find_solver(name: str) -> Solver:
    if name not in SOLVERS:
        raise InputError(f"There is no solver '{name}'; choose from {', '.join(SOLVERS)}.")
    return SOLVERS[name]
