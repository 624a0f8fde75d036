"""Column generation over relaxed routes: a lower bound, and a dual price for each visit.

The prices are stabilised around a centre, which moves only when the Lagrangian bound rises. That
bound is valid at any prices, so the work can stop at any step.
"""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ..interface import SolveOptions
from ..interrupt import stop_flag
from ..search.kernels.layout import Array
from .flows import Flows
from .kernels.pricing import Network
from .labelling import FULL, Effort
from .lagrange import Rows
from .pricer import CAREFUL, QUICK, Pricer
from .relaxation import Relaxation, Trip
from .restricted import Optimum, RestrictedMaster
from .simplification import has_two_resources, simplified, with_one_resource

# Half the width of the box around the centre, as a multiple of the mean cost per visit.
_NARROWEST, _USUAL, _WIDEST = 0.01, 0.2, 0.3
_WIDEN, _NARROW = 1.2, 0.87
# Prices are moved this far toward the centre, which reduces oscillation (Wentges, 1997).
_SMOOTHING = 0.25
# Gaps between the linear program's value and the bound, as shares of the plan's cost.
_CLOSE, _VERY_CLOSE, _CLOSED = 0.005, 0.003, 1e-8
# Shares of the time: when a first valid bound is due, and from when every step computes one.
_DUE_AT, _SWITCH_AT = 0.3, 0.7
# The minimum pause between early valid bounds: in seconds, and as a multiple of the time that the
# last one took.
_PAUSE_SECONDS, _PAUSE_FACTOR = 2, 6


@dataclass(frozen=True, kw_only=True)
class Prices:
    """A plan costs at least `bound` plus the reduced cost, in `networks`, of any route in it."""

    bound: float
    networks: list[Network]


class _CutShortError(Exception):
    """Time or memory ran out."""


def generate(
    relaxed: Relaxation, trips: list[Trip], upper_bound: float, flows: Flows, run: SolveOptions
) -> Prices | None:
    """The prices with the best bound, or None if the time was too short.

    `trips` must make every possible visit, and cost at most `upper_bound`.
    """
    generation = _ColumnGeneration(relaxed, trips, upper_bound, flows, run)
    with suppress(_CutShortError):
        generation.raise_bound()
    return generation.best


class _ColumnGeneration:
    def __init__(
        self,
        relaxed: Relaxation,
        trips: list[Trip],
        upper_bound: float,
        flows: Flows,
        run: SolveOptions,
    ) -> None:
        self.relaxed, self.trips, self.run = relaxed, trips, run
        self.upper_bound = max(upper_bound - relaxed.vehicle_costs, 1e-9)
        self.rows = Rows(relaxed, flows, scale=self.upper_bound / relaxed.size)
        self.master = RestrictedMaster(self.rows)
        self.master.add(trips)
        self.pricer = Pricer(self.rows, simplified(relaxed, trips), trips)
        self.efforts = [QUICK, CAREFUL]
        self.centre, self.centre_bound, self.width = self.rows.flow_prices, -np.inf, _USUAL
        self.has_new_columns = True
        self.best: Prices | None = None
        self.due = run.share(_DUE_AT)
        self.next_proof = run.elapsed + min(_PAUSE_SECONDS, self.due.seconds_left)

    def raise_bound(self) -> None:
        switch_at = self.run.share(_SWITCH_AT)
        self._choose_start()
        while not self._has_reached_upper_bound():
            optimum = self.master.solve(self.centre, self.width, self.run)
            if optimum is None:
                return
            is_solved = self._step(optimum)
            gap = (optimum.value - self.centre_bound) / self.upper_bound
            if gap < _CLOSE and optimum.touches_box and self.width < _USUAL:
                self.width *= 1.5
            elif FULL not in self.efforts:
                if gap < _CLOSE or is_solved or switch_at.is_over:
                    self.efforts.append(FULL)
                    self.centre_bound = self._prove_centre()
                elif self.run.elapsed > self.next_proof:
                    self._prove_centre()
            elif gap < _VERY_CLOSE or is_solved:
                has_changed = self._forbid_cycles(optimum.used)
                if (is_solved or gap < _CLOSED) and not (has_changed or optimum.touches_box):
                    return

    def _has_reached_upper_bound(self) -> bool:
        return FULL in self.efforts and self.centre_bound >= self.upper_bound * (1 - _CLOSED)

    def _choose_start(self) -> None:
        """Prices from the flow model suit long routes, and shares of the round trip suit short
        ones.
        """
        guesses = [self.rows.flow_prices, self.rows.radial_prices(self.upper_bound)]
        self.centre = max(guesses, key=lambda guess: self._price(guess, QUICK, self.run))
        self.centre_bound = self._price(self.centre, CAREFUL, self.run)

    def _step(self, optimum: Optimum) -> bool:
        """Tries prices nearer to the linear program's. Returns True if no new route was found."""
        is_smoothed = self.has_new_columns
        duals = optimum.duals + is_smoothed * _SMOOTHING * (self.centre - optimum.duals)
        self.has_new_columns = False
        for effort in self.efforts:
            bound = self._price(duals, effort, self.run)
            if self.has_new_columns and bound < self.centre_bound:
                break
        is_solved = not (is_smoothed or self.has_new_columns)
        if bound > self.centre_bound or is_solved:
            self.centre, self.centre_bound = duals, bound
            self.width = min(self.width * _WIDEN, _WIDEST)
        else:
            self.width = max(self.width * _NARROW, _NARROWEST)
        return is_solved

    def _prove_centre(self) -> float:
        """Computes a valid bound at the centre.

        If one is due and full pricing does not finish, it switches to simpler networks.
        """
        began, networks = self.run.elapsed, self.pricer.networks
        can_simplify = self.best is None and any(map(has_two_resources, networks))
        try:
            bound = self._price(
                self.centre, FULL, self.run.share(0.4) if can_simplify else self.run
            )
        except _CutShortError:
            bound = -np.inf
            if can_simplify and (self.due.is_over or FULL in self.efforts):
                self.pricer.networks = with_one_resource(self.relaxed, networks)
                self._choose_start()
                return self._prove_centre()
        now = self.run.elapsed
        self.next_proof = now + max(_PAUSE_SECONDS, _PAUSE_FACTOR * (now - began))
        return bound

    def _price(self, duals: Array, effort: Effort, run: SolveOptions) -> float:
        """Adds the routes that it finds, and returns the bound that they suggest."""
        if run.is_over:
            raise _CutShortError
        with stop_flag(run) as halt:
            found = self.pricer.price(duals, effort, halt)
        if found is None:
            raise _CutShortError
        self.has_new_columns |= self.master.add(found.columns)
        bound = found.bound + self.relaxed.vehicle_costs
        if effort == FULL and (self.best is None or bound > self.best.bound):
            networks = self.pricer.remembering(self.relaxed.networks)
            self.best = Prices(bound=bound, networks=self.rows.priced(networks, duals))
        return found.bound

    def _forbid_cycles(self, used: list[Trip]) -> bool:
        memory = self.pricer.memory
        if not sum(memory.forbid(visits) for _, visits in used):
            return False
        self.master.drop([trip for trip in self.master.columns if not memory.allows(trip[1])])
        self.master.add(self.trips)
        return True
