"""Random numbers (SplitMix64), kept in the worker's state so that a seed fixes the plan."""

import numpy as np

from ...jit import inline
from .layout import Array

_STEP = np.uint64(0x9E3779B97F4A7C15)
_MIX_1 = np.uint64(0xBF58476D1CE4E5B9)
_MIX_2 = np.uint64(0x94D049BB133111EB)


@inline
def uniform(status: Array) -> float:
    """From 0 up to, but not including, 1."""
    bits = np.uint64(status[0].random) + _STEP
    status[0].random = np.int64(bits)
    bits = (bits ^ (bits >> np.uint64(30))) * _MIX_1
    bits = (bits ^ (bits >> np.uint64(27))) * _MIX_2
    return np.int64(bits >> np.uint64(11)) * 2.0**-53


@inline
def below(status: Array, limit: int) -> int:
    return int(uniform(status) * limit)
