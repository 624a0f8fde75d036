"""The figures of one case, added up over the days of a study."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import mean

from ..model import Cost, Plan, Scenario, Totals, Violation
from ..model.clock import DAY

# Two figures that differ by less than this share are shown as equal.
TOLERANCE = 5e-5

Fuel = tuple[float, float] | None
"""Litres, and kilograms of CO₂. None if no vehicle has a fuel rate."""


@dataclass(frozen=True)
class Outcome:
    plans: tuple[Plan, ...]
    """One plan for each day."""

    @classmethod
    def of(cls, given: "Plan | Outcome | Sequence[Plan]") -> "Outcome":
        if isinstance(given, Outcome):
            return given
        return cls((given,) if isinstance(given, Plan) else tuple(given))

    @property
    def scenario(self) -> Scenario:
        """The first day's scenario, which gives the objective and the units."""
        return self.plans[0].scenario

    @property
    def objective(self) -> float:
        return sum(plan.objective for plan in self.plans)

    @property
    def measure(self) -> float:
        """The objective, without any charge for imbalance."""
        if self.scenario.objective == "vehicles":
            return self.objective
        return sum(p.objective - p.scenario.settings.balance_weight * p.spread for p in self.plans)

    @cached_property
    def totals(self) -> Totals:
        """The sums over the days, except that `vehicles` is the largest number on any day."""
        totals = sum((plan.totals for plan in self.plans), Totals())
        return replace(totals, vehicles=max(plan.totals.vehicles for plan in self.plans))

    @cached_property
    def cost(self) -> Cost:
        return sum((plan.cost for plan in self.plans), Cost())

    def spread_of(self, balance: str) -> float:
        """The largest minus the smallest "load" or "working_time" of a route, as a daily mean."""
        field = "carried" if balance == "load" else "working_min"
        days = ([getattr(route.totals, field) for route in plan.routes] for plan in self.plans)
        return float(mean(max(shares, default=0) - min(shares, default=0) for shares in days))

    @property
    def fullness(self) -> float | None:
        shares = [share for p in self.plans for route in p.routes for share in route.fullness]
        return mean(shares) if shares else None

    @cached_property
    def missed(self) -> dict[tuple[int, str], int]:
        """The number of missing visits, by day and order id."""
        days = enumerate(self.plans)
        return {(day, o.id): o.missing_visits for day, plan in days for o in plan.missed}

    @property
    def skipped(self) -> int:
        return sum(len(plan.skipped) for plan in self.plans)

    @property
    def violations(self) -> list[Violation]:
        return [violation for plan in self.plans for violation in plan.violations]

    @property
    def rank(self) -> tuple[float, ...]:
        """Lower is better, also between cases with different inputs."""
        last = (round(sum(plan.rank[index] for plan in self.plans), 6) for index in (-2, -1))
        return len(self.violations), sum(self.missed.values()), *last

    @property
    def days(self) -> int:
        """How many working days the plans cover. One plan may cover several."""
        return sum(map(_days_covered, self.plans))

    @property
    def busiest_day(self) -> int:
        return max(range(len(self.plans)), key=lambda day: self.plans[day].totals.stops)

    @cached_property
    def fuel_and_co2(self) -> Fuel:
        return self.fuel_and_co2_of(map(km_by_type, self.plans))

    def fuel_and_co2_of(self, distances: Iterable[Mapping[str, float]]) -> Fuel:
        """Fuel and CO₂ for the given km by vehicle type, at the rates of these plans."""
        kinds = {kind.id: kind for plan in self.plans for kind in plan.scenario.vehicle_types}
        if self.scenario.unitless or not any(kind.fuel_l_per_100km for kind in kinds.values()):
            return None
        fuel_by_type = [
            (km * kinds[name].fuel_l_per_100km / 100, kinds[name].co2_kg_per_l)
            for by_type in distances
            for name, km in by_type.items()
        ]
        return sum(litres for litres, _ in fuel_by_type), sum(
            litres * rate for litres, rate in fuel_by_type
        )


def km_by_type(plan: Plan) -> dict[str, float]:
    found: dict[str, float] = defaultdict(float)
    for route in plan.routes:
        found[route.vehicle_type] += route.totals.distance
    return found


def _days_covered(plan: Plan) -> int:
    """Also uses the time windows, so that the count does not depend on when the routes end."""
    times = [time for r in plan.routes for time in (r.stops[0].departure, r.stops[-1].arrival)]
    if plan.scenario.unitless or not times:
        return 1
    times += [opens for order in plan.scenario.orders for opens, _ in order.windows if opens]
    return max(1, math.ceil((max(times) - min(times)) / DAY - 1e-9))


def is_better(plan: Plan, other: Plan) -> bool:
    """Whether `plan` is better by a visible amount. Both plans must have the same inputs."""
    *counts, value = plan.rank
    return (*counts, value + TOLERANCE * abs(value)) < other.rank
