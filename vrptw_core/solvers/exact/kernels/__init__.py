"""The compiled part of the exact solver. It prices routes with the search's own kernels."""

from pathlib import Path

from ...jit import KernelCache

CACHE = KernelCache(Path(__file__).parent, Path(__file__).parents[2] / "search" / "kernels")
