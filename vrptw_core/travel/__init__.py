"""Distances and times between the places of a scenario."""

from .matrices import build_problem

__all__ = ["build_problem"]
