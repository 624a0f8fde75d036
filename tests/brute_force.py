"""The best plan of a tiny problem, found by showing the evaluator everything."""

from itertools import product

from vrptw_core import Route, Visit
from vrptw_core.evaluation import evaluate_routes
from vrptw_core.evaluation.plan_rules import keeps_lock
from vrptw_core.evaluation.route import evaluate_route

# Once a route breaks one of these, so does every longer route that starts the same way.
INCURABLE = {"lock", "allowed_vehicles", "skills", "access", "capacity", "region", "repeat_visit"}
INCURABLE |= {"max_stops", "max_trips"}


def best_rank(problem):
    scenario = problem.scenario
    vehicles = [(k, k.vehicle(n + 1)) for k in scenario.vehicle_types for n in range(k.count)]
    options = [_useful_routes(problem, kind, vehicle) for kind, vehicle in vehicles]
    plans = _combinations(problem, options, frozenset())
    return min(evaluate_routes(problem, routes, explain=False).rank for routes in plans)


def _combinations(problem, options, taken):
    if not options:
        yield []
        return
    for visits, routes in options[0].items():
        if not visits & taken and _is_wanted(problem, visits | taken):
            for route, rest in product(routes, _combinations(problem, options[1:], visits | taken)):
                yield [route, *rest]


def _is_wanted(problem, visits):
    for name in {visit.order for visit in visits if visit.window}:
        windows = {visit.window for visit in visits if visit.order == name}
        if not any(windows <= set(pattern) for pattern in problem.orders[name].patterns):
            return False
    return True


def _useful_routes(problem, kind, vehicle):
    """For each set of visits, the valid routes that differ in what a whole plan depends on."""
    scenario, settings = problem.scenario, problem.scenario.settings
    lock = next((lock for lock in scenario.locks if lock.vehicle == vehicle), None)
    has_intake = any(depot.min_daily_intake for depot in scenario.depots)
    best = {}
    for depot in scenario.homes_of(kind):
        for planned in _valid_routes(problem, Route(vehicle=vehicle, depot=depot.id, trips=())):
            if lock and not keeps_lock(lock, planned.route):
                continue
            totals = planned.totals
            value = {"cost": planned.cost.total - planned.cost.lateness, "time": totals.driving_min}
            value["duration"] = totals.working_min
            value = value.get(scenario.objective, totals.distance) + planned.cost.lateness
            unloads = tuple((time // 1440, amount) for time, amount in planned.unloads)
            key = (
                frozenset(planned.route.visits),
                (depot.id, unloads) if has_intake else None,
                totals.working_min if settings.balance_weight and settings.balance != "load" else 0,
            )
            if key not in best or value < best[key][0]:
                best[key] = value, planned.route
    routes = {frozenset(): [Route(vehicle=vehicle, trips=())]}
    for (visits, *_), (_, route) in best.items():
        routes.setdefault(visits, []).append(route)
    return routes


def _valid_routes(problem, route):
    made = set(route.visits)
    for order in problem.scenario.orders:
        windows = sorted({w for p in order.patterns for w in p}) if order.visits > 1 else [None]
        for visit in (Visit(order=order.id, window=window) for window in windows):
            if visit in made or not _is_wanted(problem, made | {visit}):
                continue
            ways = [(*route.trips, (visit,))]
            if route.trips:
                ways.append((*route.trips[:-1], (*route.trips[-1], visit)))
            for trips in ways:
                longer = route.model_copy(update={"trips": trips})
                planned = evaluate_route(problem, longer)
                broken = {violation.rule for violation in planned.violations}
                if not broken:
                    yield planned
                has_break = problem.scenario.type_of(route.vehicle).driver_break
                is_too_late = broken & {"window", "release"} and not has_break
                if not (broken & INCURABLE or is_too_late):
                    yield from _valid_routes(problem, longer)
