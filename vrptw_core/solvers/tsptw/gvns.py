"""General variable neighbourhood search (da Silva and Urrutia, 2010)."""

from functools import cache

import numpy as np

from ...model import Problem
from ..interface import Solution, SolveOptions
from ..interrupt import stop_flag
from ..simple import EPSILON, SimpleProblem, Tour
from .costs import tour_costs
from .kernels.descent import CACHE, Array, TourData, perturb_and_descend

_DEFAULT_SECONDS = 5
_DRAWS_PER_SHIFT = 10
_NO_ROAD, _HUGE = 1e10, 1e9


@cache
def compile_kernels() -> None:
    square, row = np.zeros((2, 2)), np.zeros(2)
    van = TourData(square, square, row, row, 0.0, 0.0)
    perturb_and_descend(van, np.array([0, 1, 0]), 0, square, np.zeros(1, np.uint8))
    CACHE.mark_complete()


def gvns(problem: Problem, run: SolveOptions) -> Solution:
    case = SimpleProblem(problem)
    run = run.with_default_limit(min(_DEFAULT_SECONDS, 0.1 * case.size))
    with stop_flag(run) as halt:
        search = _Search(case, run, halt)
        while case.size > 1 and not search.is_over:
            search.restart()
    return Solution(routes=case.routes([search.best]), iterations=search.iterations)


class _Search:
    def __init__(self, case: SimpleProblem, run: SolveOptions, halt: Array) -> None:
        self.case, self.run, self.halt = case, run, halt
        self.rng, costs = np.random.default_rng(run.seed), tour_costs(case)
        self.data = TourData(
            legs=np.minimum(costs.legs, _NO_ROAD),
            busy=np.minimum(costs.busy, _NO_ROAD),
            opens=case.opens,
            closes=np.minimum(case.closes, _HUGE),
            leave_by=float(min(case.leave_by, _HUGE)),
            per_minute=float(costs.per_minute),
        )
        self.best: Tour = []
        self.best_cost, self.iterations = 0.0, 0

    @property
    def is_over(self) -> bool:
        limit = self.run.iterations
        return bool(self.halt[0]) or (limit is not None and self.iterations > limit)

    def restart(self) -> None:
        """Starts from a random tour, removes its lateness, and then lowers its cost."""
        stops = self.rng.permutation(np.arange(1, self.case.size))
        # Shifts never pass a stop that must come first, so the initial order respects the windows.
        moments = self.rng.uniform(self.data.opens, np.maximum(self.data.opens, self.data.closes))
        tour, late, cost = self._vary(stops[moments[stops].argsort()].tolist(), until_on_time=True)
        if late or not self.case.is_feasible(tour):
            tour = self._feasible_subset(tour)
        if tour and len(tour) >= len(self.best):
            tour, _, cost = self._vary(tour, until_on_time=False)
            if (-len(tour), cost) < (-len(self.best), self.best_cost):
                self.best, self.best_cost = tour, cost
                self.run.report(self.run.spent, lambda: self.case.routes([tour]))

    def _vary(self, stops: Tour, *, until_on_time: bool) -> tuple[Tour, float, float]:
        """Applies stronger and stronger perturbations, and returns to one shift after each gain."""
        tour, parameters = np.array([0, *stops, 0]), self.run.parameters
        value, failures = self._descend(tour, 0), 0
        patience = int(parameters["patience"])
        while failures < patience * int(parameters["max_level"]) and not self.is_over:
            if until_on_time and value[0] == 0:
                break
            trial = tour.copy()
            found = self._descend(trial, 1 + failures // patience)
            failures += 1
            if found[0] < value[0] - EPSILON or (found[0] == 0 and found[1] < value[1] - EPSILON):
                tour, value, failures = trial, found, 0
        return tour[1:-1].tolist(), *value

    def _descend(self, tour: Array, shifts: int) -> tuple[float, float]:
        self.iterations += 1
        draws = self.rng.random((shifts * _DRAWS_PER_SHIFT, 2))
        return perturb_and_descend(self.data, tour, shifts, draws, self.halt)

    def _feasible_subset(self, tour: Tour) -> Tour:
        """The stops that can be kept in this order, and then any other that fits somewhere."""
        kept: Tour = []
        for stop in tour:
            if self.rng.random() < 0.9 and self.case.is_feasible([*kept, stop]):
                kept.append(stop)
        for stop in self.rng.permutation(sorted(set(tour) - set(kept))).tolist():
            options = ([*kept[:gap], stop, *kept[gap:]] for gap in range(len(kept) + 1))
            kept = kept if self.halt[0] else next(filter(self.case.is_feasible, options), kept)
        return kept
