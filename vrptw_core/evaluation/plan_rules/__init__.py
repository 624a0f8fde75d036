"""The rules that apply to a whole plan, and not to a single route."""

from .fleet import counts_as_used, fleet_violations, idle_vehicles
from .intake import daily_intake, intake_violations
from .locks import broken_lock, keeps_lock, lock_violations
from .splits import split_violations, without_unfinished
from .visits import Deliveries, deliveries_of, visit_violations, visits_made

__all__ = [
    "Deliveries",
    "broken_lock",
    "counts_as_used",
    "daily_intake",
    "deliveries_of",
    "fleet_violations",
    "idle_vehicles",
    "intake_violations",
    "keeps_lock",
    "lock_violations",
    "split_violations",
    "visit_violations",
    "visits_made",
    "without_unfinished",
]
