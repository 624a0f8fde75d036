"""The plans found for each day of a fleet study, and what they show about any mix.

A plan that one mix can drive, every larger one can. And no mix does better on a day than a larger
one did, which gives a bound that spares most searches.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from ...model import Plan, Route
from ..outcome import km_by_type
from .fleet_mixes import Mix, Mixes, contains, envelope

Value = tuple[float, float]
"""Visits lost against the best service found, then the cost."""


@dataclass(frozen=True, kw_only=True)
class Found:
    mix: Mix
    routes: tuple[Route, ...]
    service: tuple[float, ...]
    """The part of a plan's rank that comes before its cost."""
    score: tuple[float, ...]
    """The rest of it, without the cost of owning."""
    missed: int
    running: float
    courier: float
    km: dict[str, float]


class FleetPlans:
    def __init__(self, mixes: Mixes, days: int) -> None:
        self.mixes, self.days = mixes, range(days)
        self.found: list[list[Found]] = [[] for _ in self.days]
        self.searched: list[set[Mix]] = [set() for _ in self.days]
        self._best: list[dict[Mix, Found | None]] = [{} for _ in self.days]

    def add(self, day: int, plan: Plan) -> Found:
        scenario, cost = plan.scenario, plan.cost
        mix, routes = self.mixes.packed(plan)
        *service, vehicles, value = plan.rank
        running = cost.total - cost.vehicles if scenario.has_cost_rates else plan.objective
        found = Found(
            mix=mix,
            routes=routes,
            service=tuple(service),
            score=(vehicles, round(value - cost.vehicles * (scenario.objective == "cost"), 6)),
            missed=sum(order.missing_visits for order in plan.missed),
            running=running - cost.skipped,
            courier=cost.skipped,
            km=km_by_type(plan),
        )
        self.found[day].append(found)
        self._best[day].clear()
        return found

    def best(self, day: int, mix: Mix) -> Found | None:
        if mix not in self._best[day]:
            within = (found for found in self.found[day] if contains(mix, found.mix))
            self._best[day][mix] = min(
                within, key=lambda f: (f.service, f.score, sum(f.mix)), default=None
            )
        return self._best[day][mix]

    def lost(self, day: int, found: Found) -> int:
        """At least one, if it serves less in any way than another fleet can."""
        best = self.best(day, self.mixes.largest)
        assert best
        return max(found.missed - best.missed, 1) if found.service > best.service else 0

    def _value(self, day: int, mix: Mix) -> Value:
        if (found := self.best(day, mix)) is None:
            return math.inf, math.inf
        return self.lost(day, found), found.running + found.courier

    def _bound(self, day: int, mix: Mix) -> Value:
        larger = (other for other in self.searched[day] if contains(other, mix))
        highest = max((self._value(day, other) for other in larger), default=(0, 0))
        return min(highest, self._value(day, mix))

    def _total(self, mix: Mix, values: Sequence[Value]) -> Value:
        lost, running = map(sum, zip(*values, strict=True))
        return lost, round(running + len(self.days) * self.mixes.owning(mix), 6)

    def value(self, mix: Mix) -> Value:
        """What the plans found so far achieve."""
        return self._total(mix, [self._value(day, mix) for day in self.days])

    def bound(self, mix: Mix) -> Value:
        """What more searches could at best achieve."""
        return self._total(mix, [self._bound(day, mix) for day in self.days])

    def open_days(self, mix: Mix) -> list[int]:
        """Those on which a search could still show something, the busiest first."""
        days = [
            day
            for day in self.days
            if mix not in self.searched[day] and self._bound(day, mix) < self._value(day, mix)
        ]
        return sorted(days, key=lambda day: [-part for part in self._bound(day, mix)])

    def needed(self, mix: Mix) -> Mix:
        """Without the vehicles that would stand idle on every day."""
        return envelope([(found.mix if (found := self.best(d, mix)) else mix) for d in self.days])
