"""The rules that only routes taken together can break."""

from .fleet import fleet_violations, has_work_of_its_own, idle_vehicles
from .intake import daily_intake, intake_violations
from .locks import frozen_route, keeps_lock, lock_violations
from .splits import split_violations, without_unfinished
from .visits import Deliveries, deliveries_of, visit_violations, visits_made

__all__ = [
    "Deliveries",
    "daily_intake",
    "deliveries_of",
    "fleet_violations",
    "frozen_route",
    "has_work_of_its_own",
    "idle_vehicles",
    "intake_violations",
    "keeps_lock",
    "lock_violations",
    "split_violations",
    "visit_violations",
    "visits_made",
    "without_unfinished",
]
