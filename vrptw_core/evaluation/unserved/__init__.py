"""Finds the reason why an order is unserved, and a remedy."""

from .explainer import Explainer

__all__ = ["Explainer"]
