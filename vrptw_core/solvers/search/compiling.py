"""Compiles the kernels once, or loads them from disk."""

import threading
from functools import cache

import numpy as np

from ...model import Depot, Order, Problem, Scenario
from .encoding import Encoding
from .kernels.jit import CACHE_FOLDER
from .worker import Worker

_DONE = CACHE_FOLDER / "complete"
_one_at_a_time = threading.Lock()


def is_compiled() -> bool:
    return _DONE.exists()


def compile_kernels() -> None:
    with _one_at_a_time:
        _call_every_entry()


@cache
def _call_every_entry() -> None:
    from . import SEARCH

    scenario = Scenario(depots=(Depot(id="depot"),), orders=(Order(id="order"),))
    problem = Problem(scenario=scenario, km=np.ones((2, 2)), minutes=np.ones((2, 2)))
    encoding = Encoding(problem, SEARCH.read_parameters({}))
    worker = Worker(encoding, seed=0)
    worker.load(encoding.tours(()))
    worker.fill(worker.waiting)
    worker.anneal(1, temperature=1, pack=False, halt=np.zeros(1, np.uint8))
    worker.current()
    _DONE.touch()
