"""The time-oriented nearest neighbour (Solomon, 1987)."""

import numpy as np

from ..interface import SolveOptions
from ..simple import EPSILON, SimpleProblem, Tour
from .insertion import deadlines


def nearest(case: SimpleProblem, run: SolveOptions) -> list[Tour]:
    by_distance, by_time, by_urgency = (float(run.parameters[f"delta{n}"]) for n in (1, 2, 3))
    left, closes = np.arange(1, case.size), deadlines(case)
    tours: list[Tour] = [[]]
    last, free, load = 0, case.opens[0], np.zeros_like(case.capacity)
    while len(left) and not run.is_over:
        arrival = free + case.minutes[last, left]
        start = np.maximum(arrival, case.opens[left])
        back = start + case.service[left] + case.minutes[left, 0]
        fits = (start <= case.closes[left] + EPSILON) & (back <= case.closes[0] + EPSILON)
        fits &= np.isfinite(back)
        fits &= (load + case.demand[left] <= case.capacity + EPSILON).all(axis=1)
        if not fits.any():
            if not tours[-1]:
                break
            tours.append([])
            last, free, load = 0, case.opens[0], np.zeros_like(case.capacity)
            continue
        options, start, arrival = left[fits], start[fits], arrival[fits]
        best = np.argmin(
            by_distance * case.km[last, options]
            + by_time * (start - free)
            + by_urgency * (closes[options] - arrival)
        )
        last = int(options[best])
        tours[-1].append(last)
        free, load = start[best] + case.service[last], load + case.demand[last]
        left = left[left != last]
    return [tour for tour in tours if tour]
