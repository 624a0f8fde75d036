"""Proved optima and valid lower bounds. docs/solvers.md describes the stages."""

from importlib import import_module

from ...model import Problem
from ..interface import Parameter, Solution, SolveOptions, Solver
from ..search import SEARCH
from ..simple import SIMPLE_RULES

# The relaxation or the integer program models these rules.
_RELAXED = {
    *("several vehicles", "a mixed fleet", "several depots", "several trips", "pick-ups"),
    *("release times", "several windows", "repeat visits", "minimum intake", "lateness"),
    *("allowed vehicles", "a limit on stops", "priorities", "balance", "timed traffic"),
    *("fewest vehicles first", "vehicles that use different roads"),
}
# The bounds ignore these rules. They stay valid, since the rules only raise the cost of routes or
# forbid some.
_ONLY_ADD_COST = {
    *("regions", "a limit on working time", "a limit on km", "breaks", "driving breaks"),
    *("parking time", "preferred vehicles", "compartments", "overtime"),
}


def _run(problem: Problem, run: SolveOptions) -> Solution:
    from .stages import prove

    return prove(problem, run)


def _prepare() -> None:
    from .compiling import compile_kernels

    SEARCH.prepare()
    compile_kernels()
    import_module(".stages", __name__)


def _is_prepared() -> bool:
    from .kernels import CACHE

    return SEARCH.is_prepared() and CACHE.is_complete


EXACT = Solver(
    name="exact",
    title="Exact solver with lower bounds (exact)",
    summary="Starts from the search's plan, and proves an optimum or gives a lower bound.",
    supports=SIMPLE_RULES | _RELAXED | _ONLY_ADD_COST,
    run=_run,
    prepare=_prepare,
    is_prepared=_is_prepared,
    parameters=(
        Parameter(
            name="method",
            help="Column generation (columns), a CP-SAT model (compact), or both in that order.",
            default="both",
            choices=("both", "columns", "compact"),
        ),
        Parameter(
            name="max_routes",
            help="The maximum number of routes to enumerate. A million need about 1 GB of memory.",
            default=1_000_000,
            low=1,
            high=3_000_000,
        ),
    ),
)
