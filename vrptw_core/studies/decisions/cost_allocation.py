"""Allocates a plan's cost to its orders, so that the shares add up to the total."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...evaluation.plan import value_of
from ...model import Costs, Plan, Problem, RoutePlan, Stop
from ..details import Share

DEFINITION = (
    "The travel cost of a trip is shared by the Shapley value: each stop pays for the detour that "
    "it adds, averaged over all the ways in which the stops could have been added to the trip one "
    "by one. Each order pays for its own service, parking, waiting, lateness and courier. The "
    "remaining costs of a route (vehicle, trips, breaks and overtime) are shared by load, or "
    "equally if the orders have no quantities."
)


def shares_of(problem: Problem, plan: Plan, *, in_money: bool) -> dict[str, Share]:
    """The shares by order id. They add up to the cost if `in_money`, otherwise to the objective."""
    scenario = plan.scenario
    counts_vehicles = scenario.objective == "vehicles" and not in_money
    shares: dict[str, Share] = defaultdict(Share)
    for route in plan.routes:
        kind = scenario.type_of(route.vehicle)
        assert kind
        if counts_vehicles:
            parts = _shared_by_load(problem, route, 1)
        elif in_money:
            parts = _route_shares(problem, route, kind.costs, route.cost.total)
        else:
            value = value_of(scenario, route.totals, route.cost)
            parts = _route_shares(problem, route, scenario.rates(kind), value)
        for order, part in parts:
            shares[order] += part
    served = list(shares)
    for skipped in () if counts_vehicles else plan.skipped:
        own = problem.orders[skipped.id]
        price = (own.skip_cost or 0) * skipped.missing_visits / own.visits
        shares[own.id] += Share(at_the_stop=price)
    # A charge for imbalance belongs to no route.
    rest = plan.cost.total if in_money else plan.objective
    rest -= sum(share.total for share in shares.values())
    for order in served:
        shares[order] += Share(vehicle=rest / len(served))
    return {order.id: shares[order.id] for order in scenario.orders}


def _route_shares(
    problem: Problem, route: RoutePlan, rates: Costs, total: float
) -> Iterator[tuple[str, Share]]:
    scenario, tasks = problem.scenario, sum(stop.is_task for stop in route.stops)
    per_stop = rates.per_stop * route.totals.stops / (tasks or 1)
    per_driving_min = (rates.per_driving_hour + rates.per_working_hour) / 60
    kind = scenario.type_of(route.vehicle)
    assert kind
    km, drives = problem.matrices_of(kind)
    for trip in _trips(route.stops):
        cells = np.ix_(*[[problem.index[place] for place in trip.places]] * 2)
        travel = rates.per_km * _scaled(km[cells], trip.km, len(trip.stops))
        travel += per_driving_min * _scaled(drives[cells], trip.minutes, len(trip.stops))
        for stop, for_travel in zip(trip.stops, travel.tolist(), strict=True):
            minutes = stop.departure - stop.start + stop.parking_min + stop.waiting_min
            own = per_stop + rates.per_working_hour * minutes / 60
            own += rates.per_waiting_hour * stop.waiting_min / 60
            own += scenario.settings.cost_per_late_min * stop.late_min
            if route.cost.reassignment and stop.kind == "order":
                is_moved = scenario.is_reassigned(problem.orders[stop.id], route.vehicle)
                own += scenario.settings.cost_per_reassignment * is_moved
            total -= for_travel + own
            yield stop.id, Share(travel=for_travel, at_the_stop=own)
    yield from _shared_by_load(problem, route, total)


def _shared_by_load(
    problem: Problem, route: RoutePlan, amount: float
) -> Iterator[tuple[str, Share]]:
    """With several load dimensions, each is weighted by the share of the vehicle that it fills."""
    kind = problem.scenario.type_of(route.vehicle)
    visits = [visit for visit in route.route.visits if visit.kind == "order"]
    if not (kind and visits):
        return
    loads = np.array([np.add(task.demand, task.pickup) for task in map(problem.task, visits)])
    room = np.array([kind.holds(index) or np.inf for index in range(loads.shape[1])])
    weights = loads @ (1 / room) if np.isfinite(room).any() else loads[:, 0]
    weights = weights if weights.any() else np.ones(len(visits))
    for visit, weight in zip(visits, (weights / weights.sum()).tolist(), strict=True):
        yield visit.order, Share(vehicle=amount * weight)


@dataclass
class _Trip:
    """The stops between two calls at a depot, a start or an end."""

    places: list[str]
    """The places of the stops, and of the calls before and after them."""
    stops: list[Stop]
    km: float = 0
    minutes: float = 0


def _trips(stops: Sequence[Stop]) -> Iterator[_Trip]:
    trip = _Trip([stops[0].place], [])
    for stop in stops[1:]:
        trip.km += stop.distance
        trip.minutes += stop.driving_min
        if stop.kind == "break":
            continue
        trip.places.append(stop.place)
        if stop.is_task:
            trip.stops.append(stop)
            continue
        if trip.stops:
            yield trip
        trip = _Trip([stop.place], [])
    if trip.stops:  # the route ends at its last stop
        yield trip


def _scaled(legs: NDArray[np.float64], total: float, stops: int) -> NDArray[np.float64]:
    """Shapley values, scaled to add up to `total`.

    Scaling is needed because traffic adds time to the legs, and because negative values, which an
    irregular matrix can cause, are set to 0.
    """
    closed = np.zeros((stops + 2, stops + 2))
    closed[: len(legs), : len(legs)] = legs
    shares = shapley_values(closed).clip(0)
    return np.asarray(shares * total / shares.sum() if shares.any() else shares + total / stops)


def shapley_values(legs: NDArray[np.float64]) -> NDArray[np.float64]:
    """The Shapley values of a trip's stops, with the sequence fixed.

    The first and last rows of `legs` are the start and the end of the trip.

    A set of stops drives from i to j exactly if it has both and none of the k between them. That
    game has a closed form for each leg, and the value of a sum of games is the sum of their values.
    """
    last = len(legs) - 1
    along = np.r_[0, np.nan_to_num(legs.diagonal(1), posinf=0).cumsum()]
    legs = np.where(np.isfinite(legs), legs, along - along[:, None])
    shares, relief = np.zeros(last + 1), np.zeros(last + 2)
    for between in range(last - 1):
        starts = np.arange(last - between)
        ends = starts + between + 1
        has_both = (starts > 0) & (ends < last)
        each_end = legs[starts, ends] / (between + 1) / np.where(has_both, between + 2, 1)
        shares[starts] += each_end
        shares[ends] += each_end
        if between:
            each_between = each_end * (1 + has_both) / between
            relief[starts + 1] += each_between
            relief[ends] -= each_between
    return np.asarray((shares - relief.cumsum()[:-1])[1:-1])
