"""Dynamic programming over (stops visited, last stop), after Dumas et al. (1995).

Each step extends every partial tour by one stop. Passes that keep only the most promising tours
come first: they give a plan at once, and a cost that prunes the passes after them. A pass that
had to drop none proves its result.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...model import Problem
from ..interface import Solution, SolveOptions
from ..simple import EPSILON, SimpleProblem, Tour
from .costs import tour_costs
from .states import States, bit_sets, undominated

_FIRST_WIDTH, _GROWTH = 100, 12
_HUGE = 1e15
_DEFAULT_SECONDS = 60


@dataclass(frozen=True)
class _Best:
    tour: Tour
    cost: float

    def beats(self, other: "_Best") -> bool:
        return (-len(self.tour), self.cost) < (-len(other.tour), other.cost - 1e-9)


def dynamic_programming(problem: Problem, run: SolveOptions) -> Solution:
    case, run = SimpleProblem(problem), run.with_default_limit(_DEFAULT_SECONDS)
    program, most = _DynamicProgram(case, run), int(run.parameters["max_states"])
    may_serve_all = bool((case.demand.sum(axis=0) <= case.capacity + EPSILON).all())
    width, is_proved = min(_FIRST_WIDTH, most), case.size == 1
    while not is_proved and not run.is_over:
        is_proved = may_serve_all and program.sweep(width, serve_all=True)
        if len(program.best.tour) < case.size - 1:
            may_serve_all &= not is_proved
            is_proved = program.sweep(min(width, most // 5 + 1), serve_all=False)
        if width == most:
            break
        width = min(width * _GROWTH, most)
    best = program.best
    bound = best.cost if case.scenario.objective != "vehicles" else float(bool(best.tour))
    return Solution(routes=case.routes([best.tour]), bound=bound if is_proved else None)


class _DynamicProgram:
    def __init__(self, case: SimpleProblem, run: SolveOptions) -> None:
        self.case, self.run, self.costs = case, run, tour_costs(case)
        self.best = _Best([], 0)
        self.bits = bit_sets(case.size)
        self.closes = np.minimum(case.closes, _HUGE)
        quickest = self.costs.busy.copy()
        for via in range(1, case.size):
            np.minimum(quickest, quickest[:, via, None] + quickest[via], out=quickest)
        # Starting at a stop later than cutoffs[stop, k] rules out the stops in missed[stop, k + 1].
        cutoffs = self.closes - quickest + EPSILON
        np.fill_diagonal(cutoffs, np.inf)
        order = cutoffs.argsort(axis=1)
        self.cutoffs = np.take_along_axis(cutoffs, order, axis=1)
        missed = np.bitwise_or.accumulate(self.bits[order], axis=1)
        self.missed = np.concatenate([np.zeros_like(missed[:, :1]), missed], axis=1)
        is_usable = case.opens[:, None] + self.costs.busy <= self.closes + EPSILON
        legs = np.full_like(quickest, _HUGE)
        legs[is_usable] = (
            self.costs.legs[is_usable] + self.costs.per_minute * self.costs.busy[is_usable]
        )
        # Every stop must be entered and left, which gives a lower bound on the rest of a tour.
        self.entering = np.minimum(legs.min(axis=0), _HUGE / 1e4)
        self.leaving = np.minimum((legs - self.entering).min(axis=1), _HUGE / 1e4)

    def sweep(self, width: int, *, serve_all: bool) -> bool:
        """Makes one pass. Returns True if it kept every partial tour that could be optimal."""
        case = self.case
        states = States.at_depot(
            words=self.bits.shape[1],
            time=case.opens[0],
            leave_by=min(case.leave_by, _HUGE),
            rest=self.entering.sum() + self.leaving.sum(),
            dimensions=len(case.capacity),
        )
        trail: list[tuple[NDArray[np.int16], NDArray[np.int32]]] = []
        is_exact = True
        for _ in range(1, case.size):
            parts = []
            for stop in range(1, case.size):
                if self.run.is_over:
                    return False
                part = self._extend(states, stop, serve_all=serve_all)
                if len(part.last):
                    parts.append(
                        undominated(
                            part, per_minute=self.costs.per_minute, last_opening=case.opens.max()
                        )
                    )
                if sum(len(part.last) for part in parts) > 2 * width:
                    parts, is_exact = [self._trim(States.joined(parts), width, serve_all)], False
            if not parts:
                break
            states = States.joined(parts)
            if len(states.last) > width:
                states, is_exact = self._trim(states, width, serve_all), False
            trail.append((states.last, states.parent))
            self._close(states, trail)
        return is_exact

    def _extend(self, states: States, stop: int, *, serve_all: bool) -> States:
        case, word = self.case, stop // 64
        busy = self.costs.busy[:, stop][states.last]
        fits = (states.visited[:, word] & self.bits[stop, word]) == 0
        fits &= np.maximum(states.time + busy, case.opens[stop]) <= self.closes[stop] + EPSILON
        rows = np.flatnonzero(fits)
        time = np.maximum(states.time[rows] + busy[rows], case.opens[stop])
        if serve_all:
            missed = self.missed[stop, np.searchsorted(self.cutoffs[stop], time)]
            fits = ~(missed & ~states.visited[rows]).any(axis=1)
        else:
            fits = (states.load[rows] + case.demand[stop] <= case.capacity + EPSILON).all(axis=1)
        rows, time = rows[fits], time[fits]
        last, busy = states.last[rows], states.busy[rows] + busy[rows]
        longer = States(
            visited=states.visited[rows] | self.bits[stop],
            last=np.full(len(rows), stop, np.int16),
            parent=rows.astype(np.int32),
            time=time,
            cost=states.cost[rows] + self.costs.legs[last, stop],
            busy=busy,
            leave_by=np.minimum(states.leave_by[rows], self.closes[stop] - busy),
            rest=states.rest[rows] - self.entering[stop] - self.leaving[last],
            load=states.load[rows] + case.demand[stop],
        )
        if serve_all and len(self.best.tour) == case.size - 1:
            return longer.only(self._least_cost(longer) < self.best.cost - 1e-9)
        return longer

    def _least_cost(self, states: States) -> NDArray[np.float64]:
        return self.costs.fixed + states.cost + self.costs.per_minute * states.working + states.rest

    def _trim(self, states: States, width: int, serve_all: bool) -> States:
        """Keeps the cheapest tours, and some of the earliest in case those all end too late."""
        early = np.argpartition(states.time, width // 3)[: width // 3]
        score = self._least_cost(states) if serve_all else states.cost.copy()
        score[early] = -np.inf
        return states.only(np.argpartition(score, width)[:width])

    def _close(
        self, states: States, trail: list[tuple[NDArray[np.int16], NDArray[np.int32]]]
    ) -> None:
        home = self.costs.busy[states.last, 0]
        rows = np.flatnonzero(states.time + home <= self.closes[0] + EPSILON)
        if len(trail) < len(self.best.tour) or not len(rows):
            return
        working = states.working[rows] + home[rows]
        costs = states.cost[rows] + self.costs.legs[states.last[rows], 0]
        costs += self.costs.fixed + self.costs.per_minute * working
        row, tour = rows[costs.argmin()], []
        for last, parent in reversed(trail):
            tour.append(int(last[row]))
            row = parent[row]
        if (found := _Best(tour[::-1], float(costs.min()))).beats(self.best):
            self.best = found
            self.run.report(self.run.spent, lambda: self.case.routes([found.tour]))
