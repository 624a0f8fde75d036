"""The cheapest paths from the depot to each visit, when one resource is counted in whole steps.

These are q-routes (Christofides, Mingozzi and Toth, 1981): they may return to a visit, but not
immediately. The work is the same at any prices.
"""

from typing import NamedTuple

import numpy as np

from ...jit import inline
from ...search.kernels.layout import NONE, Array, Row
from . import CACHE

CELL = np.dtype([("cost", "f8"), ("other_cost", "f8"), ("before", "i8")])
"""The best path's cost, the best cost with another predecessor, and the best path's predecessor."""


class Steps(NamedTuple):
    """Time or load, rounded down. The last row and column are the depot."""

    of_leg: Array  # [from, to]: at least 1 between visits
    first: Array  # [visit]: the step at which it opens
    last: Array


@CACHE.entry
def sweep(cost: Array, steps: Steps, cells: Array, halt: Array) -> bool:
    """Fills `cells[step, visit]` with the paths of at most that many steps. False if halted."""
    depot = cells.shape[1]
    for step in range(len(cells)):
        for visit in range(depot):
            cell = cells[step, visit]
            cell.cost, cell.other_cost, cell.before = np.inf, np.inf, NONE
    for visit in range(depot):
        step = max(steps.of_leg[depot, visit], steps.first[visit])
        if step <= steps.last[visit]:
            cells[step, visit].cost = cost[depot, visit]
    for step in range(len(cells)):
        if halt[0]:
            return False
        for at in range(depot):
            cell = cells[step, at]
            if step and not _improves_on(cell, cells[step - 1, at]):
                continue
            least, other, before = cell.cost, cell.other_cost, cell.before
            for visit in range(depot):
                arrival = max(step + steps.of_leg[at, visit], steps.first[visit])
                if arrival > steps.last[visit]:
                    continue
                there = cells[arrival, visit]
                total = (other if visit == before else least) + cost[at, visit]
                if total < there.other_cost:
                    _offer(there, total, at)
    return True


@inline
def _offer(cell: Row, cost: float, before: int) -> None:
    if before == cell.before:
        cell.cost = min(cell.cost, cost)
    elif cost < cell.cost:
        cell.other_cost, cell.cost, cell.before = cell.cost, cost, before
    else:
        cell.other_cost = min(cell.other_cost, cost)


@inline
def _improves_on(cell: Row, earlier: Row) -> bool:
    """Merges the earlier step's paths into the cell.

    Returns False if the cell has no better one.
    """
    _offer(cell, earlier.cost, earlier.before)
    cell.other_cost = min(cell.other_cost, earlier.other_cost)
    return bool(cell.cost < earlier.cost or cell.other_cost < earlier.other_cost)
