"""Solvers for one vehicle and one trip: the travelling salesman problem with time windows."""

from ...model import Problem, Scenario
from ..interface import Parameter, Solution, SolveOptions, Solver
from ..simple import SIMPLE_RULES
from .dp import dynamic_programming

_MAX_STOPS = 500


def _too_large(scenario: Scenario) -> str | None:
    return f"more than {_MAX_STOPS} stops" if len(scenario.orders) > _MAX_STOPS else None


def _run_gvns(problem: Problem, run: SolveOptions) -> Solution:
    from .gvns import gvns

    return gvns(problem, run)


def _prepare_gvns() -> None:
    from .gvns import compile_kernels

    compile_kernels()


def _gvns_is_prepared() -> bool:
    from .kernels.descent import CACHE

    return CACHE.is_complete


DP = Solver(
    name="dp",
    title="Dynamic programming, one vehicle (dp)",
    summary="Dynamic programming (Dumas et al.) for one vehicle. Proves its tour optimal.",
    supports=SIMPLE_RULES | {"fewest vehicles first"},
    unsupported_feature=_too_large,
    run=dynamic_programming,
    parameters=(
        Parameter(
            name="max_states",
            help="Max partial tours kept per step. If more are needed, there is no proof.",
            default=500_000,
            low=10,
            high=2_000_000,
        ),
    ),
)
GVNS = Solver(
    name="gvns",
    title="Variable neighbourhood search, one vehicle (gvns)",
    summary="Variable neighbourhood search (da Silva and Urrutia) for one vehicle.",
    supports=DP.supports,
    unsupported_feature=_too_large,
    run=_run_gvns,
    prepare=_prepare_gvns,
    is_prepared=_gvns_is_prepared,
    parameters=(
        Parameter(
            name="max_level",
            help="Max random shifts per perturbation.",
            default=8,
            low=1,
            high=100,
        ),
        Parameter(
            name="patience",
            help="Perturbations without improvement before a stronger level is tried.",
            default=30,
            low=1,
            high=10_000,
        ),
    ),
)
