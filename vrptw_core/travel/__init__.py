"""Distances and times between the places of a scenario."""

from .matrices import build_problem, source_for

__all__ = ["build_problem", "source_for"]
