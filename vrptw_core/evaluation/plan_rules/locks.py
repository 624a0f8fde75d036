"""A locked vehicle's route starts with its frozen stops."""

from collections.abc import Iterator, Sequence

from ...model import Lock, Problem, Route, RoutePlan, Scenario, Violation, Visit


def lock_violations(problem: Problem, routes: Sequence[RoutePlan]) -> Iterator[Violation]:
    route_of = {planned.vehicle: planned.route for planned in routes}
    for lock in problem.scenario.locks:
        if not keeps_lock(_from_now(problem, lock), route_of.get(lock.vehicle)):
            yield broken_lock(problem.scenario, lock.vehicle)


def _from_now(problem: Problem, lock: Lock) -> Lock:
    """Updates the lock to the stops already made, even if they were made in another sequence."""
    if (past := problem.under_way.get(lock.vehicle)) is None or not any(lock.frozen):
        return lock
    route = past.whole_route(past.ahead(lock.route, problem.needs_loading))
    return lock.model_copy(update={"frozen": route.trips})


def broken_lock(scenario: Scenario, vehicle: str) -> Violation:
    """The violation of a route that does not keep its vehicle's lock."""
    name = scenario.name_of(vehicle)
    detail, remedy = f"the route of {name} is locked", "Remove the lock."
    if any(lock.vehicle == vehicle and lock.is_off_duty for lock in scenario.locks):
        detail, remedy = f"{name} is unavailable", f"Mark {name} as available."
    return Violation(rule="lock", detail=detail, remedy=remedy, vehicle=vehicle)


def keeps_lock(lock: Lock, route: Route | None) -> bool:
    if route and lock.depot not in (None, route.depot):
        return False
    frozen, driven = _steps(lock.frozen), _steps(route.trips if route else ())
    return frozen == (driven if lock.closed else driven[: len(frozen)])


def _steps(trips: Sequence[Sequence[Visit]]) -> list[tuple[object, ...]]:
    """The visits without their kinds, since a lock may name a collection by its order id alone."""
    return [
        (visit.order, visit.window, visit.demand, visit.pickup, position == 0)
        for trip in trips
        for position, visit in enumerate(trip)
    ]
