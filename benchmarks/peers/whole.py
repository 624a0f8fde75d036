"""A problem in the whole numbers that the other solvers need."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from vrptw_core import Problem, Route, Visit

# Where vehicles count first, each costs this much distance: more than dropping one ever adds.
VEHICLE_COST = 10_000


@dataclass(frozen=True)
class Whole:
    """A problem in whole numbers. Times are rounded up, so that a peer's plan stays valid."""

    problem: Problem

    @property
    def factor(self) -> int:
        return 10 if self.problem.scenario.travel.rounding == "dimacs" else 1000

    def scaled(self, value: float | None) -> int:
        return round((value or 0) * self.factor)

    @property
    def km(self) -> Any:
        return np.rint(self.problem.km * self.factor).astype(np.int64)

    @property
    def minutes(self) -> Any:
        return np.ceil(self.problem.minutes * self.factor - 1e-6).astype(np.int64)

    @property
    def vehicle_cost(self) -> int:
        return self.scaled(VEHICLE_COST) if self.problem.scenario.objective == "vehicles" else 0

    def nodes(self) -> tuple[list[int], list[int], list[int], list[int]]:
        """Demand, ready, due and service for the one depot, then each order."""
        depot, orders = self.problem.scenario.depots[0], self.problem.scenario.orders
        return (
            [0, *(round(order.size) for order in orders)],
            [self.scaled(depot.opens), *(self.scaled(order.windows[0][0]) for order in orders)],
            [self.scaled(depot.closes), *(self.scaled(order.windows[0][1]) for order in orders)],
            [0, *(self.scaled(order.service_min) for order in orders)],
        )

    @property
    def fleet(self) -> tuple[int, int]:
        kind = self.problem.scenario.vehicle_types[0]
        return kind.count or len(self.problem.scenario.orders), round(kind.holds())

    def routes(self, tours: Iterable[Sequence[int]]) -> list[Route]:
        """Tours are rows of the problem's matrices."""
        scenario = self.problem.scenario
        row_of = self.problem.index
        visits = {row_of[order.id]: Visit(order=order.id) for order in scenario.orders}
        for order in scenario.orders:
            if origin := order.origin_place:
                visits[row_of[origin.id]] = Visit(order=order.id, kind="collect")
        kind = scenario.vehicle_types[0]
        trips = ([visits[row] for row in tour if row] for tour in tours)
        return [
            Route.checked(vehicle=kind.vehicle(number), trips=[trip])
            for number, trip in enumerate(filter(None, trips), start=1)
        ]
