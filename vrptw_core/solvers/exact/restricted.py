"""The linear program over the routes found so far, with its dual prices kept inside a box.

Without the box, prices oscillate for hundreds of rounds. The box (Marsten, Hogan and Blankenship,
1975) is a pair of columns for each row, which buy and sell it at the box's edges.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from ortools.linear_solver import pywraplp

from ..interface import SolveOptions
from ..interrupt import stop_flag
from ..search.kernels.layout import Array
from .lagrange import Rows
from .relaxation import Trip

_COLUMNS_PER_ROW = 5


@dataclass(frozen=True, kw_only=True)
class Optimum:
    value: float
    duals: Array
    used: list[Trip]
    touches_box: bool
    """Whether a wider box could give a higher value."""


class RestrictedMaster:
    """GLOP starts from its last basis, so the variables of dropped columns are reused."""

    def __init__(self, rows: Rows) -> None:
        self.rows, self.scale = rows, rows.scale
        self.columns: dict[Trip, pywraplp.Variable] = {}
        self._start_afresh("use_preprocessing: false use_scaling: false")

    def _start_afresh(self, parameters: str) -> None:
        self.solver = pywraplp.Solver.CreateSolver("GLOP")
        self.solver.SetSolverSpecificParametersAsString(parameters)
        self.objective = self.solver.Objective()
        limits = zip(self.rows.low.tolist(), self.rows.high.tolist(), strict=True)
        self.constraints = [self.solver.RowConstraint(low, high, "") for low, high in limits]
        self.bought = [self._variable({row: 1}) for row in range(self.rows.boxed)]
        self.sold = [self._variable({row: -1}) for row in range(self.rows.boxed)]
        self.free: list[pywraplp.Variable] = []
        known, self.columns = self.columns, {}
        self.add(known)

    def _variable(self, entries: dict[int, float]) -> pywraplp.Variable:
        variable = self.solver.NumVar(0, np.inf, "")
        self._fill(variable, entries)
        return variable

    def _fill(self, variable: pywraplp.Variable, entries: dict[int, float]) -> None:
        for row, value in entries.items():
            self.constraints[row].SetCoefficient(variable, value)

    def add(self, columns: Iterable[Trip]) -> bool:
        """Adds the columns. Returns False if none of them is new."""
        before = len(self.columns)
        for column in columns:
            if column not in self.columns:
                variable = self.free.pop() if self.free else self._variable({})
                variable.SetUb(np.inf)
                self._fill(variable, self.rows.entries(*column))
                self.objective.SetCoefficient(variable, self.rows.cost(*column) / self.scale)
                self.columns[column] = variable
        return len(self.columns) > before

    def drop(self, columns: list[Trip]) -> None:
        for column in columns:
            variable = self.columns.pop(column)
            variable.SetUb(0)
            self._fill(variable, dict.fromkeys(self.rows.entries(*column), 0))
            self.free.append(variable)

    def solve(self, centre: Array, width: float, run: SolveOptions) -> Optimum | None:
        """The optimum, or None if time ran out.

        `width` is a multiple of the mean cost per visit.
        """
        if not self._reaches_optimum(centre, width, run):
            if run.is_over:
                return None
            self._start_afresh("use_preprocessing: false")  # an old basis can become unusable
            if not self._reaches_optimum(centre, width, run):
                return None
        duals = np.array([row.dual_value() for row in self.constraints]) * self.scale
        optimum = Optimum(
            value=self.objective.Value() * self.scale,
            duals=self.rows.with_valid_signs(duals),
            used=[key for key, each in self.columns.items() if each.solution_value() > 1e-6],
            touches_box=any(each.solution_value() > 1e-6 for each in self.bought + self.sold),
        )
        most = _COLUMNS_PER_ROW * max(len(duals), 100)
        if len(self.columns) > most:
            by_reduced_cost = sorted(self.columns, key=lambda key: self.columns[key].reduced_cost())
            self.drop([key for key in by_reduced_cost[2 * most // 3 :] if key not in optimum.used])
        return optimum

    def _reaches_optimum(self, centre: Array, width: float, run: SolveOptions) -> bool:
        for bought, sold, price in zip(self.bought, self.sold, centre.tolist(), strict=False):
            self.objective.SetCoefficient(bought, width + price / self.scale)
            self.objective.SetCoefficient(sold, width - price / self.scale)
        self.solver.SetTimeLimit(int(1000 * min(max(run.seconds_left, 0.01), 3600)))
        with stop_flag(run, self.solver.InterruptSolve):
            return bool(self.solver.Solve() == self.solver.OPTIMAL)
