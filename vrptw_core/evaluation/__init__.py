"""The one judge of routes. It shares no code with any solver."""

from .frozen import frozen_violations
from .plan import evaluate_routes

__all__ = ["evaluate_routes", "frozen_violations"]
