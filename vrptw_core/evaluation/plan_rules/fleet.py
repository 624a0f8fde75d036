"""Each route has its own vehicle, and that vehicle is in the fleet."""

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
                detail=f"{scenario.name_of(vehicle)} is not in the fleet",
                remedy="Increase the number of vehicles.",
                vehicle=vehicle,
            )
        if times > 1:
            yield Violation(
                rule="vehicles",
                detail=f"{scenario.name_of(vehicle)} has {times} routes",
                remedy="Give each route its own vehicle.",
                vehicle=vehicle,
            )


def counts_as_used(problem: Problem, planned: RoutePlan) -> bool:
    """Whether the route counts for `use_all_vehicles`.

    A part of an order that the vehicle could carry whole does not count, so orders are not split
    just to give it work.
    """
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
