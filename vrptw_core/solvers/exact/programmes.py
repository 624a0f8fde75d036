"""Linear and integer programmes as matrices, solved by OR-Tools (GLOP and SCIP)."""

import datetime
from dataclasses import dataclass

import numpy as np
from ortools.linear_solver.python import model_builder_helper as builder
from ortools.math_opt.python import mathopt
from ortools.util.python.solve_interrupter import SolveInterrupter
from scipy import sparse

from ..interface import Run
from ..search.kernels.layout import Array
from ..watch import halting


@dataclass(frozen=True, kw_only=True)
class Programme:
    """Minimise `costs` · x, with `low` ≤ `matrix` x ≤ `high` and x ≥ 0."""

    costs: Array
    matrix: sparse.csc_array
    low: Array
    high: Array


@dataclass(frozen=True, kw_only=True)
class Answer:
    bound: float
    """Infinite if there is no solution at all."""
    values: Array | None
    duals: Array


def solve_linear(programme: Programme, run: Run) -> Answer | None:
    """None if it did not reach the optimum in time."""
    model, size = builder.ModelBuilderHelper(), len(programme.costs)
    model.fill_model_from_sparse_data(
        np.zeros(size),
        np.full(size, np.inf),
        programme.costs,
        programme.low,
        programme.high,
        sparse.csr_matrix(programme.matrix, dtype=float),
    )
    solver = builder.ModelSolverHelper("glop")
    solver.set_solver_specific_parameters("use_dual_simplex: true use_preprocessing: false")
    solver.set_time_limit_in_seconds(min(max(run.seconds_left, 0.01), 3600))
    with halting(run, solver.interrupt_solve):
        solver.solve(model)
    if solver.status() != builder.SolveStatus.OPTIMAL:
        return None
    return Answer(
        bound=solver.objective_value(), values=solver.variable_values(), duals=solver.dual_values()
    )


def solve_integer(programme: Programme, is_binary: Array, run: Run, *, below: float) -> Answer:
    """Looks only for solutions that cost less than `below`."""
    model = mathopt.Model()
    variables = [
        model.add_binary_variable() if binary else model.add_variable(lb=0) for binary in is_binary
    ]
    rows = sparse.csr_array(programme.matrix)
    for at, (low, high) in enumerate(zip(programme.low, programme.high, strict=True)):
        if run.is_over:
            return Answer(bound=-np.inf, values=None, duals=np.empty(0))
        constraint = model.add_linear_constraint(lb=float(low), ub=float(high))
        cells = slice(rows.indptr[at], rows.indptr[at + 1])
        for column, value in zip(rows.indices[cells], rows.data[cells].tolist(), strict=True):
            constraint.set_coefficient(variables[column], value)
    # A row, since MathOpt's Python side cannot read a result that ended at its cutoff parameter.
    cutoff = model.add_linear_constraint(ub=below)
    for variable, cost in zip(variables, programme.costs.tolist(), strict=True):
        model.objective.set_linear_coefficient(variable, cost)
        cutoff.set_coefficient(variable, cost)
    options = mathopt.SolveParameters(
        time_limit=datetime.timedelta(seconds=min(max(run.seconds_left, 0.01), 86_400)),
        relative_gap_tolerance=0,
        absolute_gap_tolerance=1e-7,
    )
    options.gscip.real_params["numerics/feastol"] = 1e-8
    interrupter = SolveInterrupter()
    with halting(run, interrupter.interrupt):
        result = mathopt.solve(model, mathopt.SolverType.GSCIP, params=options, interrupter=interrupter)
    ending = result.termination
    is_empty = ending.reason == mathopt.TerminationReason.INFEASIBLE
    values = None
    if result.has_primal_feasible_solution() and result.objective_value() < below:
        values = np.array(result.variable_values(variables))
    return Answer(
        bound=np.inf if is_empty else ending.objective_bounds.dual_bound,
        values=values,
        duals=np.empty(0),
    )
