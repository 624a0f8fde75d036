"""Vehicle routing with time windows: `load` a file, `solve` it, `evaluate` any routes."""

from .api import Progress, evaluate, solve
from .files import load
from .model import (
    Break,
    Costs,
    Depot,
    InputError,
    Lock,
    Matrix,
    Order,
    Plan,
    Problem,
    Route,
    Scenario,
    Settings,
    Travel,
    VehicleType,
    Visit,
)
from .travel import build_problem

__all__ = [
    "Break",
    "Costs",
    "Depot",
    "InputError",
    "Lock",
    "Matrix",
    "Order",
    "Plan",
    "Problem",
    "Progress",
    "Route",
    "Scenario",
    "Settings",
    "Travel",
    "VehicleType",
    "Visit",
    "build_problem",
    "evaluate",
    "load",
    "solve",
]
