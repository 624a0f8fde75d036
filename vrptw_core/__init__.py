"""Vehicle routing with time windows: `load` a file, `solve` it, `evaluate` any routes."""

from .api import Progress, evaluate, solve
from .files import load
from .model import (
    Break,
    Costs,
    DelayFormula,
    Depot,
    DrivingBreak,
    InputError,
    Lock,
    Matrix,
    Order,
    Origin,
    Plan,
    Problem,
    Route,
    Scenario,
    Settings,
    Site,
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
    "DrivingBreak",
    "InputError",
    "Lock",
    "Matrix",
    "Order",
    "Origin",
    "OsmExtract",
    "OsrmServer",
    "Plan",
    "Problem",
    "Progress",
    "Route",
    "Scenario",
    "Settings",
    "Site",
    "SpeedProfile",
    "Travel",
    "VehicleType",
    "Visit",
    "build_problem",
    "evaluate",
    "load",
    "solve",
]
