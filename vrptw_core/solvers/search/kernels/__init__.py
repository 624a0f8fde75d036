"""The compiled part of the search."""

from pathlib import Path

from ...jit import KernelCache

CACHE = KernelCache(Path(__file__).parent)
