"""The insertion heuristics I1, I2 and I3 (Solomon, 1987), which build one route at a time."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..interface import SolveOptions
from ..simple import EPSILON, SimpleProblem, Tour

Values = NDArray[np.float64]
Nodes = NDArray[np.intp]


@dataclass(frozen=True, kw_only=True)
class Insertions:
    """Every feasible insertion of one customer into a tour, sorted by customer."""

    customer: Nodes
    position: Nodes
    added_km: Values
    """The length of the two new legs."""
    replaced_km: Values
    start: Values
    push: Values
    """How much later the next stop starts."""
    end_push: Values
    """How much later the route ends."""


def insertions(case: SimpleProblem, tour: Tour, customers: Nodes) -> Insertions:
    nodes = [0, *tour, 0]
    before, after = np.array(nodes[:-1]), np.array(nodes[1:])
    starts, latest = np.array(case.earliest_starts(nodes)), np.array(case.latest_starts(nodes))
    leaves = starts[:-1] + case.service[before]
    room = case.capacity - case.demand[tour].sum(axis=0) + EPSILON
    customers = customers[(case.demand[customers] <= room).all(axis=1)]
    # Most pairs fail on their windows alone, before any matrix is read.
    rows, position = np.nonzero(
        (leaves <= case.closes[customers, None] + EPSILON)
        & ((case.opens + case.service)[customers, None] <= latest[1:] + EPSILON)
    )
    new = customers[rows]
    start = np.maximum(leaves[position] + case.minutes[before[position], new], case.opens[new])
    arrival = start + case.service[new] + case.minutes[new, after[position]]
    fits = (start <= case.closes[new] + EPSILON) & (arrival <= latest[position + 1] + EPSILON)
    fits &= np.isfinite(arrival)
    new, position, start, arrival = new[fits], position[fits], start[fits], arrival[fits]
    i, j = before[position], after[position]
    push = np.maximum(arrival, case.opens[j]) - starts[position + 1]
    waits = starts[1:] - leaves - case.minutes[before, after]
    waits_beyond = waits.sum() - waits.cumsum()
    return Insertions(
        customer=new,
        position=position,
        added_km=case.km[i, new] + case.km[new, j],
        replaced_km=case.km[i, j],
        start=start,
        push=push,
        end_push=np.maximum(push - waits_beyond[position], 0),
    )


def deadlines(case: SimpleProblem) -> Values:
    """The window ends used for urgency. A window with no end counts as the last to close."""
    is_open = np.isinf(case.closes)
    return np.where(is_open, case.closes[~is_open].max(initial=0) + 1440, case.closes)


def insertion(case: SimpleProblem, run: SolveOptions, *, variant: int) -> list[Tour]:
    closes = deadlines(case)
    ranking = {"farthest": -case.km[0], "deadline": closes, "combined": closes + case.km[0]}
    order = ranking[str(run.parameters["first"])].argsort(kind="stable")
    is_left = np.arange(case.size) > 0
    tours = []
    for first in order.tolist():
        if run.is_over or not is_left[first] or not case.is_feasible([first]):
            continue
        tour, is_left[first] = [first], False
        while not run.is_over:
            options = insertions(case, tour, np.flatnonzero(is_left))
            if not len(options.customer):
                break
            best = _choose(case, options, closes, run, variant)
            tour.insert(options.position[best], int(options.customer[best]))
            is_left[options.customer[best]] = False
        tours.append(tour)
    return tours


def _choose(
    case: SimpleProblem, options: Insertions, closes: Values, run: SolveOptions, variant: int
) -> int:
    def weight(name: str) -> float:
        return float(run.parameters.get(name, 0))

    c1 = weight("alpha1") * (options.added_km - weight("mu") * options.replaced_km)
    c1 += weight("alpha2") * options.push
    c1 += weight("alpha3") * (closes[options.customer] - options.start)
    least = np.full(case.size, np.inf)
    np.minimum.at(least, options.customer, c1)
    if variant == 1:
        c2 = c1 - weight("lambda") * case.km[0, options.customer]
    elif variant == 2:
        detour = options.added_km - options.replaced_km
        c2 = weight("beta1") * detour + weight("beta2") * options.end_push
    else:
        c2 = c1
    cheapest = np.flatnonzero(c1 == least[options.customer])
    best_per_customer = cheapest[np.unique(options.customer[cheapest], return_index=True)[1]]
    return int(best_per_customer[c2[best_per_customer].argmin()])
