"""Compiles the exact solver's kernels once, or loads them from disk."""

from functools import cache

import numpy as np

from ..interface import SolveOptions
from ..jit import ONE_AT_A_TIME
from ..search.compiling import tiny_encoding
from .column_generation import Prices
from .grids import load_grid
from .kernels import CACHE
from .pool import enumerate_pool
from .relaxation import Relaxation


def compile_kernels() -> None:
    with ONE_AT_A_TIME:
        _call_every_entry()


@cache
def _call_every_entry() -> None:
    relaxed = Relaxation(tiny_encoding())
    prices = Prices(bound=0, networks=relaxed.networks)
    enumerate_pool(relaxed, prices, 0, SolveOptions(parameters={"max_routes": 1}))
    net = relaxed.networks[0]._replace(load=np.ones(1), capacity=1.0)
    if grid := load_grid(net):
        grid.completion_bound(net.cost, np.zeros(1, np.uint8))
    CACHE.mark_complete()
