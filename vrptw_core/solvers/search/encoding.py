"""A Problem as arrays for the kernels."""

import copy
from collections.abc import Mapping
from typing import Self

import numpy as np

from ...model import DelayFormula, Problem
from ..rules import rules_used
from . import geometry, weights
from .fleet import Fleet, families
from .kernels.layout import SETTINGS, TOUR, UNLIMITED, Array, Instance
from .locations import Locations
from .matrices import Matrices
from .tasks import Tasks

# The rules that kernels/plain supports. Any other rule needs the general kernels.
_PLAIN = {
    "several vehicles",
    "a limited fleet",
    "a mixed fleet",
    "several depots",
    "skills",
    "allowed vehicles",
    "access limits",
    "priorities",
    "optional orders",
    "fewest vehicles first",
    "vehicles that use different roads",
}
# Rules that the plain kernels handle well enough, except in a tiny problem.
_PLAIN_UNLESS_TINY = {
    "paying for working or waiting time",
    "a limit on working time",
    "overtime",
    "speed factors",
    "parking time",
    "preferred vehicles",
    "breaks",
    "timed traffic",
}
# Rules under which segments do not give exact times.
_SCHEDULED = {
    "several windows",
    "lateness",
    "breaks",
    "driving breaks",
    "a limit on ride time",
    "a window margin",
    "minimum intake",
    "timed traffic",
}
# Under these rules, serving one more visit can make a plan cheaper.
_NOT_MONOTONE = {"balance", "minimum intake", "using all vehicles"}
TINY_PROBLEM_TASKS = 20
"""With up to this many stops, every position is tried and no heuristic filter is used."""
_MAX_ROUTES = 20_000


class NothingToPlan(Exception):  # noqa: N818
    """The empty plan is the only one."""


class Encoding:
    """The arrays for one problem. Raises NothingToPlan if there is no visit, or no vehicle.

    `for_proof` gives every route its true cost, with nothing added to break ties. With
    `hard_margin`, windows close at their margin, which is far quicker than charging for its use.
    """

    def __init__(
        self,
        problem: Problem,
        parameters: Mapping[str, float | str],
        *,
        for_proof: bool = False,
        hard_margin: bool = False,
    ) -> None:
        self.problem, self.for_proof = problem, for_proof
        scenario = problem.scenario
        self.rules = rules_used(scenario) - (
            {"a window margin", "lateness"} if hard_margin else set()
        )
        if not any(any(lock.frozen) for lock in scenario.locks):
            self.rules -= {"locks"}  # held orders and idle vehicles only restrict who may serve
        visits = sum(order.visits for order in scenario.orders)
        self.fleet = Fleet(problem, _MAX_ROUTES if "split orders" in self.rules else visits)
        if not visits or not self.fleet.kinds:
            raise NothingToPlan
        self.locations = Locations(problem)
        self.matrices = Matrices(problem, self.locations, self.fleet)
        self.tasks = Tasks(problem, self.matrices, self.fleet, hard_margin=hard_margin)
        self.instance = self._instance(parameters)
        self.row_type = TOUR
        """The type of a row of tours. With split visits, a row also has the part's amounts."""
        if self.instance.settings[0]["has_splits"]:
            fields = [(name, TOUR[name]) for name in TOUR.names or ()]
            self.row_type = np.dtype([*fields, ("amounts", "f8", self.tasks.amounts.shape[1:])])

    @property
    def is_plain(self) -> bool:
        return bool(self.instance.settings[0]["plain"])

    @property
    def is_tiny(self) -> bool:
        return is_tiny(self.problem)

    def changed(self, **settings: object) -> Self:
        """The same tasks and vehicles, under other settings."""
        other = copy.copy(self)
        other.instance = self.instance._replace(settings=self.instance.settings.copy())
        for name, value in settings.items():
            other.instance.settings[name] = value
        return other

    def _instance(self, parameters: Mapping[str, float | str]) -> Instance:
        problem, tasks, matrices = self.problem, self.tasks.records, self.matrices
        km, minutes, pace = matrices.km, matrices.minutes, matrices.pace
        places, depots = tasks["place"], len(problem.scenario.depots)
        tasks["depot_km"] = geometry.finite(km[:, :depots, places]).min(axis=(0, 1))
        adjacent = geometry.nearest(km, places)
        drives = geometry.shortest(minutes, places[:, None], places[adjacent]) * (pace or 1)
        by_suitability = geometry.best_neighbours(
            adjacent, drives, self.tasks.overall_windows(), tasks["service"]
        )
        neighbours = np.ascontiguousarray(by_suitability[:, : int(parameters["neighbours"])])
        kinds = self.fleet.records(self.locations)
        kinds["profile"] = matrices.profiles
        kinds["family"] = families(kinds, self.tasks.allowed)
        fields = self._rules(kinds) | self._rates(kinds) | dict(parameters)
        fields["pace"] = pace
        # Removing one stop of a pair also removes the other, so shorter strings remove as much.
        fields["max_string"] = max(
            1, float(parameters["max_string"]) * (1 - tasks["is_collection"].mean())
        )
        fields["neighbours"] = neighbours.shape[1]
        fields["symmetric"] = matrices.is_symmetric
        if fields["plain"] and not self.is_tiny:
            fields |= self._plain_rates(kinds)
        settings = np.zeros(1, SETTINGS)
        for name in fields.keys() & set(SETTINGS.names or ()):
            settings[name] = fields[name]
        instance = Instance(
            settings=settings,
            traffic=matrices.traffic,
            km=km,
            minutes=minutes,
            tasks=tasks,
            kinds=kinds,
            windows=self.tasks.windows,
            amounts=self.tasks.amounts,
            capacities=self.fleet.capacities(),
            allowed=self.tasks.allowed,
            minimums=self._minimums(),
            adjacent=adjacent,
            neighbours=neighbours,
        )
        weights.add_priorities(instance, problem.scenario, self.fleet)
        if not self.for_proof:
            weights.add_tie_breaks(instance, problem.scenario)
        return instance

    def _rules(self, kinds: Array) -> dict[str, object]:
        settings, tasks, used = self.problem.scenario.settings, self.tasks.records, self.rules
        return {
            "tasks": len(tasks),
            "plain": self._is_plain(kinds) and not self.matrices.has_missing_legs,
            "is_tiny": self.is_tiny,
            "exhaustive": self.is_tiny or self.for_proof,
            "needs_schedule": bool(used & _SCHEDULED),
            "time_matters": bool(used & _PLAIN_UNLESS_TINY)
            or min(self.tasks.windows[:, 1].min(), kinds["finish_by"].min()) < UNLIMITED,
            "monotone": not (
                self.is_tiny or used & _NOT_MONOTONE or kinds["per_waiting_min"].any()
            ),
            "max_late": settings.max_late_min * ("lateness" in used),
            "per_late_min": settings.cost_per_late_min,
            "margin": settings.window_margin_min * ("a window margin" in used),
            "per_reassignment": settings.cost_per_reassignment,
            "finish_inside": settings.finish_inside_window,
            "balance_weight": settings.balance_weight,
            "balance_time": settings.balance == "working_time",
            "has_traffic": "timed traffic" in used,
            "has_intake": "minimum intake" in used,
            "has_patterns": (tasks["patterns"] > 1).any(),
            "has_parking": "parking time" in used,
            "has_pairs": "pickup and delivery pairs" in used,
            "has_splits": tasks["splittable"].any(),
            "has_optional": tasks["optional"].any(),
            "multi_trip": "several trips" in used,
        }

    def _is_plain(self, kinds: Array) -> bool:
        is_formula = isinstance(self.problem.scenario.travel.timed_traffic, DelayFormula)
        if self.is_tiny or self.for_proof or is_formula or kinds["per_waiting_min"].any():
            return self.rules <= _PLAIN
        return self.rules <= _PLAIN | _PLAIN_UNLESS_TINY

    def _rates(self, kinds: Array) -> dict[str, object]:
        """How often each move is tried."""
        one_group_rate = 0.9 if "several trips" in self.rules else 0.1
        are_products = kinds["tank_count"].any() or not self.fleet.capacities().all()
        has_mix = ((self.tasks.amounts > 0).sum(axis=(1, 2)) > 1).any()
        can_reverse = self.is_tiny and "pickup and delivery pairs" not in self.rules
        return {
            "gap_rate": 0.5,
            "gap_growth": 0.9,
            "swap_tries": 2 if self.is_tiny else 1,
            "split_route_rate": 0.01,
            "change_vehicle_rate": 0.1 if len(kinds) > 1 else 0,
            "eject_rate": 0.05,
            "reload_rate": 0.1,
            "transfer_rate": 0.4,
            "reverse_rate": 0.02 if can_reverse else 0,
            "one_group_rate": one_group_rate if np.ptp(kinds["capacity"]) > 0 else 0,
            "new_route_rate": 0.1 if self.is_tiny else 0.005,
            "random_insert_rate": 0.3
            if self.is_tiny
            else 0.01
            if self.matrices.has_missing_legs
            else 0,
            "leave_room_rate": 0.3 if self.is_tiny else 0.02,
            "whole_route_rate": 0.005,
            "uneven_rate": has_mix * (0.7 if are_products else 0.2),
        }

    def _plain_rates(self, kinds: Array) -> dict[str, object]:
        """The rates for the plain kernels, which price moves quickly and may relax some rules."""
        has_sizes = len(set(kinds["family"])) < len(kinds)
        return {
            "gap_rate": 0.35,
            "swap_tries": 3,
            "split_route_rate": 0.06,
            "other_route_rate": 0.3,
            "reserve_share": 0.65,
            "resize_rate": 0.4 if has_sizes else 0,
            "swap_vehicles_rate": 0.5,
            "break_up_rate": 0.2,
            "add_vehicle_rate": 0.3,
        }

    def _minimums(self) -> Array:
        depots = self.problem.scenario.depots
        days = [self.problem.open_days(d) if d.min_daily_intake else range(0) for d in depots]
        minimums = np.zeros((len(depots), max(span.stop for span in days)))
        for row, depot, span in zip(minimums, depots, days, strict=True):
            row[span.start : span.stop] = depot.min_daily_intake
        return minimums


def is_tiny(problem: Problem) -> bool:
    orders = problem.scenario.orders
    return sum(order.visits * (2 if order.origin else 1) for order in orders) <= TINY_PROBLEM_TASKS
