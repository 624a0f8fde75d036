"""The rows of the search's matrices: the depots, then the other locations, near ones together."""

import numpy as np

from ...model import Place, Problem
from . import geometry
from .kernels.layout import Array


class Locations:
    def __init__(self, problem: Problem) -> None:
        self.problem, depots = problem, len(problem.scenario.depots)
        shared = np.unique(list(problem.locations.values()))
        others = geometry.local_order(problem.km, shared[shared >= depots])
        self.rows: Array = np.r_[:depots, others].astype(int)
        """Each location's row in the problem's matrices."""
        self._numbers = {row: number for number, row in enumerate(self.rows.tolist())}
        self._depots = {depot.id: number for number, depot in enumerate(problem.scenario.depots)}
        self._points: dict[object, int] = {}

    def number(self, place: Place) -> int:
        """A place's row. Each depot has its own, even at the same coordinates, for its intake."""
        if place.id in self._depots:
            return self._depots[place.id]
        return self._numbers[self.problem.locations[place.id]]

    def point(self, place: Place) -> int:
        """A number that is equal for places at the same coordinates."""
        return self._points.setdefault(place.spot, len(self._points))
