"""A problem with one depot, one vehicle type and one window per order, as plain arrays."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from math import inf

import numpy as np

from ..model import Order, Problem, Route, Visit

Tour = list[int]
"""Nodes in the order driven, without the depot, which is node 0."""

EPSILON = 5e-7
SIMPLE_RULES = frozenset(
    {
        "a limited fleet",
        "routes that do not return",
        "several load dimensions",
        "pump rates",
        "finishing inside the window",
        "skills",
        "access limits",
        "paying for working or waiting time",
    }
)


class SimpleProblem:
    """Orders that the vehicle may not serve, or cannot carry, get no node."""

    def __init__(self, problem: Problem) -> None:
        self.scenario = scenario = problem.scenario
        self.vehicle = vehicle = scenario.vehicle_types[0]
        dimensions = range(len(scenario.dimensions))
        self.capacity = np.array([vehicle.holds(dimension) for dimension in dimensions])
        self.orders = orders = [order for order in scenario.orders if self._can_take(order)]
        self.size = len(orders) + 1
        rows = [0, *(problem.index[order.id] for order in orders)]
        self.km, self.minutes = problem.matrices_of(vehicle)
        if self.size < len(self.km) or not vehicle.returns:
            self.km, self.minutes = self.km[np.ix_(rows, rows)], self.minutes[np.ix_(rows, rows)]
        if not vehicle.returns:
            self.km[:, 0] = self.minutes[:, 0] = 0
        self.demand = np.zeros((self.size, len(dimensions)))
        for amounts, order in zip(self.demand[1:], orders, strict=True):
            amounts[: len(order.demand)] = order.demand
        tasks = [problem.task(Visit(order=order.id)) for order in orders]
        self.service = np.array([0.0, *(task.service_min(vehicle) for task in tasks)])

        based = problem.vehicle(vehicle, scenario.depots[0])
        self.leave_by = based.leave_by
        windows = [(based.free_from, based.finish_by), *(task.windows[0] for task in tasks)]
        self.opens = np.array([start for start, _ in windows], float)
        self.closes = np.array([inf if end is None else end for _, end in windows], float)
        if scenario.settings.finish_inside_window:
            self.closes -= self.service

    def _can_take(self, order: Order) -> bool:
        return (
            order.visits > 0
            and self.vehicle.count != 0
            and set(order.skills) <= set(self.vehicle.skills)
            and self.vehicle.holds() <= (order.max_vehicle_capacity or inf)
            and all(a <= c + EPSILON for a, c in zip(order.demand, self.capacity, strict=False))
        )

    def earliest_starts(self, nodes: Sequence[int]) -> list[float]:
        """The earliest start of service at each of these nodes, which begin with the depot."""
        starts = [self.opens.item(0)]
        for before, node in pairwise(nodes):
            arrival = starts[-1] + self.service.item(before) + self.minutes.item(before, node)
            starts.append(max(arrival, self.opens.item(node)))
        return starts

    def latest_starts(self, nodes: Sequence[int]) -> list[float]:
        """The latest feasible start of service at each of these nodes, which end with the depot."""
        starts = [self.closes.item(0)]
        for node, after in zip(nodes[-2::-1], nodes[::-1], strict=False):
            needed = self.service.item(node) + self.minutes.item(node, after)
            starts.append(min(starts[-1] - needed, self.closes.item(node)))
        return starts[::-1]

    def is_feasible(self, tour: Tour) -> bool:
        nodes = [0, *tour, 0]
        starts = self.earliest_starts(nodes)
        return not tour or bool(
            starts[-1] < inf
            and all(s <= self.closes.item(n) + EPSILON for s, n in zip(starts, nodes, strict=True))
            and (self.demand[tour].sum(axis=0) <= self.capacity + EPSILON).all()
        )

    def routes(self, tours: Iterable[Sequence[int]]) -> list[Route]:
        trips = (tuple(Visit(order=self.orders[node - 1].id) for node in tour) for tour in tours)
        return [
            Route(vehicle=self.vehicle.vehicle(number), trips=(trip,))
            for number, trip in enumerate(filter(None, trips), start=1)
        ]
