"""Methods that turn a Problem into visit sequences, behind one interface."""

from .interface import Parameter, Run, Solution, Solver
from .registry import DEFAULT_SOLVER, SOLVERS, find_solver

__all__ = ["DEFAULT_SOLVER", "SOLVERS", "Parameter", "Run", "Solution", "Solver", "find_solver"]
