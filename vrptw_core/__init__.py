"""Vehicle routing with time windows: `load` a file, `solve` it, `evaluate` any routes."""

from .api import Progress, evaluate, solve
from .files import load
from .model import (
    Break,
    Costs,
    DelayFormula,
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
    SpeedProfile,
    Travel,
    VehicleType,
    Visit,
)
from .travel import build_problem
from .travel.roads import OsmExtract, OsrmServer

__all__ = [
    "Break",
    "Costs",
    "DelayFormula",
    "Depot",
    "InputError",
    "Lock",
    "Matrix",
    "Order",
    "OsmExtract",
    "OsrmServer",
    "Plan",
    "Problem",
    "Progress",
    "Route",
    "Scenario",
    "Settings",
    "SpeedProfile",
    "Travel",
    "VehicleType",
    "Visit",
    "build_problem",
    "evaluate",
    "load",
    "solve",
]
