"""The one judge of routes. It shares no code with any solver."""

from .plan import evaluate_routes

__all__ = ["evaluate_routes"]
