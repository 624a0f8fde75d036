"""Methods that turn a Problem into visit sequences, behind one interface."""

from .interface import Parameter, Solution, SolveOptions, Solver
from .registry import DEFAULT_SOLVER, SOLVERS, find_solver

__all__ = [
    "DEFAULT_SOLVER",
    "SOLVERS",
    "Parameter",
    "Solution",
    "SolveOptions",
    "Solver",
    "find_solver",
]
