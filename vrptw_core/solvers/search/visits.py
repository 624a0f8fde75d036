"""The orders as the search sees them: one node for each visit to be made."""

from collections.abc import Sequence

import numpy as np

from ...model import Order, Problem, Visit
from .fleet import Fleet
from .kernels.layout import DELIVERED, FOREVER, NONE, PICKED_UP, VISIT, Array


class Visits:
    """The visits of an order are numbered in a row, earliest first."""

    def __init__(self, problem: Problem, orders: Sequence[Order], fleet: Fleet) -> None:
        scenario = problem.scenario
        self.frozen = [visit for lock in scenario.locks for visit in lock.route.visits]
        self.patterns = self._open_patterns(orders)
        self.order_of = [order for order in orders for _ in range(order.visits)]
        self.first: dict[str, int] = {}
        priorities = sorted({order.priority for order in orders}, reverse=True)
        levels = {priority: level for level, priority in enumerate(priorities)}
        self.levels = len(levels)
        regions = {"": NONE}
        access: dict[tuple[object, ...], int] = {}
        allowed, windows, rows = [], [], []  # type: ignore[var-annotated]
        for place, order in enumerate(orders, start=len(scenario.depots)):
            holder = problem.holders.get(order.id)
            needs = (order.skills, order.allowed_vehicles, order.max_vehicle_capacity, holder)
            if needs not in access:
                access[needs] = len(allowed)
                allowed.append(fleet.allowed(order))
            self.first[order.id] = len(rows)
            for nth in range(order.visits):
                choices = self._windows(order, nth)
                row = {
                    "size": order.size,
                    "service": order.service_min,
                    "release": order.release,
                    "place": place,
                    "level": levels[order.priority],
                    "region": regions.setdefault(order.region, len(regions)),
                    "access": access[needs],
                    "first_sibling": self.first[order.id],
                    "siblings": order.visits,
                    "first_window": len(windows),
                    "windows": len(choices) if order.visits == 1 else 1,
                    "patterns": 1 if order.visits == 1 else len(choices),
                }
                rows.append(tuple(row.get(name, 0) for name in VISIT.names or ()))
                windows.extend(choices)
        self.records = np.array(rows, VISIT)
        self.windows = np.array(windows, float)
        self.allowed = np.array(allowed, bool)
        self.amounts = np.zeros((len(rows), len(scenario.dimensions), 2))
        for node, order in enumerate(self.order_of):
            self.amounts[node, : len(order.demand), DELIVERED] = order.demand
            self.amounts[node, : len(order.pickup), PICKED_UP] = order.pickup
        self.as_frozen = {found[0]: visit for visit in self.frozen if (found := self.find(visit))}
        self.records["frozen"][list(self.as_frozen)] = True

    def _open_patterns(self, orders: Sequence[Order]) -> dict[str, list[tuple[int, ...]]]:
        """Each order's patterns, less those that its frozen visits rule out."""
        patterns = {order.id: order.patterns for order in orders}
        for visit in self.frozen:
            if visit.window:
                patterns[visit.order] = [p for p in patterns[visit.order] if visit.window in p]
        return patterns

    def _windows(self, order: Order, nth: int) -> list[tuple[float, float]]:
        chosen = [order.windows[pattern[nth] - 1] for pattern in self.patterns[order.id]]
        windows = [(start, FOREVER if end is None else end) for start, end in chosen]
        return sorted(windows or [(0, FOREVER)]) if order.visits == 1 else windows

    def hulls(self) -> Array:
        """For each visit, its first and last possible start."""
        firsts = self.records["first_window"]
        opens = np.minimum.reduceat(self.windows[:, 0], firsts)
        return np.column_stack([opens, np.maximum.reduceat(self.windows[:, 1], firsts)])

    def find(self, visit: Visit) -> tuple[int, int] | None:
        """The node and pattern that a visit stands for, if there is one."""
        first = self.first.get(visit.order)
        if first is None:
            return None
        if self.order_of[first].visits == 1:
            return first, 0
        for index, pattern in enumerate(self.patterns[visit.order]):
            if visit.window in pattern:
                return first + pattern.index(visit.window), index
        return None

    def describe(self, node: int, pattern: int) -> Visit:
        if node in self.as_frozen:
            return self.as_frozen[node]
        order = self.order_of[node]
        if order.visits == 1:
            return Visit(order=order.id)
        nth = node - self.first[order.id]
        return Visit(order=order.id, window=self.patterns[order.id][pattern][nth])
