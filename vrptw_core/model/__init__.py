"""What a user says (Scenario), what a solver sees (Problem) and what comes out (Plan).

Time is minutes from midnight of the first day. Distance is km. Coordinates are latitude, then
longitude. A window bounds the start of service, both ends included. `None` means "no limit".
Quantities are tuples in the order of `Scenario.dimensions`; rules that need a single quantity
(pump rate, access limit, intake, balance) use the first dimension.
"""

from .base import InputError, Place, explain_invalid
from .fleet import Break, Costs, Depot, VehicleType
from .orders import Order
from .plan import Cost, Intake, Plan, RoutePlan, Stop, Totals, Unserved, Violation
from .problem import Problem
from .routes import Lock, Route, Visit
from .scenario import MAX_STOPS, Scenario
from .settings import OBJECTIVES, Matrix, Objective, Roads, Settings, Travel
from .traffic import DelayFormula, ObservedTrip, SpeedProfile, Traffic

__all__ = [
    "MAX_STOPS",
    "OBJECTIVES",
    "Break",
    "Cost",
    "Costs",
    "DelayFormula",
    "Depot",
    "InputError",
    "Intake",
    "Lock",
    "Matrix",
    "Objective",
    "ObservedTrip",
    "Order",
    "Place",
    "Plan",
    "Problem",
    "Roads",
    "Route",
    "RoutePlan",
    "Scenario",
    "Settings",
    "SpeedProfile",
    "Stop",
    "Totals",
    "Traffic",
    "Travel",
    "Unserved",
    "VehicleType",
    "Violation",
    "Visit",
    "explain_invalid",
]
