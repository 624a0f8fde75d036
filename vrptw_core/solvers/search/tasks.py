"""The orders as arrays for the search: one node for each task that a plan may need."""

from collections.abc import Iterator
from math import inf

import numpy as np

from ...model import Order, Problem, Task, VehicleType, Visit
from .fleet import Fleet
from .kernels.layout import BARRED, NONE, TASK, UNLIMITED, Array
from .matrices import Matrices
from .requests import Request, Requests


class Tasks:
    """The tasks of an order have consecutive numbers, with its earliest visit first.

    With `hard_margin`, windows close at their margin.
    """

    def __init__(
        self, problem: Problem, matrices: Matrices, fleet: Fleet, *, hard_margin: bool
    ) -> None:
        self.problem, self.matrices, self.fleet = problem, matrices, fleet
        self.locations = locations = matrices.locations
        self._access: dict[tuple[object, ...], int] = {}
        self._allowed: list[list[int]] = []
        self.requests = Requests(problem, self._types_for)
        self.margin = problem.scenario.settings.window_margin_min if hard_margin else 0
        orders = sorted((o for o in problem.scenario.orders if o.visits), key=locations.number)
        priorities = sorted({order.priority for order in orders}, reverse=True)
        # Visits that frozen stops have started rank above every priority, and optional visits rank
        # below.
        self._levels = {priority: level for level, priority in enumerate(priorities, start=1)}
        self.levels = len(priorities) + 2
        self.request_of: list[Request] = []
        self.lead_of: dict[Request, int] = {}
        self._regions = {"": NONE}
        self._windows: list[tuple[float, float]] = []
        rows = [row for order in orders for row in self._rows(order)]
        names = TASK.names or ()
        self.records = np.array([tuple(row[name] for name in names) for row in rows], TASK)
        self.windows = np.array(self._windows, float)
        self.allowed = np.array(self._allowed, np.int8)
        self.amounts = np.array([request.amounts for request in self.request_of])

    @property
    def leads(self) -> Array:
        return np.flatnonzero(self.records["lead"] == np.arange(len(self.records)))

    @property
    def span_routes(self) -> bool:
        """Whether some visit's tasks can be in several routes, or some in a route and some not."""
        records = self.records
        is_begun = records["frozen"] != records["frozen"][records["lead"]]
        return bool(records["splittable"].any() or is_begun.any())

    def is_unreachable(self, task: int) -> bool:
        return not any(self.matrices.reach(self.request_of[task].order))

    def overall_windows(self) -> Array:
        """For each task, its first and last possible start."""
        firsts = self.records["first_window"]
        opens = np.minimum.reduceat(self.windows[:, 0], firsts)
        return np.column_stack([opens, np.maximum.reduceat(self.windows[:, 1], firsts)])

    def _rows(self, order: Order) -> Iterator[dict[str, object]]:
        requests = list(self.requests.of(order))
        kinds = ("order", "collect") if order.origin else ("order",)
        of_order = {
            "release": order.release,
            "max_ride": order.max_ride_min or UNLIMITED,
            "region": self._regions.setdefault(order.region, len(self._regions)),
            "access": self._access_of(order),
            "first_sibling": len(self.request_of),
            "siblings": len(kinds) * sum(request.parts for request in requests),
            "patterns": len(self.requests.patterns[order.id]) if order.visits > 1 else 1,
            "infeasible_alone": False,
        }
        for request in requests:
            self.lead_of[request] = len(self.request_of)
            of_request = of_order | self._request_fields(request, len(kinds))
            for kind in kinds * request.parts:
                yield of_request | self._stop(request, kind)
                self.request_of.append(request)

    def _request_fields(self, request: Request, tasks_per_part: int) -> dict[str, object]:
        order = request.order
        is_optional = order.skip_cost is not None and not request.is_started
        level = self.levels - 1 if is_optional else self._levels[order.priority]
        return {
            "size": request.amounts[0].sum(),
            "level": 0 if request.is_started else level,
            "optional": is_optional,
            "skip_cost": (order.skip_cost or 0) / order.visits * is_optional,
            "lead": self.lead_of[request],
            "visit_tasks": request.parts * tasks_per_part,
            "splittable": request.parts > 1,
        }

    def _stop(self, request: Request, kind: str) -> dict[str, object]:
        order, is_collection = request.order, kind == "collect"
        windows: list[int | None] = [None]
        if order.visits > 1 and not is_collection:
            windows = [pattern[request.nth] for pattern in self.requests.patterns[order.id]]
        first_window = len(self._windows)
        for window in windows:
            visit = Visit.model_construct(order=order.id, window=window, kind=kind)
            task = self.problem.task(visit)
            self._windows += [self._window(task, *each) for each in task.windows]
        is_paired = order.origin and not is_collection
        return {
            "place": self.locations.number(task.place),
            "point": self.locations.point(task.place),
            "service": task.fixed_service_min,
            "parking": task.parking_min,
            "is_collection": is_collection,
            "collection": len(self.request_of) + 1 if is_paired else NONE,
            "first_window": first_window,
            "windows": len(task.windows),
            "frozen": kind in request.frozen,
            "depot_km": 0,
        }

    def _window(self, task: Task, opens: float, closes: float | None) -> tuple[float, float]:
        if closes is None or not self.margin:
            return opens, UNLIMITED if closes is None else closes
        scenario, least = self.problem.scenario, opens
        if scenario.settings.finish_inside_window:
            least += min((task.service_min(kind) for kind in scenario.vehicle_types), default=inf)
        return opens, min(closes, max(least, closes - self.margin))

    def _access_of(self, order: Order) -> int:
        reach = self.matrices.reach(order)
        needs = (
            reach,
            order.skills,
            order.allowed_vehicles,
            order.max_vehicle_capacity,
            self.problem.scenario.preference_of(order),
            self.problem.holders.get(order.id),
        )
        if needs not in self._access:
            self._access[needs] = len(self._allowed)
            self._allowed.append(self.fleet.allowed(order, reach))
        return self._access[needs]

    def _types_for(self, order: Order) -> list[VehicleType]:
        """The vehicle types that may serve the order, and can reach it."""
        permissions = zip(self.fleet.kinds, self._allowed[self._access_of(order)], strict=True)
        return [kind.vehicle.kind for kind, permission in permissions if permission != BARRED]
