"""A problem in the integers that the other solvers need."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from vrptw_core import Depot, Order, Problem, Route, Visit

# When minimising vehicles, each costs this much distance, which is more than removing one adds.
VEHICLE_COST = 10_000
_NO_DEADLINE = 2**63 - 1


@dataclass(frozen=True)
class IntegerProblem:
    """A problem in integers. Times are rounded up, so that a peer's plan stays valid."""

    problem: Problem

    @cached_property
    def factor(self) -> int:
        if self.problem.scenario.travel.rounding == "dimacs":
            return 10
        matrices = self.problem.km, self.problem.minutes
        return 1 if all((matrix % 1 == 0).all() for matrix in matrices) else 1000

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

    def hours(self, place: Depot | Order) -> tuple[int, int]:
        """A depot's opening hours, or an order's one window."""
        if isinstance(place, Depot):
            opens, closes = place.opens, place.closes
        else:
            opens, closes = place.windows[0] if place.windows else (0, None)
        return self.scaled(opens), _NO_DEADLINE if closes is None else self.scaled(closes)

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
