"""Steps after a construction heuristic: limiting the number of routes, and local search."""

from collections.abc import Iterator
from itertools import pairwise, product

import numpy as np

from ..interface import SolveOptions
from ..simple import SimpleProblem, Tour
from .insertion import insertions

_NEIGHBOURS = 20
_MAX_SEGMENT = 3
_MIN_GAIN = 1e-7

Move = dict[int, Tour]
"""The new tour for each route that changes."""


def limit_to_fleet(case: SimpleProblem, tours: list[Tour], run: SolveOptions) -> list[Tour]:
    """Removes the shortest routes if there are too many, and inserts their customers elsewhere."""
    count = case.vehicle.count
    if count is None or len(tours) <= count:
        return tours
    tours = sorted(tours, key=len, reverse=True)
    left = np.array([node for tour in tours[count:] for node in tour])
    for tour in tours[:count]:
        while not run.is_over and len((options := insertions(case, tour, left)).customer):
            best = (options.added_km - options.replaced_km).argmin()
            tour.insert(options.position[best], int(options.customer[best]))
            left = left[left != options.customer[best]]
    return tours[:count]


def improve(case: SimpleProblem, tours: list[Tour], run: SolveOptions) -> list[Tour]:
    """First-improvement local search. Every move brings two nearby customers together."""
    legs = case.minutes if case.scenario.objective == "time" else case.km
    where = {node: (route, at) for route, tour in enumerate(tours) for at, node in enumerate(tour)}

    def length(tour: Tour) -> float:
        return sum(legs.item(leg) for leg in pairwise([0, *tour, 0])) if tour else 0

    def moves(node: int) -> Iterator[Move]:
        for other in legs[node].argsort(kind="stable")[: _NEIGHBOURS + 1].tolist():
            if other != node and other in where:
                (route, at), (other_route, other_at) = where[node], where[other]
                if route == other_route:
                    yield from ({route: tour} for tour in _within(tours[route], at, other_at))
                    continue
                for mine, theirs in _between(legs, tours[route], at, tours[other_route], other_at):
                    yield {route: mine, other_route: theirs}

    def helps(move: Move) -> bool:
        gain = sum(lengths[route] - length(tour) for route, tour in move.items())
        return gain > _MIN_GAIN and all(map(case.is_feasible, move.values()))

    lengths, has_improved = [length(tour) for tour in tours], True
    while has_improved and not run.is_over:
        run.report(run.spent, lambda done=list(tours): case.routes(done))  # type: ignore[misc]
        has_improved = False
        for node in list(where):
            if not run.is_over and (move := next(filter(helps, moves(node)), None)):
                has_improved = True
                for route, tour in move.items():
                    tours[route], lengths[route] = tour, length(tour)
                    where.update({moved: (route, at) for at, moved in enumerate(tour)})
    return tours


def _within(tour: Tour, at: int, other: int) -> Iterator[Tour]:
    """2-opt, relocation and exchange that bring two stops of one route together."""
    low, high = sorted((at, other))
    yield tour[: low + 1] + tour[high:low:-1] + tour[high + 1 :]
    yield tour[:low] + tour[low:high][::-1] + tour[high:]
    rest = tour[:at] + tour[at + 1 :]
    for gap in (other - (other > at), other + (other < at)):
        yield [*rest[:gap], tour[at], *rest[gap:]]
    yield [*tour[:low], tour[high], *tour[low + 1 : high], tour[low], *tour[high + 1 :]]


def _between(
    legs: np.ndarray, mine: Tour, at: int, theirs: Tour, other: int
) -> Iterator[tuple[Tour, Tour]]:
    """Swaps the segment after `at` with the one from `other`, where that looks shorter.

    An empty segment makes it a relocation, two single stops an exchange, two tails a 2-opt*.
    """
    a, b = [0, *mine, 0], [0, *theirs, 0]
    i, j = at + 1, other  # the last stops that stay, in a and in b
    leg = legs.item
    my_ends = range(i, min(i + _MAX_SEGMENT, len(mine)) + 1)
    their_ends = range(j + 1, min(j + _MAX_SEGMENT, len(theirs)) + 1)
    for k, m in (*product(my_ends, their_ends), (len(mine), len(theirs))):
        old = leg(a[i], a[i + 1]) + leg(b[j], b[j + 1]) + leg(b[m], b[m + 1])
        new = leg(a[i], b[j + 1]) + leg(b[m], a[k + 1])
        if k > i:
            old += leg(a[k], a[k + 1])
            new += leg(b[j], a[i + 1]) + leg(a[k], b[m + 1])
        else:
            new += leg(b[j], b[m + 1])
        if new < old - _MIN_GAIN:
            yield mine[:i] + theirs[j:m] + mine[k:], theirs[:j] + mine[i:k] + theirs[m:]
