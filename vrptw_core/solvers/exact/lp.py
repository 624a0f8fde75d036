"""Linear and integer programs as matrices, solved by OR-Tools (GLOP and SCIP)."""

from dataclasses import dataclass, field

import numpy as np
from ortools.linear_solver import pywraplp
from ortools.linear_solver.python import model_builder_helper as builder
from scipy import sparse

from ..interface import SolveOptions
from ..interrupt import stop_flag
from ..search.kernels.layout import Array


@dataclass(frozen=True, kw_only=True)
class LinearProgram:
    """Minimise `costs` · x, with `low` ≤ `matrix` x ≤ `high` and x ≥ 0."""

    costs: Array
    matrix: sparse.csc_array
    low: Array
    high: Array


@dataclass(frozen=True, kw_only=True)
class Answer:
    bound: float
    """Infinite if there is no solution at all."""
    values: Array | None = None
    duals: Array = field(default_factory=lambda: np.empty(0))


def solve_linear(program: LinearProgram, run: SolveOptions) -> Answer | None:
    """The optimum, or None if it was not reached in time."""
    model, size = builder.ModelBuilderHelper(), len(program.costs)
    model.fill_model_from_sparse_data(
        np.zeros(size),
        np.full(size, np.inf),
        program.costs,
        program.low,
        program.high,
        sparse.csr_matrix(program.matrix, dtype=float),
    )
    solver = builder.ModelSolverHelper("glop")
    solver.set_solver_specific_parameters("use_dual_simplex: true use_preprocessing: false")
    solver.set_time_limit_in_seconds(min(max(run.seconds_left, 0.01), 3600))
    with stop_flag(run, solver.interrupt_solve):
        solver.solve(model)
    if solver.status() != builder.SolveStatus.OPTIMAL:
        return None
    return Answer(
        bound=solver.objective_value(), values=solver.variable_values(), duals=solver.dual_values()
    )


def solve_integer(
    program: LinearProgram, is_binary: Array, run: SolveOptions, *, below: float
) -> Answer:
    """Looks only for solutions that cost less than `below`."""
    solver, unknown = pywraplp.Solver.CreateSolver("SCIP"), Answer(bound=-np.inf)
    variables = [solver.BoolVar("") if b else solver.NumVar(0, np.inf, "") for b in is_binary]
    rows = sparse.vstack([program.matrix, sparse.csr_array(program.costs[None])], format="csr")
    limits = zip([*program.low, -np.inf], [*program.high, below], strict=True)
    for at, (low, high) in enumerate(limits):
        if run.is_over:
            return unknown
        constraint = solver.RowConstraint(float(low), float(high), "")
        cells = slice(rows.indptr[at], rows.indptr[at + 1])
        for column, value in zip(rows.indices[cells], rows.data[cells].tolist(), strict=True):
            constraint.SetCoefficient(variables[column], value)
    objective = solver.Objective()
    for variable, cost in zip(variables, program.costs.tolist(), strict=True):
        objective.SetCoefficient(variable, cost)
    options = pywraplp.MPSolverParameters()
    options.SetDoubleParam(options.RELATIVE_MIP_GAP, 0)
    options.SetDoubleParam(options.PRIMAL_TOLERANCE, 1e-8)
    # SCIP's own cuts cost more time than they save here. Ctrl-C is left to the caller.
    solver.SetSolverSpecificParametersAsString(
        "separating/maxrounds = 0\nseparating/maxroundsroot = 2\nmisc/catchctrlc = FALSE"
    )
    solver.SetTimeLimit(int(1000 * min(max(run.seconds_left, 0.01), 86_400)))
    with stop_flag(run, solver.InterruptSolve):
        status = solver.Solve(options)
    if status not in (solver.OPTIMAL, solver.FEASIBLE):
        return Answer(bound=np.inf) if status == solver.INFEASIBLE else unknown
    values = np.array([variable.solution_value() for variable in variables])
    return Answer(bound=objective.BestBound(), values=values)
