"""Each route has a vehicle of its own, and the fleet has that vehicle."""

from collections import Counter
from collections.abc import Iterator, Sequence

from ...model import Problem, RoutePlan, Scenario, Violation
from ..schedule import TOLERANCE


def fleet_violations(problem: Problem, routes: Sequence[RoutePlan]) -> Iterator[Violation]:
    scenario = problem.scenario
    for vehicle, times in Counter(planned.vehicle for planned in routes).items():
        if not scenario.has_vehicle(vehicle):
            yield Violation(
                rule="vehicles",
                detail=f"the fleet has no {scenario.name_of(vehicle)}",
                remedy="Raise the number of vehicles.",
                vehicle=vehicle,
            )
        if times > 1:
            yield Violation(
                rule="vehicles",
                detail=f"{scenario.name_of(vehicle)} has {times} routes",
                remedy="Give each route its own vehicle.",
                vehicle=vehicle,
            )


def has_work_of_its_own(problem: Problem, planned: RoutePlan) -> bool:
    """Parts of orders that it could carry whole do not count: nothing is split to give work."""
    kind = problem.scenario.type_of(planned.vehicle)
    assert kind
    orders = ((visit, problem.orders[visit.order]) for visit in planned.route.visits)
    return any(
        not visit.is_part
        or any(
            amount > kind.holds(dimension) + TOLERANCE
            for amounts in (order.demand, order.pickup)
            for dimension, amount in enumerate(amounts)
        )
        for visit, order in orders
    )


def idle_vehicles(scenario: Scenario, routes: Sequence[RoutePlan]) -> int:
    """How many available vehicles have no work, among the types that have a count."""
    taken = {planned.vehicle for planned in routes}
    taken |= {lock.vehicle for lock in scenario.locks if lock.is_off_duty}
    by_type = Counter(name.rpartition("-")[0] for name in taken if scenario.has_vehicle(name))
    return sum(kind.count - by_type[kind.id] for kind in scenario.vehicle_types if kind.count)
