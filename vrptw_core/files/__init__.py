"""Order tables, scenario files, benchmark instances and exports."""

from .loading import load

__all__ = ["load"]
