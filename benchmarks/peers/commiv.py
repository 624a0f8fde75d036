"""commiv, on plain time windows."""

import time
from collections.abc import Callable
from typing import Any

import numpy as np

from vrptw_core import Route

from .integer_problem import IntegerProblem


def set_up_commiv(instance: IntegerProblem, seconds: float, seed: int) -> Callable[[], list[Route]]:
    import commiv

    (demand, ready, due, service), capacity = instance.nodes(), instance.fleet[1]
    matrix = instance.km.astype(np.uint32)

    def solve(iterations: int) -> Any:
        limits = {"iters": iterations, "wall_ms": int(seconds * 1000)}
        return commiv.solve_vrptw(
            matrix, demand, capacity, ready, due, service, seed=seed + 1, **limits
        )

    def timed(iterations: int) -> float:
        began = time.perf_counter()
        solve(iterations)
        return time.perf_counter() - began

    # Its annealing schedule is set in iterations. Two trial runs fit their number to the limit.
    short, longer = timed(1000), timed(21_000)
    iterations = int((0.97 * seconds - short) * 20_000 / max(longer - short, 1e-3))
    return lambda: instance.routes(solve(iterations).routes)
