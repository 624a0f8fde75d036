"""The default: a proof for a small one-vehicle problem, and the search for all else."""

from dataclasses import replace

from ..model import Problem
from .interface import Run, Solution
from .one_van import DP
from .search import SEARCH

_SMALL = 25
_DP_SECONDS = 3
_DP_STATES = 150_000


def _run(problem: Problem, run: Run) -> Solution:
    is_small = len(problem.scenario.orders) <= _SMALL
    if is_small and run.iterations != 0 and not DP.refusal(problem.scenario):
        # Under an iteration limit only the count of states may end it, or plans would vary.
        trial = run if run.iterations else run.or_within(2 * _DP_SECONDS).share(0.5)
        found = DP.run(problem, replace(trial, parameters={"max_states": _DP_STATES}))
        if found.bound is not None or run.is_over:
            return replace(found, solver=DP.name)
        run = replace(run, start=run.start or found.routes)
    return replace(SEARCH.run(problem, run), solver=SEARCH.name)


AUTO = replace(
    SEARCH,
    name="auto",
    summary="Dynamic programming for a small one-vehicle problem, and otherwise the search.",
    run=_run,
)
