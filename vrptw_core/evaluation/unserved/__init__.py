"""Why an order is not served, and what would help."""

from .explainer import Explainer

__all__ = ["Explainer"]
