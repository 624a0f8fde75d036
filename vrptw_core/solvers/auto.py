"""The default: a proof for a small one-vehicle problem, and the search for all else."""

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
    """The proof says nothing about ties, and the search never returns worse than its start."""
    iterations = min(run.iterations or _TIE_ITERATIONS, _TIE_ITERATIONS)
    short = replace(
        run, iterations=iterations, workers=1, start=proved.routes, report=lambda *_: None
    )
    return SEARCH.run(problem, short).routes


def _run(problem: Problem, run: SolveOptions) -> Solution:
    is_small = len(problem.scenario.orders) <= _SMALL
    if is_small and run.iterations != 0 and not DP.refusal(problem.scenario):
        # Under an iteration limit only the count of states may end it, or plans would vary.
        trial = run if run.iterations else run.or_within(2 * _DP_SECONDS).share(0.5)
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
    summary="Dynamic programming for a small one-vehicle problem, and otherwise the search.",
    run=_run,
)
