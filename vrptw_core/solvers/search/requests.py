"""Requests, which are served in full or not at all: a visit, or a part that a lock has fixed."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np

from ...model import MAX_STOPS, Order, Problem, VehicleType, Visit
from .kernels.layout import EPSILON, Array

# A visit may have as many parts as the vehicles' sizes require, and this many more to fill up other
# trips.
_SPARE_PARTS = 2
_SMALLEST_USEFUL = 20  # times smaller than the largest vehicle
_MAX_PARTS_IN_ALL = 2 * MAX_STOPS


@dataclass(kw_only=True, eq=False)
class Request:
    order: Order
    nth: int
    """Which of the order's visits, counted from 0."""
    amounts: Array
    """[dimension, DELIVERED | PICKED_UP]"""
    is_whole: bool = True
    is_started: bool = False
    """Whether a frozen stop has started the visit, so that it must be completed."""
    parts: int = 1
    frozen: dict[str, Visit] = field(default_factory=dict)
    """Its frozen stops, by their kind."""


class Requests:
    def __init__(self, problem: Problem, types_for: Callable[[Order], list[VehicleType]]) -> None:
        """`types_for` gives the vehicle types that can serve an order."""
        self._types_for = types_for
        self.problem, scenario = problem, problem.scenario
        self._kinds = [kind for kind in scenario.vehicle_types if kind.count != 0]
        self.patterns = {order.id: order.patterns for order in scenario.orders}
        """Each order's patterns, except those that its frozen visits rule out."""
        for visit in (visit for lock in scenario.locks for visit in lock.route.visits):
            if visit.window:
                options = self.patterns[visit.order]
                self.patterns[visit.order] = [p for p in options if visit.window in p]
        self._frozen: dict[tuple[str, int], list[Request]] = defaultdict(list)
        self.frozen_trips = {
            lock.vehicle: [list(self._freeze(trip)) for trip in lock.frozen if trip]
            for lock in scenario.locks
        }
        """For each locked vehicle, the request and the kind of each frozen stop."""
        self._max_parts = self._parts_limit()
        self.warnings: list[str] = []

    def of(self, order: Order) -> Iterator[Request]:
        for nth in range(order.visits):
            frozen = self._frozen.get((order.id, nth), [])
            yield from frozen
            left = self.amounts(Visit(order=order.id)) - sum(each.amounts for each in frozen)
            if not frozen or (left > EPSILON).any():
                left = np.where(left > EPSILON, left, 0) if frozen else left
                yield Request(
                    order=order,
                    nth=nth,
                    amounts=left,
                    is_whole=not frozen,
                    is_started=bool(frozen),
                    parts=self._parts(order, left),
                )

    def amounts(self, visit: Visit) -> Array:
        source = visit if visit.is_part else self.problem.orders[visit.order]
        amounts = np.zeros((len(self.problem.scenario.dimensions), 2))
        for side, given in enumerate((source.demand, source.pickup)):
            given = (given or ())[: len(amounts)]
            amounts[: len(given), side] = given
        return amounts

    def nth_and_pattern(self, visit: Visit) -> tuple[int, int] | None:
        """Which of its order's visits this is, and in which pattern. None if it is in none."""
        order = self.problem.orders.get(visit.order)
        if order is None or order.visits <= 1:
            return (0, 0) if order and order.visits else None
        for index, pattern in enumerate(self.patterns[order.id]):
            if visit.window in pattern:
                return pattern.index(visit.window), index
        return None

    def _freeze(self, trip: tuple[Visit, ...]) -> Iterator[tuple[Request, str]]:
        begun: dict[str, Request] = {}
        for visit in trip:
            order = self.problem.orders[visit.order]
            kind = "collect" if order.origin and order.id not in begun else "order"
            if order.id not in begun:
                nth = (self.nth_and_pattern(visit) or (0, 0))[0]
                begun[order.id] = Request(
                    order=order,
                    nth=nth,
                    amounts=self.amounts(visit),
                    is_whole=not visit.is_part,
                    is_started=True,
                )
                self._frozen[order.id, nth].append(begun[order.id])
            begun[order.id].frozen[kind] = visit
            yield begun[order.id], kind

    def _loads(self, order: Order, amounts: Array) -> tuple[float, float]:
        """As `_full_loads`, for the whole fleet unless only its smallest can serve the order."""
        whole_fleet = _full_loads(amounts, self._kinds)
        usable = _full_loads(amounts, self._types_for(order))
        return usable if usable[0] > math.ceil(whole_fleet[1]) + _SPARE_PARTS else whole_fleet

    def _wanted_parts(self, order: Order, amounts: Array) -> int:
        trips = sum((kind.count or math.inf) * (kind.max_trips or math.inf) for kind in self._kinds)
        return int(max(1, min(math.ceil(self._loads(order, amounts)[1]) + _SPARE_PARTS, trips)))

    def _parts_limit(self) -> int:
        """The maximum parts per visit, so that the plan's total stays within its limit."""
        orders = (order for order in self.problem.scenario.orders if order.splittable)
        wanted = sorted(
            self._wanted_parts(order, self.amounts(Visit(order=order.id)))
            for order in orders
            for _ in range(order.visits)
        )
        left = _MAX_PARTS_IN_ALL
        for served, parts in enumerate(wanted):
            if parts > (share := left // (len(wanted) - served)):
                return min(share, MAX_STOPS)
            left -= parts
        return MAX_STOPS

    def _parts(self, order: Order, amounts: Array) -> int:
        if not (order.splittable and amounts.any()):
            return 1
        wanted = self._wanted_parts(order, amounts)
        if min(wanted, self._loads(order, amounts)[0]) <= self._max_parts:
            return min(wanted, self._max_parts)
        self.warnings.append(
            f"Order '{order.id}' needs more than {self._max_parts:,} parts, which is the limit "
            "for this plan. Check its quantity, or plan it over several days."
        )
        return 1


def _full_loads(amounts: Array, types: list[VehicleType]) -> tuple[float, float]:
    """How many full loads the amounts are for the largest of these vehicles, and a small one."""
    fewest = most = 0.0
    for dimension, amount in enumerate(amounts.max(axis=1)):
        sizes = [size for kind in types if (size := kind.holds(dimension))]
        if amount and sizes:
            fewest = max(fewest, amount / max(sizes))
            most += amount / max(min(sizes), max(sizes) / _SMALLEST_USEFUL)
    return fewest, most
