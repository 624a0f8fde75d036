"""Every way of giving routes to vehicles, and the rank of each."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from vrptw_core import Route, Visit

from .calls import quantities
from .routes import is_wanted, shares, useful_routes
from .schedule import Schedule


@dataclass(frozen=True, kw_only=True)
class Best:
    rank: tuple
    """Like `Plan.rank`."""
    vehicles: int
    working_min: float
    routes: tuple

    @property
    def order(self):
        return *(round(value, 6) for value in self.rank), self.vehicles, self.working_min


@dataclass(frozen=True, kw_only=True)
class _Choice:
    route: Route
    schedule: Schedule
    value: float
    deliveries: tuple
    carried: float

    @property
    def order(self):
        return round(self.schedule.margin, 6), round(self.value, 6), self.schedule.working


def best_rank(problem):
    """The rank of the best plan, or None if no plan satisfies the locks."""
    best = best_plan(problem)
    return best and best.rank


def best_plan(problem):
    """Of the plans with the best rank, the one with the fewest vehicles, then the least work."""
    scenario = problem.scenario
    options = []
    for kind in scenario.vehicle_types:
        routes = [
            (depot, trips, schedule)
            for depot in scenario.homes_of(kind)
            for trips, schedule in useful_routes(problem, kind, depot)
        ]
        count = sum(o.visits for o in scenario.orders) if kind.count is None else kind.count
        options += [_choices(problem, kind, number, routes) for number in range(1, count + 1)]
    plans = (_ranked(problem, chosen) for chosen in _combinations(problem, options, ()))
    return min(filter(None, plans), key=lambda plan: plan.order, default=None)


def _combinations(problem, options, deliveries):
    if not options:
        yield []
        return
    for made, choices in options[0].items():
        if is_wanted(problem, deliveries + made):
            for rest in _combinations(problem, options[1:], deliveries + made):
                yield from ([choice, *rest] if choice else rest for choice in choices)


def _choices(problem, kind, number, routes):
    """For each set of deliveries, the routes that differ in what a whole plan depends on."""
    scenario = problem.scenario
    settings = scenario.settings
    vehicle = kind.vehicle(number)
    known_as = {kind.id, vehicle, *kind.names[number - 1 : number]}
    lock = next((lock for lock in scenario.locks if lock.vehicle == vehicle), None)
    barred = {name for other in scenario.locks if other is not lock for name in other.held}
    barred |= {
        order.id
        for order in scenario.orders
        if order.allowed_vehicles and not {kind.id, vehicle} & set(order.allowed_vehicles)
    }
    has_intake = any(depot.min_daily_intake for depot in scenario.depots)
    balances_time = settings.balance_weight and settings.balance == "working_time"
    best = {}
    for depot, trips, schedule in routes:
        deliveries = [visit for trip in trips for visit in trip if visit.kind == "order"]
        if any(visit.order in barred for visit in deliveries):
            continue
        if lock and not _keeps(problem, lock, depot, trips):
            continue
        preferences = [problem.orders[visit.order].preferred_vehicle for visit in deliveries]
        reassigned = sum(preference not in ("", *known_as) for preference in preferences)
        choice = _Choice(
            route=Route(vehicle=vehicle, depot=depot.id, trips=trips),
            schedule=schedule,
            value=schedule.value + reassigned * settings.cost_per_reassignment,
            deliveries=tuple(sorted(deliveries, key=lambda visit: _identity(problem, visit))),
            carried=sum(side[0] for visit in deliveries for side in quantities(problem, visit)),
        )
        key = (
            choice.deliveries,
            (depot.id, schedule.unloads) if has_intake else None,
            schedule.working if balances_time else None,
        )
        if key not in best or choice.order < best[key].order:
            best[key] = choice
    grouped = {} if lock and lock.route.visits else {(): [None]}
    for choice in best.values():
        grouped.setdefault(choice.deliveries, []).append(choice)
    return grouped


def _identity(problem, visit):
    return visit.order, visit.window or 0, visit.kind, quantities(problem, visit)


def _keeps(problem, lock, depot, trips):
    frozen, planned = (
        [(number, _identity(problem, visit)) for number, trip in enumerate(each) for visit in trip]
        for each in (lock.frozen, trips)
    )
    start = planned if lock.closed else planned[: len(frozen)]
    return start == frozen and lock.depot in (None, depot.id)


def _ranked(problem, chosen):
    """The plan that these routes make, with its rank. None if an order is served only in part."""
    scenario = problem.scenario
    settings = scenario.settings
    made = Counter()
    deliveries = [visit for choice in chosen for visit in choice.deliveries]
    for (name, _), share in shares(problem, deliveries).items():
        if (share != np.concatenate(quantities(problem, Visit(order=name)))).any():
            return None
        made[name] += 1
    value = sum(choice.value for choice in chosen)
    unserved = dict.fromkeys(sorted({order.priority for order in scenario.orders}, reverse=True), 0)
    for order in scenario.orders:
        missing = order.visits - made[order.id]
        if order.skip_cost is None:
            unserved[order.priority] += missing
        elif missing:
            value += order.skip_cost * missing / order.visits
    work = [c.carried if settings.balance == "load" else c.schedule.working for c in chosen]
    value += settings.balance_weight * (max(work, default=0) - min(work, default=0))
    rank = [0, _intake_lacking(problem, chosen), *unserved.values()]
    if settings.window_margin_min:
        rank.append(sum(choice.schedule.margin for choice in chosen))
    if settings.use_all_vehicles:
        rank.append(_idle_vehicles(scenario, chosen))
    return Best(
        rank=(*rank, len(chosen) if scenario.objective == "vehicles" else 0, value),
        vehicles=len(chosen),
        working_min=sum(choice.schedule.working for choice in chosen),
        routes=tuple(choice.route for choice in chosen),
    )


def _intake_lacking(problem, chosen):
    arrived = Counter()
    for choice in chosen:
        for day, amount in choice.schedule.unloads:
            arrived[choice.route.depot, day] += amount
    return sum(
        max(depot.min_daily_intake - arrived[depot.id, day], 0)
        for depot in problem.scenario.depots
        for day in problem.open_days(depot)
    )


def _idle_vehicles(scenario, chosen):
    fleet = {kind.vehicle(n + 1) for kind in scenario.vehicle_types for n in range(kind.count or 0)}
    out = {lock.vehicle for lock in scenario.locks if lock.closed and not lock.route.visits}
    return len(
        fleet - out - {c.route.vehicle for c in chosen if _counts_as_work(scenario, c.route)}
    )


def _counts_as_work(scenario, route):
    holds = scenario.type_of(route.vehicle).holds
    too_large = {
        order.id
        for order in scenario.orders
        if any(q > holds(d) for d, q in (*enumerate(order.demand), *enumerate(order.pickup)))
    }
    return any(not visit.is_part or visit.order in too_large for visit in route.visits)
