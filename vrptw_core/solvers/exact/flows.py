"""A bound from a linear program over legs, with capacity cuts (Laporte et al., 1985).

Each visit is entered and left once, and each set of visits is entered as often as its load needs.
It mostly ignores time windows, but unlike column generation it is quick when routes are long.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ..interface import SolveOptions
from ..search.kernels.layout import Array
from .lp import LinearProgram, solve_linear
from .relaxation import NO_LEG, Relaxation, Trip
from .separation import trips_needed, violated_sets

_FIRST_LEGS, _NEW_LEGS = 5, 2
_IDLE_ROUNDS = 3
# It stops when this many rounds have together gained less than this share of the plan's cost.
_PATIENCE, _MIN_GAIN = 6, 0.001


@dataclass(frozen=True, kw_only=True)
class Flows:
    """A bound, and the prices that give it."""

    bound: float
    visit_prices: Array
    trip_price: float
    cut_duals: Array
    """[from, to]: the sum of the dual prices of the cuts that a leg crosses."""
    min_cut_total: float
    """A lower bound on the sum of `cut_duals` over the legs of any plan."""


def bound_by_flows(
    relaxed: Relaxation, plan: list[Trip], upper_bound: float, run: SolveOptions
) -> Flows:
    """`plan` makes every possible visit, and costs at most `upper_bound`."""
    best = Flows(
        bound=0,
        visit_prices=np.zeros(relaxed.size),
        trip_price=0,
        cut_duals=np.zeros((relaxed.size + 1, relaxed.size + 1)),
        min_cut_total=0,
    )
    program, bounds = _LegProgram(relaxed, plan, upper_bound), []
    while not (run.is_over or program.is_complete) and (flows := program.step(run)):
        best = max(best, flows, key=lambda each: each.bound)
        bounds.append(best.bound)
        if (
            len(bounds) > _PATIENCE
            and best.bound - bounds[-1 - _PATIENCE] <= _MIN_GAIN * upper_bound
        ):
            break
    return best


class _LegProgram:
    """The linear program, with only the legs and the cuts that were useful in recent rounds.

    Its rows enter each visit, leave each visit, leave the depot, and enter each set.
    """

    def __init__(self, relaxed: Relaxation, plan: list[Trip], upper_bound: float) -> None:
        self.relaxed, self.net = relaxed, relaxed.merged
        self.size = len(self.net.load)
        self.scale = max(upper_bound, 1e-9) / self.size
        places = np.flatnonzero(np.r_[relaxed.is_possible, True])
        self.cells = np.ix_(places, places)
        self.driven = relaxed.legs_of(plan)[self.cells]
        self.is_held = self.driven | _cheapest(self.net.cost, _FIRST_LEGS)
        self.is_held[-1] = self.is_held[:, -1] = True
        self.is_held &= self.net.cost < NO_LEG
        self.sets = np.zeros((0, self.size + 1), bool)
        self.idle_rounds = np.zeros(0, int)
        self.rng = np.random.default_rng(0)
        self.is_complete = False

    def step(self, run: SolveOptions) -> Flows | None:
        """Solves the program, then adds the missing legs and cuts. None if time ran out."""
        size, relaxed, program = self.size, self.relaxed, self._program()
        answer = solve_linear(program, run)
        if answer is None or answer.values is None:
            return None
        duals = np.where(np.isinf(program.high), answer.duals.clip(0), answer.duals)
        duals = duals.round(9) * self.scale
        entering, leaving, cuts = np.split(duals, [size, 2 * size + 1])
        cut_duals = (~self.sets.T * cuts) @ self.sets
        reduced = self.net.cost - cut_duals - leaving[:, None] - np.r_[entering, 0]
        # A plan has one leg out of each visit, and at most one from the depot to each.
        loss = reduced[:-1].min(axis=1).clip(max=0).sum() + reduced[-1].clip(max=0).sum()
        flows = Flows(
            bound=float(duals @ program.low + loss + relaxed.vehicle_costs),
            visit_prices=np.zeros(relaxed.size),
            trip_price=float(leaving[-1]),
            cut_duals=np.zeros((relaxed.size + 1, relaxed.size + 1)),
            min_cut_total=float(cuts @ program.low[2 * size + 1 :]),
        )
        flows.visit_prices[relaxed.is_possible] = entering + leaving[:-1]
        flows.cut_duals[self.cells] = cut_duals
        self._revise(answer.values, reduced, cuts)
        return flows

    def _program(self) -> LinearProgram:
        tails, heads = np.nonzero(self.is_held)
        places = sparse.eye_array(self.size + 1, format="csc")
        crossings = sparse.csc_array(self.sets[:, heads] & ~self.sets[:, tails])
        needed = trips_needed(self.sets[:, :-1] @ self.net.load, self.net.capacity)
        once = np.ones(2 * self.size)
        return LinearProgram(
            costs=self.net.cost[tails, heads] / self.scale,
            matrix=sparse.vstack([places[:-1, heads], places[:, tails], crossings], format="csc"),
            low=np.r_[once, self.relaxed.fewest_trips, needed],
            high=np.r_[once, np.full(1 + len(needed), np.inf)],
        )

    def _revise(self, values: Array, reduced: Array, cut_prices: Array) -> None:
        flow = np.zeros(reduced.shape)
        flow[self.is_held] = values
        new_legs = _cheapest(reduced, _NEW_LEGS) & (reduced < -1e-6 * self.scale)
        self.is_held = self.is_held & (reduced < self.scale) | self.driven | new_legs
        found = violated_sets(flow, self.net.load, self.net.capacity, self.rng)
        idle = np.where(cut_prices > 0, 0, self.idle_rounds + 1)
        stays = idle < _IDLE_ROUNDS
        self.sets = np.vstack([self.sets[stays], np.pad(found, ((0, 0), (0, 1)))])
        self.idle_rounds = np.r_[idle[stays], np.zeros(len(found), int)]
        self.is_complete = not (new_legs.any() or len(found))


def _cheapest(cost: Array, count: int) -> Array:
    """Marks the `count` cheapest legs out of each place, and the `count` cheapest into it."""
    marked, count = np.zeros(cost.shape, bool), min(count, len(cost))
    for axis in (0, 1):
        legs = cost.argpartition(count - 1, axis).take(range(count), axis)
        np.put_along_axis(marked, legs, True, axis)
    return marked
