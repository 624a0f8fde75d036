"""The stages of a proof: each raises the bound or improves the plan, until the two are equal."""

import math
from dataclasses import replace

import numpy as np

from ...model import Problem
from ..interface import Solution, SolveOptions
from ..search import SEARCH
from ..search.encoding import Encoding, NothingToPlan
from ..search.kernels.layout import NONE, SAME_TRIP, Array
from ..search.tours import routes_of, tours_of
from ..search.worker import Candidate, Worker
from .column_generation import Prices, generate
from .compact import solve_compact
from .flows import bound_by_flows
from .partition import Outcome, best_service, partition
from .pool import enumerate_pool
from .relaxation import Relaxation, Trip
from .simplification import has_short_trips

_DEFAULT_SECONDS = 120
# The maximum number of visits for each stage, and of cells in the relaxed matrices.
_ENUMERATE_ALL, _COMPACT, _PRICE, _FLOWS, _CELLS = 40, 200, 500, 1000, 4_500_000
_LARGE = 100
_TOLERANCE = 1e-7


def prove(problem: Problem, run: SolveOptions) -> Solution:
    run = replace(run, seconds=run.seconds or _DEFAULT_SECONDS)
    defaults = SEARCH.read_parameters({})
    visits = sum(order.visits for order in problem.scenario.orders)
    share = float(np.interp(visits, (250, 1000), (0.3, 0.75)))
    seconds = min(0.2 + 0.03 * visits, run.seconds_left * share)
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
    def __init__(self, encoding: Encoding, tours: Array, run: SolveOptions) -> None:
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
    def continues(self) -> bool:
        return not (self.is_proved or self.run.is_over)

    def take(self, outcome: Outcome) -> None:
        self.bound = max(self.bound, outcome.bound)
        if outcome.tours is not None and (plan := self._priced(outcome.tours)).beats(self.plan):
            self.plan = plan
            self.run.report(self.run.spent, lambda: routes_of(self.encoding, plan.tours))

    def advance(self) -> None:
        method, relaxed = self.run.parameters["method"], self.relaxed
        if not self.serves_all:
            if relaxed.size <= _ENUMERATE_ALL and method != "compact":
                self._serve_the_most()
            return
        self.take(Outcome(bound=max(relaxed.assignment_bound(), relaxed.radial_bound())))
        if method != "compact" and self.continues:
            self._use_columns(self.run.share(0.7 if method == "both" else 0.9))
        if method != "columns" and self.continues and relaxed.size <= _COMPACT:
            self.take(solve_compact(relaxed, self.plan, self.run))

    def _use_columns(self, run: SolveOptions) -> None:
        relaxed = self.relaxed
        # On a large problem no later stage improves on the prices' bound, so they get all the time.
        is_large = relaxed.size > _COMPACT or (relaxed.size > _LARGE and self.plan.vehicles > 1)
        prices = self._find_prices(self.run if is_large else run)
        if relaxed.has_trips:
            prices = None  # they are for single trips, but whole routes are enumerated
        if self.is_proved or run.is_over or not (prices or relaxed.size <= _ENUMERATE_ALL):
            return
        if pool := enumerate_pool(relaxed, prices, self.plan.score, run):
            self.take(partition(relaxed, pool, self.plan, self.run))

    def _find_prices(self, run: SolveOptions) -> Prices | None:
        relaxed, trips, upper_bound = self.relaxed, _trips(self.plan.tours), self.plan.score
        if relaxed.size > _FLOWS or not trips:
            return None
        can_price = relaxed.size <= _PRICE
        # Cuts raise the bound only slowly when trips are short.
        share = 0.03 if has_short_trips(relaxed) else 0.15
        flows = bound_by_flows(relaxed, trips, upper_bound, run.share(share) if can_price else run)
        self.take(Outcome(bound=flows.bound))
        if not (can_price and self.continues):
            return None
        if prices := generate(relaxed, trips, upper_bound, flows, run):
            self.take(Outcome(bound=prices.bound))
        return prices

    def _serve_the_most(self) -> None:
        """Finds how many visits can be served.

        A bound on cost has no meaning until that is known.
        """
        pool = enumerate_pool(self.relaxed, None, math.inf, self.run.share(0.7))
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
        # The number of vehicles outweighs all other costs. A bound equal to that number would also
        # claim that the distance is optimal.
        fewest = math.floor(self.bound / self.relaxed.kinds["fixed"].max() + 1e-9)
        return fewest if fewest < self.plan.vehicles else None


def _trips(tours: Array) -> list[Trip]:
    served = tours[tours["kind"] != NONE]
    trips = np.split(served, np.flatnonzero(served["begins"] != SAME_TRIP))[1:]
    return [(int(trip["kind"][0]), tuple(trip["task"].tolist())) for trip in trips]
