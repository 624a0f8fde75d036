"""The plans found for each day of a fleet study, and what they show about any mix.

If a mix can drive a plan, so can every larger mix. Also, no mix does better on a day than a larger
mix. This gives a lower bound, which makes most searches unnecessary.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from ...model import Plan, Route
from ..outcome import km_by_type
from .fleet_mixes import Mix, Mixes, contains, envelope

Value = tuple[float, float]
"""The visits lost compared with the best plan found, then the cost."""


@dataclass(frozen=True, kw_only=True)
class DayPlan:
    mix: Mix
    routes: tuple[Route, ...]
    service: tuple[float, ...]
    """The part of a plan's rank that comes before its cost."""
    score: tuple[float, ...]
    """The remaining part of the rank, without the cost of owning the vehicles."""
    missed: int
    running: float
    courier: float
    km: dict[str, float]


class FleetPlans:
    def __init__(self, mixes: Mixes, days: int) -> None:
        self.mixes, self.days = mixes, range(days)
        self.found: list[list[DayPlan]] = [[] for _ in self.days]
        self.searched: list[set[Mix]] = [set() for _ in self.days]
        self._best: list[dict[Mix, DayPlan | None]] = [{} for _ in self.days]

    def add(self, day: int, plan: Plan) -> DayPlan:
        scenario, cost = plan.scenario, plan.cost
        mix, routes = self.mixes.packed(plan)
        *service, vehicles, value = plan.rank
        running = cost.total - cost.vehicles if scenario.has_cost_rates else plan.objective
        found = DayPlan(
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

    def best(self, day: int, mix: Mix) -> DayPlan | None:
        if mix not in self._best[day]:
            within = (found for found in self.found[day] if contains(mix, found.mix))
            self._best[day][mix] = min(
                within, key=lambda f: (f.service, f.score, sum(f.mix)), default=None
            )
        return self._best[day][mix]

    def lost(self, day: int, found: DayPlan) -> int:
        """The visits lost compared with the largest fleet; at least 1 if service is any worse."""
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
        """The value that the mix reaches with the plans found so far."""
        return self._total(mix, [self._value(day, mix) for day in self.days])

    def bound(self, mix: Mix) -> Value:
        """A lower bound on the value that more searches could reach."""
        return self._total(mix, [self._bound(day, mix) for day in self.days])

    def open_days(self, mix: Mix) -> list[int]:
        """The days on which another search could still improve the mix, the busiest first."""
        days = [
            day
            for day in self.days
            if mix not in self.searched[day] and self._bound(day, mix) < self._value(day, mix)
        ]
        return sorted(days, key=lambda day: [-part for part in self._bound(day, mix)])

    def needed(self, mix: Mix) -> Mix:
        """The mix without the vehicles that would be unused on every day."""
        return envelope([(found.mix if (found := self.best(d, mix)) else mix) for d in self.days])
