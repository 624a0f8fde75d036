"""Column generation over relaxed routes: a lower bound, and a price for each visit.

The prices climb from a centre, which moves only when the Lagrangian bound rises. That bound is true
at any prices, so the work can stop at any step.
"""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ..interface import Run
from ..search.kernels.layout import Array
from ..watch import halting
from .easing import eased, with_one_resource
from .flows import Flows
from .kernels.pricing import Network
from .labelling import FULL, Effort
from .lagrange import Rows
from .pricer import CAREFUL, QUICK, Pricer
from .relaxation import Relaxation, Trip
from .restricted import Optimum, RestrictedMaster

# Half the width of the box, in mean costs of a visit.
_NARROWEST, _USUAL, _WIDEST = 0.01, 0.2, 0.3
_WIDEN, _NARROW = 1.2, 0.95
# Gaps between the programme and the bound, as shares of the plan's cost.
_CLOSE, _VERY_CLOSE, _CLOSED = 0.01, 0.003, 1e-8
# Shares of the time: when full pricing is first tried, and when it takes over at the latest.
_TRY_AT, _SWITCH_AT = 0.3, 0.7


@dataclass(frozen=True, kw_only=True)
class Prices:
    """A plan costs at least `bound` plus the reduced cost, in `networks`, of any route in it."""

    bound: float
    networks: list[Network]


class _CutShortError(Exception):
    """Time or memory ran out."""


def generate(
    relaxed: Relaxation, trips: list[Trip], ceiling: float, flows: Flows, run: Run
) -> Prices | None:
    """`trips` make every possible visit, and cost at most `ceiling`. None if time was too short."""
    generation = _Generation(relaxed, trips, ceiling, flows, run)
    with suppress(_CutShortError):
        generation.climb()
    return generation.best


class _Generation:
    def __init__(
        self, relaxed: Relaxation, trips: list[Trip], ceiling: float, flows: Flows, run: Run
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

    def climb(self) -> None:
        try_at = self.run.share(_TRY_AT)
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
                elif self.best is None and try_at.is_over:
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
        # Half-way prices swing less (Wentges, 1997).
        is_smoothed = self.has_new_columns
        duals = (self.centre + optimum.duals) / 2 if is_smoothed else optimum.duals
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
        """If full pricing is out of reach, it goes on with simpler networks."""
        simpler = [with_one_resource(net) for net in self.pricer.networks]
        is_simplest = all(a is b for a, b in zip(simpler, self.pricer.networks, strict=True))
        if self.best is None and not is_simplest:
            with suppress(_CutShortError):
                return self._price(self.centre, FULL, self.run.share(0.4))
            self.pricer.networks = simpler
            self._choose_start()
        return self._price(self.centre, FULL, self.run)

    def _price(self, duals: Array, effort: Effort, run: Run) -> float:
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
