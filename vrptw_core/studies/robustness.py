"""Drives a plan many times over, with uncertain travel, service and quantities."""

from dataclasses import dataclass
from math import inf

import numpy as np
from numpy.typing import NDArray

from ..model import Order, Plan, RoutePlan, Scenario, Stop, Visit
from ..model.orders import amount

Samples = NDArray[np.float64]
_ON_THE_DOT = 1e-6


@dataclass(frozen=True, kw_only=True)
class Uncertainty:
    """Standard deviations, as shares of the planned values. Each is log-normal with that mean."""

    travel: float = 0.2
    """Half its variance is common to a route's whole day, and half is each leg's own."""
    service: float = 0.2
    demand: float = 0.1


@dataclass(frozen=True, kw_only=True)
class RouteRisk:
    vehicle: str
    stops: tuple[Stop, ...]
    """Its calls at orders."""
    on_time: tuple[float, ...]
    """For each of those, the share of days on which it keeps its window."""
    overflow: float
    """The share of days on which some trip's load does not fit."""


def simulate(
    plan: Plan,
    uncertainty: Uncertainty,
    *,
    promised: Scenario | None = None,
    days: int = 1000,
    seed: int = 0,
) -> list[RouteRisk]:
    """`promised` has the real windows and capacities, if the plan was made with a buffer."""
    days_out = _Days(promised or plan.scenario, uncertainty, days, np.random.default_rng(seed))
    return [days_out.drive(route) for route in plan.routes]


def share_on_time(risks: list[RouteRisk]) -> float:
    shares = [share for risk in risks for share in risk.on_time]
    return sum(shares) / len(shares) if shares else 1


def with_buffer(scenario: Scenario, *, minutes: float, spare: float) -> Scenario:
    """Windows close `minutes` earlier, and a `spare` share of every vehicle stays empty."""

    def earlier(order: Order) -> Order:
        margin = order.service_min * scenario.settings.finish_inside_window
        return order.replace(
            windows=[(a, b and min(b, max(a + margin, b - minutes))) for a, b in order.windows],
            max_vehicle_capacity=order.max_vehicle_capacity
            and order.max_vehicle_capacity * (1 - spare),
        )

    types = [
        k.replace(capacity=[c and c * (1 - spare) for c in k.capacity])
        for k in scenario.vehicle_types
    ]
    depots = [
        d.replace(unload_rate=d.unload_rate and d.unload_rate * (1 - spare))
        for d in scenario.depots
    ]
    notice = (
        f"A buffer is built in: windows close {minutes:g} min early, "
        f"and {spare:.0%} of capacity is spare."
    )
    return scenario.replace(
        orders=list(map(earlier, scenario.orders)),
        vehicle_types=types,
        depots=depots,
        notices=(*scenario.notices, notice),
    )


class _Days:
    def __init__(
        self, scenario: Scenario, uncertainty: Uncertainty, days: int, rng: np.random.Generator
    ) -> None:
        self.scenario, self.uncertainty, self.days, self.rng = scenario, uncertainty, days, rng
        self.orders = {order.id: order for order in scenario.orders}

    def _factors(self, deviation: float) -> Samples:
        variance = np.log1p(deviation**2)
        return self.rng.lognormal(-variance / 2, np.sqrt(variance), self.days)

    def drive(self, route: RoutePlan) -> RouteRisk:
        """The vehicle leaves as planned, never leaves a depot early, and keeps to its sequence."""
        half = self.uncertainty.travel / np.sqrt(2)
        the_day, visits = self._factors(half), iter(route.route.visits)
        now, rest, on_time = np.full(self.days, route.stops[0].departure), None, []
        for stop in route.stops[1:]:
            if stop.kind == "break":
                rest = stop
                continue
            now = now + stop.driving_min * the_day * self._factors(half)
            if rest:
                now, rest = np.maximum(now, rest.start) + rest.departure - rest.start, None
            if stop.kind == "depot":
                turnaround = max(stop.departure - stop.start - stop.waiting_min, 0)
                now = np.maximum(now + turnaround, stop.departure)
                continue
            service = (stop.departure - stop.start) * self._factors(self.uncertainty.service)
            start, is_on_time = self._start(next(visits), now, service)
            now = start + service
            on_time.append(float(is_on_time.mean()))
        calls = tuple(stop for stop in route.stops if stop.kind == "order")
        return RouteRisk(
            vehicle=route.vehicle,
            stops=calls,
            on_time=tuple(on_time),
            overflow=self._overflow(route),
        )

    def _start(
        self, visit: Visit, arrival: Samples, service: Samples
    ) -> tuple[Samples, NDArray[np.bool_]]:
        order = self.orders[visit.order]
        chosen = visit.window or next(iter(order.pinned_windows), None)
        margin = service * self.scenario.settings.finish_inside_window
        best = np.full(self.days, inf)
        for opens, closes in (
            [order.windows[chosen - 1]] if chosen else order.windows or [(0, None)]
        ):
            start = np.maximum(arrival, opens)
            fits = start + margin <= (inf if closes is None else closes) + _ON_THE_DOT
            best = np.where(fits, np.minimum(best, start), best)
        return np.where(best < inf, best, arrival), best < inf

    def _overflow(self, route: RoutePlan) -> float:
        kind, overflows = self.scenario.type_of(route.vehicle), np.zeros(self.days, bool)
        assert kind
        for trip in route.route.trips:
            orders = [self.orders[visit.order] for visit in trip]
            factors = np.array([self._factors(self.uncertainty.demand) for _ in orders]).T
            for at in range(len(kind.capacity)):
                out = factors * [amount(order.demand, at) for order in orders]
                back = factors * [amount(order.pickup, at) for order in orders]
                peak = out.sum(axis=1) + (back - out).cumsum(axis=1).max(axis=1, initial=0)
                overflows |= peak > kind.holds(at) + _ON_THE_DOT
        return float(overflows.mean())
