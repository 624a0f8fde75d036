"""The default solver: dynamic programming for a small one-vehicle problem, otherwise the search."""

from collections.abc import Sequence
from dataclasses import replace

from ..model import Problem, Route
from .interface import Solution, SolveOptions
from .search import SEARCH
from .tsptw import DP

_SMALL = 25
_DP_SECONDS = 3
_DP_STATES = 150_000
_TIE_ITERATIONS = 5_000


def _least_working_time(problem: Problem, run: SolveOptions, proved: Solution) -> Sequence[Route]:
    """Breaks ties by working time. The search never returns a worse plan than it starts with."""
    iterations = min(run.iterations or _TIE_ITERATIONS, _TIE_ITERATIONS)
    short = replace(
        run, iterations=iterations, workers=1, start=proved.routes, report=lambda *_: None
    )
    return SEARCH.run(problem, short).routes


def _run(problem: Problem, run: SolveOptions) -> Solution:
    is_small = len(problem.scenario.orders) <= _SMALL
    if is_small and run.iterations != 0 and not DP.refusal(problem.scenario):
        # With an iteration limit, only the state limit may stop it, so that plans are repeatable.
        trial = run if run.iterations else run.with_default_limit(2 * _DP_SECONDS).share(0.5)
        found = DP.run(problem, replace(trial, parameters={"max_states": _DP_STATES}))
        if run.is_over:
            return replace(found, solver=DP.name)
        if found.bound is not None:
            return replace(found, routes=_least_working_time(problem, run, found), solver=DP.name)
        run = replace(run, start=run.start or found.routes)
    return replace(SEARCH.run(problem, run), solver=SEARCH.name)


AUTO = replace(
    SEARCH,
    name="auto",
    title="Automatic choice (auto)",
    summary="Uses dynamic programming for a small one-vehicle problem, otherwise the main search.",
    run=_run,
)
