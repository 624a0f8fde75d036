"""The default solver: ruin and recreate under simulated annealing, compiled with Numba.

Numba is imported only when the search is first used, so that reading a file stays quick.
"""

from ...model import Problem
from ..interface import Solution, SolveOptions, Solver
from ..rules import ALL_RULES
from .parameters import PARAMETERS


def _run(problem: Problem, run: SolveOptions) -> Solution:
    from .phases import run_search

    return run_search(problem, run)


def _prepare() -> None:
    from .compiling import compile_kernels

    compile_kernels()


def _is_prepared() -> bool:
    from .kernels import CACHE

    return CACHE.is_complete


SEARCH = Solver(
    name="search",
    title="Ruin and recreate search (search)",
    summary="Ruin and recreate with simulated annealing. It supports every rule.",
    supports=ALL_RULES,
    run=_run,
    prepare=_prepare,
    is_prepared=_is_prepared,
    plans_from_now=True,
    parameters=PARAMETERS,
)
