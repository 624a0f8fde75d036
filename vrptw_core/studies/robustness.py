"""Simulates a plan on many days, with random travel times, service times and quantities."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby
from math import inf

import numpy as np
from numpy.typing import NDArray

from ..files.exports.calls import Call, calls_of, vehicle_name
from ..model import Compartment, Order, Plan, RoutePlan, Scenario, Stop, Task, Vehicle, VehicleType
from ..model.orders import Window, Windows
from .variations import with_capacity_scaled

Samples = NDArray[np.float64]
_TOLERANCE = 1e-6


@dataclass(frozen=True, kw_only=True)
class Uncertainty:
    """Standard deviations, as shares of the planned values. All distributions are log-normal."""

    travel: float = 0.2
    """Half of the variance applies to a route's whole day, and half to each leg separately."""
    service: float = 0.2
    demand: float = 0.1


@dataclass(frozen=True, kw_only=True)
class RouteRisk:
    vehicle: str
    name: str
    calls: tuple[Call, ...]
    """The route's collections and visits."""
    on_time: tuple[float, ...]
    """For each call, the share of days on which its time window and ride limit are met."""
    overflow: float
    """The share of days on which some trip's load does not fit."""
    plan: Plan = field(compare=False, repr=False)


def simulate(
    plan: Plan,
    uncertainty: Uncertainty,
    *,
    promised: Scenario | None = None,
    days: int = 1000,
    seed: int = 0,
) -> list[RouteRisk]:
    """`promised` has the real windows and capacities, if the plan was made with a buffer."""
    simulation = _Simulation(
        promised or plan.scenario, uncertainty, days, np.random.default_rng(seed)
    )
    return [simulation.drive(plan, route) for route in plan.routes]


def share_on_time(risks: list[RouteRisk]) -> float:
    shares = [share for risk in risks for share in risk.on_time]
    return sum(shares) / len(shares) if shares else 1


def with_buffer(scenario: Scenario, *, minutes: float, spare: float) -> Scenario:
    """Windows and ride limits end `minutes` earlier, and a `spare` share of capacity stays empty.

    A ride limit is shortened by at most half.
    """

    def earlier(windows: Windows, service_min: float) -> list[Window]:
        margin = service_min * scenario.settings.finish_inside_window
        return [(a, b and min(b, max(a + margin, b - minutes))) for a, b in windows]

    def tighter(order: Order) -> Order:
        origin, ride = order.origin, order.max_ride_min
        return order.replace(
            windows=earlier(scenario.windows_of(order), order.service_min),
            origin=origin and origin.replace(windows=earlier(origin.windows, origin.service_min)),
            max_ride_min=ride and max(ride - minutes, ride / 2),
        )

    notice = (
        f"A buffer is built in: time windows close {minutes:g} min early, "
        f"and {spare:.0%} of capacity is kept free."
    )
    smaller = with_capacity_scaled(scenario, 1 - spare)
    return smaller.replace(
        orders=list(map(tighter, smaller.orders)), notices=(*scenario.notices, notice)
    )


def _after_break(rest: Stop, now: Samples) -> Samples:
    return np.maximum(now, rest.start) + rest.departure - rest.start


class _Simulation:
    def __init__(
        self, scenario: Scenario, uncertainty: Uncertainty, days: int, rng: np.random.Generator
    ) -> None:
        self.scenario, self.uncertainty, self.days, self.rng = scenario, uncertainty, days, rng
        self.places = {place.id: place for place in scenario.places}

    def _factors(self, deviation: float) -> Samples:
        variance = np.log1p(deviation**2)
        return self.rng.lognormal(-variance / 2, np.sqrt(variance), self.days)

    def drive(self, plan: Plan, route: RoutePlan) -> RouteRisk:
        kind = self.scenario.type_of(route.vehicle)
        assert kind
        calls = list(calls_of(self.scenario, self.places, route))
        depot = next(depot for depot in self.scenario.depots if depot.id == route.depot)
        return RouteRisk(
            vehicle=route.vehicle,
            name=vehicle_name(self.scenario, route.vehicle),
            calls=tuple(call for call in calls if call.task),
            on_time=tuple(self._on_time(calls, Vehicle.of(kind, depot))),
            overflow=self._overflow(route, calls, kind),
            plan=plan,
        )

    def _on_time(self, calls: Sequence[Call], vehicle: Vehicle) -> list[float]:
        """The vehicle leaves as planned, keeps its sequence and takes every planned break.

        It never leaves a depot, or collects goods that have a ride limit, earlier than planned.
        """
        half = self.uncertainty.travel / np.sqrt(2)
        day_factor = self._factors(half)
        leaves = calls[0].stop.departure
        now = np.full(self.days, leaves)
        breaks: list[Stop] = []
        collected: dict[str, Samples] = {}
        shares = []
        for call in calls[1:]:
            stop, task = call.stop, call.task
            if stop.kind == "break":
                if stop.start < leaves - _TOLERANCE:  # during the stay at a depot
                    now = _after_break(stop, now)
                else:
                    breaks.append(stop)
                continue
            now = np.maximum(now, leaves) + stop.driving_min * day_factor * self._factors(half)
            service_factor = self._factors(self.uncertainty.service) if task else 1
            now = now + stop.parking_min * service_factor
            for rest in breaks:
                now = _after_break(rest, now)
            breaks.clear()
            if task is None:
                now = np.maximum(now, stop.start) + vehicle.turnaround_min
                leaves = stop.departure
                continue
            limit = task.order.max_ride_min
            if limit and task.is_collection:
                now = np.maximum(now, stop.start)
            service = np.full(self.days, stop.departure - stop.start) * service_factor
            start, is_on_time = self._start(task, now, service)
            now = start + service
            if task.is_collection:
                collected[stop.id] = now
            elif limit and stop.id in collected:
                is_on_time &= start - collected.pop(stop.id) <= limit + _TOLERANCE
            shares.append(float(is_on_time.mean()))
        return shares

    def _start(
        self, task: Task, arrival: Samples, service: Samples
    ) -> tuple[Samples, NDArray[np.bool_]]:
        margin = service * self.scenario.settings.finish_inside_window
        best = np.full(self.days, inf)
        for opens, closes in task.windows:
            start = np.maximum(arrival, opens)
            fits = start + margin <= (inf if closes is None else closes) + _TOLERANCE
            best = np.where(fits, np.minimum(best, start), best)
        return np.where(best < inf, best, arrival), best < inf

    def _overflow(self, route: RoutePlan, calls: Sequence[Call], kind: VehicleType) -> float:
        room = [kind.holds(index) for index in range(len(self.scenario.dimensions))]
        overflows = np.zeros(self.days, bool)
        tasks = ((call.stop.trip, call.task) for call in calls if call.task)
        for trip, trip_tasks in groupby(tasks, key=lambda pair: pair[0]):
            peaks = self._peak_loads([task for _, task in trip_tasks])
            overflows |= (peaks > np.add(room, _TOLERANCE)).any(axis=1)
            if route.compartments:
                overflows |= self._spills(peaks, route.compartments[trip - 1], kind)
        return float(overflows.mean())

    def _peak_loads(self, tasks: Sequence[Task]) -> Samples:
        """The peak load, as an array of days by dimensions. A pair varies by one shared factor."""
        orders = dict.fromkeys(task.order.id for task in tasks)
        factors = {order: self._factors(self.uncertainty.demand) for order in orders}
        load = np.zeros((self.days, len(self.scenario.dimensions)))
        for task in tasks:
            if task.delivers_depot_goods:
                load += np.outer(factors[task.order.id], task.demand)
        peaks = load.copy()
        for task in tasks:
            change = task.demand if task.is_collection else np.subtract(task.pickup, task.demand)
            load += np.outer(factors[task.order.id], change)
            np.maximum(peaks, load, out=peaks)
        return peaks

    def _spills(
        self, peaks: Samples, tanks: Sequence[Compartment], kind: VehicleType
    ) -> NDArray[np.bool_]:
        """Whether the tanks overflow.

        Products keep their tanks; an empty one takes the largest excess.
        """
        excess, spare = peaks.copy(), []
        for tank, size in zip(tanks, kind.compartments, strict=True):
            if tank.dimension is None:
                spare.append(size)
            else:
                excess[:, self.scenario.dimensions.index(tank.dimension)] -= size
        for size in sorted(spare, reverse=True):
            excess[np.arange(self.days), excess.argmax(axis=1)] -= size
        return np.asarray((excess > _TOLERANCE).any(axis=1))
