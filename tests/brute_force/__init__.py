"""The best plan of a tiny problem, found by trying everything.

It is written from docs/planning-rules.md, and shares no code with the evaluator or the solvers.
"""

from .plans import best_plan, best_rank
from .routes import valid_routes
from .schedule import best_schedule, tolerance

__all__ = ["best_plan", "best_rank", "best_schedule", "tolerance", "valid_routes"]
