"""The user's input (Scenario), a solver's input (Problem) and the result (Plan).

Time is minutes from midnight of the first day. Distance is km. Coordinates are latitude, then
longitude. A window bounds the start of service, both ends included. `None` means "no limit".
Quantities are tuples in the order of `Scenario.dimensions`; rules that need a single quantity
(pump rate, access limit, intake, balance) use the first dimension.
"""

from .base import InputError, Place, Site, explain_invalid
from .contradictions import MAX_STOPS
from .fleet import Break, Costs, Depot, DrivingBreak, VehicleType
from .orders import Order, Origin
from .plan import Compartment, Cost, Intake, Plan, RoutePlan, Totals, Unserved, Violation
from .problem import Problem, TravelMatrices
from .progress import DayProgress, Report, VehicleProgress
from .road_profile import CAR, PROFILES, RoadProfile
from .routes import HandEdits, Lock, Route, Visit
from .scenario import Scenario
from .settings import OBJECTIVES, Matrix, Objective, Roads, Settings, Travel
from .stops import Stop
from .tasks import Task
from .territories import Territory
from .traffic import DelayFormula, ObservedTrip, SpeedProfile, Traffic
from .vehicles import Vehicle

__all__ = [
    "CAR",
    "MAX_STOPS",
    "OBJECTIVES",
    "PROFILES",
    "Break",
    "Compartment",
    "Cost",
    "Costs",
    "DayProgress",
    "DelayFormula",
    "Depot",
    "DrivingBreak",
    "HandEdits",
    "InputError",
    "Intake",
    "Lock",
    "Matrix",
    "Objective",
    "ObservedTrip",
    "Order",
    "Origin",
    "Place",
    "Plan",
    "Problem",
    "Report",
    "RoadProfile",
    "Roads",
    "Route",
    "RoutePlan",
    "Scenario",
    "Settings",
    "Site",
    "SpeedProfile",
    "Stop",
    "Task",
    "Territory",
    "Totals",
    "Traffic",
    "Travel",
    "TravelMatrices",
    "Unserved",
    "Vehicle",
    "VehicleProgress",
    "VehicleType",
    "Violation",
    "Visit",
    "explain_invalid",
]
