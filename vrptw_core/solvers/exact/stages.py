"""The course of a proof: each stage raises the bound or improves the plan, until they meet."""

import math
from dataclasses import replace

from ...model import Problem
from ..interface import Run, Solution
from ..search import SEARCH
from ..search.encoding import Encoding, NothingToPlan
from ..search.kernels.layout import Array
from ..search.tours import routes_of, tours_of
from ..search.worker import Candidate, Worker
from .compact import solve_compact
from .generation import generate
from .partition import Outcome, best_service, partition
from .pool import Pool, list_pool
from .relaxation import Relaxation

_SECONDS_UNLESS_TOLD = 120
# The most visits for which each stage is tried, and the most cells in the relaxed matrices.
_LIST_BLINDLY, _PRICE, _COMPACT, _CELLS = 40, 250, 200, 4_500_000
_TOLERANCE = 1e-7


def prove(problem: Problem, run: Run) -> Solution:
    run = replace(run, seconds=run.seconds or _SECONDS_UNLESS_TOLD)
    defaults = SEARCH.read_parameters({})
    visits = sum(order.visits for order in problem.scenario.orders)
    seconds = min(0.2 + 0.03 * visits, run.seconds_left * (0.3 if visits <= _PRICE else 0.75))
    first = replace(run, seconds=run.elapsed + seconds, parameters=defaults)
    found = SEARCH.run(
        problem, replace(first, report=lambda _, routes: run.report(run.spent, routes))
    )
    try:
        encoding = Encoding(problem, defaults, for_proof=True)
    except NothingToPlan:
        return replace(found, bound=0)
    if visits**2 * len(encoding.instance.kinds) > _CELLS or run.is_over:
        return found
    proof = _Proof(encoding, tours_of(encoding, found.routes), run)
    proof.advance()
    return replace(
        found, routes=routes_of(encoding, proof.plan.tours), bound=proof.reported_bound()
    )


class _Proof:
    def __init__(self, encoding: Encoding, tours: Array, run: Run) -> None:
        self.encoding, self.run, self.relaxed = encoding, run, Relaxation(encoding)
        self.worker = Worker(encoding, seed=0)
        self.plan = self._priced(tours)
        self.bound = -math.inf

    def _priced(self, tours: Array) -> Candidate:
        self.worker.load(tours)
        return self.worker.best()

    @property
    def serves_all(self) -> bool:
        shortfall, *missing = self.plan.service
        return not shortfall and bool(sum(missing) == (~self.relaxed.is_possible).sum())

    @property
    def is_proved(self) -> bool:
        return self.bound >= self.plan.score - _TOLERANCE * (1 + abs(self.plan.score))

    @property
    def goes_on(self) -> bool:
        return not (self.is_proved or self.run.is_over)

    def take(self, outcome: Outcome) -> None:
        self.bound = max(self.bound, outcome.bound)
        if outcome.tours is not None and (plan := self._priced(outcome.tours)).beats(self.plan):
            self.plan = plan
            self.run.report(self.run.spent, lambda: routes_of(self.encoding, plan.tours))

    def advance(self) -> None:
        method, relaxed = self.run.parameters["method"], self.relaxed
        if not self.serves_all:
            if relaxed.size <= _LIST_BLINDLY and method != "compact":
                self._serve_the_most()
            return
        self.take(Outcome(bound=max(relaxed.assignment_bound(), relaxed.radial_bound())))
        if (
            method != "compact"
            and self.goes_on
            and (pool := self._list(0.7 if method == "both" else 0.9))
        ):
            self.take(partition(relaxed, pool, self.plan, self.run))
        if method != "columns" and self.goes_on and relaxed.size <= _COMPACT:
            self.take(solve_compact(relaxed, self.plan, self.run))

    def _list(self, share: float) -> Pool | None:
        relaxed, run, prices = self.relaxed, self.run.share(share), None
        if relaxed.size <= _PRICE and not relaxed.has_trips:
            prices = generate(relaxed, self.plan.tours, self.plan.score, run)
            self.take(Outcome(bound=prices.bound if prices else -math.inf))
        if self.is_proved or run.is_over or not (prices or relaxed.size <= _LIST_BLINDLY):
            return None
        return list_pool(relaxed, prices, self.plan.score, run)

    def _serve_the_most(self) -> None:
        """A bound means something only once it is known how much can be served."""
        pool = list_pool(self.relaxed, None, math.inf, self.run.share(0.7))
        if pool and (tours := best_service(self.relaxed, pool, self.run)) is not None:
            self.take(Outcome(bound=0, tours=tours))
            self.take(partition(self.relaxed, pool, self.plan, self.run))

    def reported_bound(self) -> float | None:
        if self.bound == -math.inf:
            return None
        if self.encoding.problem.scenario.objective != "vehicles":
            return self.plan.score if self.is_proved else self.bound
        if self.is_proved:
            return self.plan.vehicles
        # A vehicle outweighs all else. A bound equal to the count would also claim the distance.
        fewest = math.floor(self.bound / self.relaxed.kinds["fixed"].max() + 1e-9)
        return fewest if fewest < self.plan.vehicles else None
