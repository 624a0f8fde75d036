"""Plans the rest of a day that has started, and checks the result against the whole day."""

from collections.abc import Callable, Container, Sequence
from dataclasses import replace

from ..evaluation import evaluate_routes, frozen_violations
from ..model import Plan, Problem, Route, Violation
from ..solvers import Solution, SolveOptions, Solver
from .rest_of_day import RestOfDay

# A second search gets this share of the time used so far.
_RETRY_SHARE = 0.3


def solve_from_now(method: Solver, day: Problem, run: SolveOptions) -> Solution:
    rest = RestOfDay(day)
    # A vehicle gets no more work if it is late even when it drives straight back, or on its locked
    # stops.
    late = {rest.vehicle_of(found.vehicle or "") for found in frozen_violations(rest.problem())}
    routes = {lock.vehicle: lock.route for lock in day.scenario.locks if any(lock.frozen)}
    routes |= {
        route.vehicle: route for route in _still_valid(day, run.start) if route.vehicle in routes
    }
    done = [routes.get(name) or Route(vehicle=name, trips=()) for name in sorted(late - {""})]
    solution = _search(method, RestOfDay(day, done=done), run)
    plan = evaluate_routes(day, solution.routes, explain=False)
    # The search does not know that goods kept for a later trip use capacity on the current one.
    if full := {v.vehicle or "" for v in plan.violations if v.rule in ("capacity", "compartments")}:
        again = replace(run, seconds=run.seconds and run.elapsed * (1 + _RETRY_SHARE))
        solution = _search(method, RestOfDay(day, done=done, one_trip=full), again)
    options = (_repaired(day, routes) for routes in (solution.routes, _still_valid(day, run.start)))
    best = min(options, key=lambda plan: plan.rank)
    return replace(solution, routes=best.sequences, bound=None)


def _search(method: Solver, rest: RestOfDay, run: SolveOptions) -> Solution:
    def report(fraction: float, routes: Callable[[], Sequence[Route]] | None) -> None:
        run.report(fraction, routes and (lambda: rest.whole_day(routes())))

    found = method.run(rest.problem(), replace(run, start=rest.routes(run.start), report=report))
    return replace(found, routes=rest.whole_day(found.routes))


def _still_valid(day: Problem, routes: Sequence[Route]) -> list[Route]:
    """The earlier routes, without the orders and vehicles that are no longer in the day."""
    scenario = day.scenario
    wanted = {order.id for order in scenario.orders if order.visits}
    return [
        route.replace(trips=[[v for v in trip if v.order in wanted] for trip in route.trips])
        for route in routes
        if scenario.has_vehicle(route.vehicle) and route.vehicle not in scenario.unavailable
    ]


def _repaired(day: Problem, routes: Sequence[Route]) -> Plan:
    """Removes orders from routes until no rule is broken. Past stops and locked stops stay."""
    plan = evaluate_routes(day, routes, explain=False)
    frozen = {visit.order for lock in day.scenario.locks for visit in lock.route.visits}
    while True:
        firsts = {violation.vehicle: violation for violation in reversed(plan.violations)}
        to_remove = {
            _order_to_remove(day, plan, violation) for violation in firsts.values()
        } - frozen
        fewer = tuple(_without(day, route, to_remove) for route in plan.sequences)
        if fewer == plan.sequences:
            return plan
        plan = evaluate_routes(day, fewer, explain=False)


def _without(day: Problem, route: Route, orders: Container[str | None]) -> Route:
    past = day.under_way.get(route.vehicle)
    ahead = past.ahead(route, day.needs_loading) if past else route.trips
    left = [[visit for visit in trip if visit.order not in orders] for trip in ahead]
    return past.whole_route(left) if past else route.replace(trips=list(filter(None, left)))


def _order_to_remove(day: Problem, plan: Plan, violation: Violation) -> str | None:
    """The order that the violation names, or else the route's last order, preferably one that is
    not on board.
    """
    if violation.order or violation.rule == "lock":
        return violation.order
    route = next((route for route in plan.sequences if route.vehicle == violation.vehicle), None)
    past = day.under_way.get(violation.vehicle or "")
    ahead = route.visits[len(past.visits) if past else 0 :] if route else []
    ahead.sort(key=lambda visit: visit not in day.carriers)
    return ahead[-1].order if ahead else None
