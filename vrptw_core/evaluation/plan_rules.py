"""The rules that only routes taken together can break."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from ..model import Intake, Lock, Problem, Route, RoutePlan, Violation, Visit
from ..model.clock import DAY
from ..model.units import Units
from .schedule import TOLERANCE


def fleet_violations(problem: Problem, routes: Sequence[RoutePlan]) -> Iterator[Violation]:
    for vehicle, times in Counter(planned.vehicle for planned in routes).items():
        if not problem.scenario.has_vehicle(vehicle):
            yield Violation(
                rule="vehicles",
                detail=f"the fleet has no {vehicle}",
                remedy="Raise the number of vehicles.",
                vehicle=vehicle,
            )
        if times > 1:
            yield Violation(
                rule="vehicles",
                detail=f"{vehicle} has {times} routes",
                remedy="Give each route its own vehicle.",
                vehicle=vehicle,
            )


def visit_violations(problem: Problem, routes: Sequence[RoutePlan]) -> Iterator[Violation]:
    made: dict[str, list[Visit]] = defaultdict(list)
    for planned in routes:
        for visit in planned.route.visits:
            made[visit.order].append(visit)
    for order_id, visits in made.items():
        order = problem.orders[order_id]
        used = sorted(visit.window for visit in visits if visit.window)
        if len(visits) > order.visits:
            yield Violation(
                rule="visits",
                detail=f"{order_id} gets {len(visits)} visit(s) but asks for {order.visits}",
                remedy="Remove the extra visits.",
                order=order_id,
            )
        elif used and not any(Counter(used) <= Counter(option) for option in order.patterns):
            options = " or ".join("+".join(map(str, option)) for option in order.patterns)
            yield Violation(
                rule="pattern",
                detail=f"{order_id} is visited in window {'+'.join(map(str, used))}",
                remedy=f"Use window {options}.",
                order=order_id,
            )


def lock_violations(problem: Problem, routes: Sequence[RoutePlan]) -> Iterator[Violation]:
    route_of = {planned.vehicle: planned.route for planned in routes}
    for lock in problem.scenario.locks:
        if not keeps_lock(lock, route_of.get(lock.vehicle)):
            yield frozen_route(lock.vehicle)


def frozen_route(vehicle: str) -> Violation:
    detail = f"the route of {vehicle} is frozen"
    return Violation(rule="lock", detail=detail, remedy="Release the lock.", vehicle=vehicle)


def keeps_lock(lock: Lock, route: Route | None) -> bool:
    def steps(trips: Sequence[Sequence[Visit]]) -> list[tuple[Visit, bool]]:
        return [(visit, at == 0) for trip in trips for at, visit in enumerate(trip)]

    frozen, driven = steps(lock.frozen), steps(route.trips if route else ())
    if route and lock.depot not in (None, route.depot):
        return False
    return frozen == (driven if lock.closed else driven[: len(frozen)])


def daily_intake(problem: Problem, routes: Sequence[RoutePlan]) -> Iterator[Intake]:
    """What arrives each day at each depot that has a minimum."""
    for depot in problem.scenario.depots:
        if not depot.min_daily_intake:
            continue
        amounts = dict.fromkeys(problem.open_days(depot), 0.0)
        last_day = max(amounts)
        for planned in routes:
            for arrival, amount in planned.unloads if planned.depot == depot.id else ():
                day = int((arrival + TOLERANCE) // DAY)
                if arrival <= (last_day + 1) * DAY + TOLERANCE:  # the last midnight still counts
                    amounts[min(day, last_day)] += amount
        for day, amount in amounts.items():
            yield Intake(depot=depot.id, day=day, amount=amount, minimum=depot.min_daily_intake)


def intake_violations(problem: Problem, intake: Sequence[Intake]) -> Iterator[Violation]:
    units = Units(problem.scenario)
    for day in intake:
        if day.amount < day.minimum - TOLERANCE:
            yield Violation(
                rule="intake",
                detail=f"depot {day.depot} gets {units.load(day.amount)} on day {day.day + 1} "
                f"and needs {units.load(day.minimum)}",
                remedy="Lower its minimum intake, or base another vehicle there.",
            )
