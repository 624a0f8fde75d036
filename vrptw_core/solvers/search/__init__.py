"""The default solver: ruin and recreate under simulated annealing, compiled with Numba.

Numba is imported only when the search is first used, so that reading a file stays quick.
"""

from ...model import Problem
from ..interface import Parameter, Solution, SolveOptions, Solver
from ..rules import ALL_RULES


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
    summary="Ruin and recreate with simulated annealing. It supports every rule.",
    supports=ALL_RULES,
    run=_run,
    prepare=_prepare,
    is_prepared=_is_prepared,
    plans_from_now=True,
    parameters=(
        Parameter(
            name="mean_removed",
            help="The average number of visits removed per iteration.",
            default=13,
            low=2,
            high=100,
        ),
        Parameter(
            name="max_string",
            help="The maximum number of consecutive visits removed from a route.",
            default=10,
            low=1,
            high=100,
        ),
        Parameter(
            name="neighbours",
            help="The number of nearby visits next to which a visit is tried.",
            default=14,
            low=1,
            high=200,
        ),
        Parameter(
            name="blink_rate",
            help="The share of positions that are skipped at random during an insertion.",
            default=0.01,
            high=0.9,
        ),
        Parameter(
            name="swap_rate",
            help="The share of iterations in which two routes try to swap their last stops.",
            default=1.0,
        ),
        Parameter(
            name="start_temperature",
            help="How much worse an accepted plan may be at the start, in typical leg costs.",
            default=2.0,
            low=1e-6,
            high=1000,
        ),
        Parameter(
            name="end_temperature",
            help="How much worse an accepted plan may be at the end, in typical leg costs.",
            default=0.05,
            low=1e-6,
            high=1000,
        ),
    ),
)
