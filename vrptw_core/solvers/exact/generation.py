"""Column generation over relaxed routes: a lower bound, and a price for each visit.

The prices climb from a centre, which moves only when the Lagrangian bound rises. That bound is true
at any prices, so the work can stop at any step.
"""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ..interface import SolveOptions
from ..search.kernels.layout import Array
from ..watch import halting
from .easing import eased, has_two_resources, with_one_resource
from .flows import Flows
from .kernels.pricing import Network
from .labelling import FULL, Effort
from .lagrange import Rows
from .pricer import CAREFUL, QUICK, Pricer
from .relaxation import Relaxation, Trip
from .restricted import Optimum, RestrictedMaster

# Half the width of the box, in mean costs of a visit.
_NARROWEST, _USUAL, _WIDEST = 0.01, 0.2, 0.3
_WIDEN, _NARROW = 1.2, 0.87
# Prices are drawn this far toward the centre, which damps their swings (Wentges, 1997).
_SMOOTHING = 0.25
# Gaps between the programme and the bound, as shares of the plan's cost.
_CLOSE, _VERY_CLOSE, _CLOSED = 0.005, 0.003, 1e-8
# Shares of the time: when a true bound is due, and when every step gets one.
_DUE_AT, _SWITCH_AT = 0.3, 0.7
# The least pause between early true bounds: in seconds, and as a multiple of the last one's work.
_PAUSE_SECONDS, _PAUSE_FACTOR = 2, 6


@dataclass(frozen=True, kw_only=True)
class Prices:
    """A plan costs at least `bound` plus the reduced cost, in `networks`, of any route in it."""

    bound: float
    networks: list[Network]


class _CutShortError(Exception):
    """Time or memory ran out."""


def generate(
    relaxed: Relaxation, trips: list[Trip], ceiling: float, flows: Flows, run: SolveOptions
) -> Prices | None:
    """`trips` make every possible visit, and cost at most `ceiling`. None if time was too short."""
    generation = _Generation(relaxed, trips, ceiling, flows, run)
    with suppress(_CutShortError):
        generation.climb()
    return generation.best


class _Generation:
    def __init__(
        self,
        relaxed: Relaxation,
        trips: list[Trip],
        ceiling: float,
        flows: Flows,
        run: SolveOptions,
    ) -> None:
        self.relaxed, self.trips, self.run = relaxed, trips, run
        self.ceiling = max(ceiling - relaxed.vehicle_costs, 1e-9)
        self.rows = Rows(relaxed, flows, scale=self.ceiling / relaxed.size)
        self.master = RestrictedMaster(self.rows)
        self.master.add(trips)
        self.pricer = Pricer(self.rows, eased(relaxed, trips), trips)
        self.efforts = [QUICK, CAREFUL]
        self.centre, self.height, self.width = self.rows.flow_prices, -np.inf, _USUAL
        self.has_new_columns = True
        self.best: Prices | None = None
        self.due = run.share(_DUE_AT)
        self.next_proof = run.elapsed + min(_PAUSE_SECONDS, self.due.seconds_left)

    def climb(self) -> None:
        switch_at = self.run.share(_SWITCH_AT)
        self._choose_start()
        while not self._has_reached_ceiling():
            optimum = self.master.solve(self.centre, self.width, self.run)
            if optimum is None:
                return
            is_solved = self._step(optimum)
            gap = (optimum.value - self.height) / self.ceiling
            if gap < _CLOSE and optimum.is_boxed_in and self.width < _USUAL:
                self.width *= 1.5
            elif FULL not in self.efforts:
                if gap < _CLOSE or is_solved or switch_at.is_over:
                    self.efforts.append(FULL)
                    self.height = self._prove_centre()
                elif self.run.elapsed > self.next_proof:
                    self._prove_centre()
            elif gap < _VERY_CLOSE or is_solved:
                has_changed = self._forbid_circles(optimum.used)
                if (is_solved or gap < _CLOSED) and not (has_changed or optimum.is_boxed_in):
                    return

    def _has_reached_ceiling(self) -> bool:
        return FULL in self.efforts and self.height >= self.ceiling * (1 - _CLOSED)

    def _choose_start(self) -> None:
        """The flows' prices suit long routes, and a share of the radial cost suits short ones."""
        guesses = [self.rows.flow_prices, self.rows.radial_prices(self.ceiling)]
        self.centre = max(guesses, key=lambda guess: self._price(guess, QUICK, self.run))
        self.height = self._price(self.centre, CAREFUL, self.run)

    def _step(self, optimum: Optimum) -> bool:
        """Tries prices nearer the programme's. Returns whether it lacks no route that was found."""
        is_smoothed = self.has_new_columns
        duals = optimum.duals + is_smoothed * _SMOOTHING * (self.centre - optimum.duals)
        self.has_new_columns = False
        for effort in self.efforts:
            bound = self._price(duals, effort, self.run)
            if self.has_new_columns and bound < self.height:
                break
        is_solved = not (is_smoothed or self.has_new_columns)
        if bound > self.height or is_solved:
            self.centre, self.height = duals, bound
            self.width = min(self.width * _WIDEN, _WIDEST)
        else:
            self.width = max(self.width * _NARROW, _NARROWEST)
        return is_solved

    def _prove_centre(self) -> float:
        """If a bound is due and full pricing is out of reach, it turns to simpler networks."""
        began, networks = self.run.elapsed, self.pricer.networks
        can_ease = self.best is None and any(map(has_two_resources, networks))
        try:
            bound = self._price(self.centre, FULL, self.run.share(0.4) if can_ease else self.run)
        except _CutShortError:
            bound = -np.inf
            if can_ease and (self.due.is_over or FULL in self.efforts):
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
        with halting(run) as halt:
            found = self.pricer.price(duals, effort, halt)
        if found is None:
            raise _CutShortError
        self.has_new_columns |= self.master.add(found.columns)
        bound = found.bound + self.relaxed.vehicle_costs
        if effort == FULL and (self.best is None or bound > self.best.bound):
            networks = self.pricer.remembering(self.relaxed.networks)
            self.best = Prices(bound=bound, networks=self.rows.priced(networks, duals))
        return found.bound

    def _forbid_circles(self, used: list[Trip]) -> bool:
        memory = self.pricer.memory
        if not sum(memory.forbid(visits) for _, visits in used):
            return False
        self.master.drop([trip for trip in self.master.columns if not memory.allows(trip[1])])
        self.master.add(self.trips)
        return True
