"""Shifts and 2-opt on one tour, which starts and ends with node 0."""

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...jit import KernelCache, kernel

CACHE = KernelCache(Path(__file__).parent)

Array = NDArray[Any]
_EPSILON = 5e-7
_GAIN = 1e-7


class TourData(NamedTuple):
    """The arrays of a tour problem. Every number is finite, so a missing leg is very long."""

    legs: Array
    busy: Array
    opens: Array
    closes: Array
    leave_by: float
    per_minute: float


@kernel
def _measure(data: TourData, tour: Array, max_late: float) -> tuple[float, float]:
    """Total lateness and cost. It gives up once the lateness passes `max_late`."""
    now, leave_by, late, cost, busy = data.opens[0], data.leave_by, 0.0, 0.0, 0.0
    for at in range(1, len(tour)):
        before, node = tour[at - 1], tour[at]
        now = max(now + data.busy[before, node], data.opens[node])
        if now > data.closes[node] + _EPSILON:
            late += now - data.closes[node]
            if late > max_late:
                break
        busy += data.busy[before, node]
        leave_by = min(leave_by, data.closes[node] - busy)
        cost += data.legs[before, node]
    return late, cost + data.per_minute * max(busy, now - leave_by)


@kernel
def _shift(tour: Array, source: int, target: int) -> None:
    node, step = tour[source], 1 if target > source else -1
    for at in range(source, target, step):
        tour[at] = tour[at + step]
    tour[target] = node


@kernel
def _reverse(tour: Array, first: int, last: int) -> None:
    for step in range((last - first + 1) // 2):
        tour[first + step], tour[last - step] = tour[last - step], tour[first + step]


@kernel
def _can_precede(data: TourData, first: int, second: int) -> bool:
    return bool(data.opens[first] <= data.closes[second] + _EPSILON)


@kernel
def _try_shifts(
    data: TourData, tour: Array, late: float, cost: float, halt: Array
) -> tuple[float, float]:
    """Makes every one-stop shift that lowers the lateness or, with none left, the cost."""
    legs, is_by_legs = data.legs, late == 0 and data.per_minute == 0
    for source in range(1, len(tour) - 1):
        for step in range(-1, 2, 2):
            before, node, after = tour[source - 1], tour[source], tour[source + 1]
            saved = legs[before, node] + legs[node, after] - legs[before, after]
            for target in range(source + step, len(tour) - 1 if step > 0 else 0, step):
                first, second = (tour[target], node) if step > 0 else (node, tour[target])
                if halt[0] or not _can_precede(data, first, second):
                    break
                left, right = tour[target - (step < 0)], tour[target + (step > 0)]
                if is_by_legs and legs[left, node] + legs[node, right] - legs[left, right] >= saved:
                    continue
                _shift(tour, source, target)
                new_late, new_cost = _measure(data, tour, late)
                if new_late < late - _GAIN or (new_late == 0 and new_cost < cost - _GAIN):
                    late, cost = new_late, new_cost
                    break
                _shift(tour, target, source)
    return late, cost


@kernel
def _try_reversals(data: TourData, tour: Array, cost: float, halt: Array) -> float:
    legs = data.legs
    for first in range(1, len(tour) - 2):
        turned = 0.0  # the extra cost of driving the segment backwards
        for last in range(first + 1, len(tour) - 1):
            if halt[0] or not _can_precede(data, tour[last], tour[first]):
                break
            turned += legs[tour[last], tour[last - 1]] - legs[tour[last - 1], tour[last]]
            added = legs[tour[first - 1], tour[last]] + legs[tour[first], tour[last + 1]] + turned
            saved = legs[tour[first - 1], tour[first]] + legs[tour[last], tour[last + 1]]
            if data.per_minute == 0 and added >= saved:
                continue
            _reverse(tour, first, last)
            late, new_cost = _measure(data, tour, 0.0)
            if late == 0 and new_cost < cost - _GAIN:
                cost = new_cost
                break
            _reverse(tour, first, last)
    return cost


@CACHE.entry
def perturb_and_descend(
    data: TourData, tour: Array, shifts: int, draws: Array, halt: Array
) -> tuple[float, float]:
    """Makes random shifts, which keep a feasible tour feasible, then descends to a local optimum.

    `draws` holds pairs of random numbers. Returns the lateness and the cost.
    """
    stops = len(tour) - 2
    is_feasible = _measure(data, tour, 0.0)[0] == 0
    for draw in range(len(draws)):
        if shifts == 0:
            break
        source = 1 + int(draws[draw, 0] * stops)
        # Near targets are chosen more often, since they more often fit.
        reach = 2 * draws[draw, 1] - 1
        target = min(max(source + int(reach**3 * stops) + (1 if reach > 0 else -1), 1), stops)
        _shift(tour, source, target)
        if is_feasible and _measure(data, tour, 0.0)[0] > 0:
            _shift(tour, target, source)
        else:
            shifts -= 1
    late, cost = _measure(data, tour, np.inf)
    while True:
        before = (late, cost)
        late, cost = _try_shifts(data, tour, late, cost, halt)
        if late == 0 and (late, cost) == before:
            cost = _try_reversals(data, tour, cost, halt)
        if (late, cost) == before:
            return late, cost
