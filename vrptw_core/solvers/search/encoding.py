"""A Problem as arrays for the kernels, and routes to and from their rows of tours."""

from collections.abc import Mapping, Sequence

import numpy as np

from ...model import Problem, Route, Visit
from ..rules import rules_used
from . import geometry
from .fleet import Fleet
from .kernels.layout import (
    FOREVER,
    NEW_ROUTE,
    NEW_TRIP,
    NONE,
    RULES,
    SAME_TRIP,
    TOUR,
    Array,
    Instance,
)
from .traffic import to_least_minutes, traffic_record
from .visits import Visits

# What kernels/plain.py can do. Any other rule sends a problem to the general kernels.
_PLAIN = {
    "several vehicles",
    "a limited fleet",
    "a mixed fleet",
    "several depots",
    "skills",
    "allowed vehicles",
    "access limits",
    "priorities",
    "fewest vehicles first",
}
_SIMULATED = {"several windows", "lateness", "breaks", "minimum intake", "timed traffic"}
_THOROUGH_VISITS = 20
# Where km cost nothing, a trace of them still picks the tidier of two equal plans.
_TIE_BREAK = 1e-7


class Encoding:
    """Raises NothingToPlan if there is no visit to make, or no vehicle."""

    def __init__(
        self, problem: Problem, parameters: Mapping[str, float | str], *, break_ties: bool = True
    ) -> None:
        self.problem, self.break_ties = problem, break_ties
        scenario = problem.scenario
        wanted = [problem.index[order.id] for order in scenario.orders if order.visits]
        self.fleet = Fleet(problem, sum(order.visits for order in scenario.orders))
        if not wanted or not self.fleet.kinds:
            raise NothingToPlan
        local = geometry.local_order(problem.km, np.array(wanted))
        places = scenario.places
        self.visits = Visits(problem, [places[row] for row in local], self.fleet)
        self.instance = self._instance(np.r_[: len(scenario.depots), local], parameters)

    def _instance(self, rows: Array, parameters: Mapping[str, float | str]) -> Instance:
        problem, visits = self.problem, self.visits.records
        traffic = traffic_record(problem.scenario)
        pace = 0.0 if traffic["model"][0] else geometry.constant_pace(problem.km, problem.minutes)
        km = geometry.reordered(problem.km, rows)
        minutes = km if pace else geometry.reordered(problem.minutes, rows)
        if not pace:
            no_way = np.isinf(km) | np.isinf(minutes)
            km[no_way] = minutes[no_way] = np.inf
            to_least_minutes(traffic, km=km, minutes=minutes)
        places, depots = visits["place"], len(problem.scenario.depots)
        visits["depot_km"] = geometry.finite(km[:depots, places]).min(axis=0)
        adjacent = geometry.nearest(km, places)
        drives = minutes[places[:, None], places[adjacent]] * (pace or 1)
        companions = geometry.best_companions(
            adjacent, drives, self.visits.hulls(), visits["service"]
        )
        neighbours = np.ascontiguousarray(companions[:, : int(parameters["neighbours"])])
        longest = float(km.max(initial=0, where=np.isfinite(km))) if not pace else float(km.max())
        kinds = self._kinds(longest)
        rules = self._rules(kinds, parameters, has_gaps=not pace and bool(no_way.any()))
        rules["pace"], rules["neighbours"] = pace, neighbours.shape[1]
        rules["symmetric"] = geometry.is_symmetric(km) and (pace or geometry.is_symmetric(minutes))
        minimums = self._minimums()
        if minimums.any():
            dearest = (kinds["fixed"] + kinds["per_trip"] + kinds["per_km"] * longest).max()
            rules["intake_weight"] = 1000 * (1 + dearest + longest) / minimums[minimums > 0].min()
        return Instance(
            rules=rules,
            traffic=traffic,
            km=km,
            minutes=minutes,
            visits=visits,
            kinds=kinds,
            windows=self.visits.windows,
            amounts=self.visits.amounts,
            capacities=self.fleet.capacities(),
            allowed=self.visits.allowed,
            minimums=minimums,
            adjacent=adjacent,
            neighbours=neighbours,
        )

    def _kinds(self, longest_km: float) -> Array:
        kinds = self.fleet.records()
        scenario = self.problem.scenario
        if scenario.objective == "vehicles":
            # More than any plan's km, lateness and spread can add up to.
            visits, settings = self.visits.records, scenario.settings
            spread = visits["size"].sum() if settings.balance == "load" else 1e5
            a_visit = 2 * longest_km + settings.max_late_min * settings.cost_per_late_min
            kinds["fixed"] = 1 + len(visits) * a_visit + settings.balance_weight * spread
        if self.break_ties and not (kinds["per_km"] + kinds["per_driving_min"]).all():
            kinds["per_km"] += _TIE_BREAK
        return kinds

    def _rules(self, kinds: Array, parameters: Mapping[str, float | str], has_gaps: bool) -> Array:
        settings, visits = self.problem.scenario.settings, self.visits.records
        used = rules_used(self.problem.scenario)
        is_thorough = len(visits) <= _THOROUGH_VISITS
        is_plain = used <= _PLAIN and not has_gaps
        leaves_by_closing = not kinds["returns"].all() and (kinds["leave_by"] < FOREVER).any()
        favour_rate = 0.9 if "several trips" in used else 0.1
        fields = {
            "visits": len(visits),
            "plain": is_plain,
            "thorough": is_thorough,
            "simulated": bool(used & _SIMULATED) or leaves_by_closing,
            "timed": min(self.visits.windows[:, 1].min(), kinds["finish_by"].min()) < FOREVER,
            "monotone": not (
                is_thorough
                or used & {"balance", "minimum intake"}
                or kinds["per_waiting_min"].any()
            ),
            "grace": settings.max_late_min,
            "per_late_min": settings.cost_per_late_min,
            "finish_inside": settings.finish_inside_window,
            "balance_weight": settings.balance_weight,
            "balance_time": settings.balance == "working_time",
            "has_traffic": "timed traffic" in used,
            "has_intake": "minimum intake" in used,
            "has_patterns": (visits["patterns"] > 1).any(),
            "multi_trip": "several trips" in used,
            "split_rate": 0.5,
            "swap_tries": 2,
            "divide_rate": 0.01,
            "split_growth": 0.9,
            "refit_rate": 0.1 if len(kinds) > 1 else 0,
            "reload_rate": 0.1,
            "transfer_rate": 0.4,
            "favour_rate": favour_rate if np.ptp(kinds["capacity"]) > 0 else 0,
            "open_rate": 0.1 if is_thorough else 0.005,
            "blind_rate": 0.3 if is_thorough else 0.01 if has_gaps else 0,
        }
        rules = np.zeros(1, RULES)
        for name, value in {**fields, **parameters}.items():
            if name in (RULES.names or ()):
                rules[name] = value
        return rules

    def _minimums(self) -> Array:
        depots = self.problem.scenario.depots
        days = [self.problem.open_days(d) if d.min_daily_intake else range(0) for d in depots]
        minimums = np.zeros((len(depots), max(span.stop for span in days)))
        for row, depot, span in zip(minimums, depots, days, strict=True):
            row[span.start : span.stop] = depot.min_daily_intake
        return minimums

    def tours(self, start: Sequence[Route]) -> Array:
        """The frozen stops, then what still applies of `start`; every other visit is loose."""
        rows: dict[int, tuple[int, int, int, int]] = {}
        patterns: dict[str, int] = {}
        free = self.fleet.sizes.copy()
        for route in self._with_frozen_stops(start):
            kind = self.fleet.kind_of(route.vehicle, route.depot)
            if kind is None or not free[self.fleet.kinds[kind].group]:
                continue
            lock = self.fleet.groups[self.fleet.kinds[kind].group].lock
            own = lock.route.visits if lock else []
            begins = NEW_ROUTE
            for trip in route.trips:
                for visit in trip:
                    node, pattern = self.visits.find(visit) or (NONE, 0)
                    is_taken = node in rows or (node in self.visits.as_frozen and visit not in own)
                    if node == NONE or is_taken:
                        continue
                    if patterns.setdefault(visit.order, pattern) == pattern:
                        rows[node], begins = (node, kind, begins, pattern), SAME_TRIP
                begins = max(begins, NEW_TRIP)
            free[self.fleet.kinds[kind].group] -= begins != NEW_ROUTE
        for node, order in enumerate(self.visits.order_of):
            in_turn = self.visits.first[order.id] // order.visits  # spreads the work over the days
            pattern = patterns.get(order.id, in_turn % int(self.visits.records["patterns"][node]))
            rows.setdefault(node, (node, NONE, NEW_ROUTE, pattern))
        return np.array(list(rows.values()), TOUR)

    def _with_frozen_stops(self, start: Sequence[Route]) -> list[Route]:
        routes = {route.vehicle: route for route in start}
        frozen = []
        for lock in self.problem.scenario.locks:
            if lock.route.visits:
                given = routes.pop(lock.vehicle, lock.route)
                *whole, last = (trip for trip in lock.frozen if trip)
                carries_on = (
                    given.trips[: len(whole)] == tuple(whole)
                    and any(trip[: len(last)] == last for trip in given.trips[len(whole) :][:1])
                    and not lock.closed
                )
                frozen.append(lock.route.replace(trips=given.trips) if carries_on else lock.route)
        return [*frozen, *routes.values()]

    def routes(self, tours: Array) -> list[Route]:
        found: list[tuple[int, list[list[Visit]]]] = []
        for node, kind, begins, pattern in tours[tours["kind"] != NONE].tolist():
            if begins == NEW_ROUTE:
                found.append((kind, []))
            if begins != SAME_TRIP:
                found[-1][1].append([])
            found[-1][1][-1].append(self.visits.describe(node, pattern))
        index = self.problem.index
        found.sort(key=lambda route: (route[0], index[route[1][0][0].order]))
        names = [self.fleet.names(group) for group in range(len(self.fleet.groups))]
        return [
            Route(
                vehicle=next(names[self.fleet.kinds[kind].group]),
                depot=self.fleet.kinds[kind].depot.id,
                trips=tuple(map(tuple, trips)),
            )
            for kind, trips in found
        ]


class NothingToPlan(Exception):  # noqa: N818
    """The empty plan is the only one."""
