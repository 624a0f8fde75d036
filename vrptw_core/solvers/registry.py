"""The list of all solvers."""

from ..model import InputError
from .auto import AUTO
from .classic import CLASSICS
from .exact import EXACT
from .interface import Solver
from .or_tools import OR_TOOLS
from .search import SEARCH
from .tsptw import DP, GVNS

SOLVERS: dict[str, Solver] = {
    solver.name: solver for solver in (AUTO, SEARCH, EXACT, OR_TOOLS, *CLASSICS, DP, GVNS)
}
DEFAULT_SOLVER = "auto"


def find_solver(name: str) -> Solver:
    if name not in SOLVERS:
        raise InputError(f"There is no solver '{name}'; choose from {', '.join(SOLVERS)}.")
    return SOLVERS[name]
