"""The best plan of a tiny problem, found by trying everything.

It is written from docs/planning-rules.md, and shares no code with the evaluator or the solvers.
"""

from .plans import best_plan, best_rank
from .routes import candidate_routes
from .schedule import best_schedule, has_whole_minutes, tolerance

__all__ = [
    "best_plan",
    "best_rank",
    "best_schedule",
    "candidate_routes",
    "has_whole_minutes",
    "tolerance",
]
