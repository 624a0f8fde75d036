"""Compiles the kernels once, or loads them from disk."""

from functools import cache

import numpy as np

from ...model import Depot, Order, Problem, Scenario
from ..jit import ONE_AT_A_TIME
from .encoding import Encoding
from .kernels import CACHE
from .parameters import PARAMETERS
from .tours import tours_of
from .worker import Worker


def compile_kernels() -> None:
    with ONE_AT_A_TIME:
        _call_every_entry()


def tiny_encoding() -> Encoding:
    scenario = Scenario(depots=(Depot(id="depot"),), orders=(Order(id="order"),))
    problem = Problem(scenario=scenario, km=np.ones((2, 2)), minutes=np.ones((2, 2)))
    return Encoding(problem, {each.name: each.default for each in PARAMETERS})


@cache
def _call_every_entry() -> None:
    encoding = tiny_encoding()
    worker = Worker(encoding, seed=0)
    worker.load(tours_of(encoding, ()))
    worker.fill(worker.unserved)
    worker.anneal(1, temperature=1, pack=False, halt=np.zeros(1, np.uint8))
    worker.current()
    CACHE.mark_complete()
