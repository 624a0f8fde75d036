"""The evaluator, which calculates and checks all routes. It shares no code with any solver."""

from .effects import Effect, effect_between, effect_of
from .frozen import frozen_violations
from .plan import evaluate_routes, value_of
from .route import evaluate_route

__all__ = [
    "Effect",
    "effect_between",
    "effect_of",
    "evaluate_route",
    "evaluate_routes",
    "frozen_violations",
    "value_of",
]
