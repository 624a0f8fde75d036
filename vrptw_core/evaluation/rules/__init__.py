"""The rules that a single route can break, one to a file.

A rule says what is wrong and what would help. The same words explain the orders that it blocks, so
a figure in a remedy is rounded the safe way: applied as it reads, it removes the obstacle.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from ...model import Violation
from ...model.units import Units
from ..itinerary import Itinerary
from . import (
    access,
    allowed_vehicles,
    capacity,
    compartments,
    depot_hours,
    driver_break,
    goods_on_board,
    held_orders,
    home_depot,
    pairs,
    regions,
    repeat_visits,
    ride_time,
    roads,
    route_limits,
    shift,
    skills,
    windows,
    working_time,
)

Rule = Callable[[Itinerary, Units], Iterator[Violation]]

# From the most basic obstacle to the most circumstantial: the first one found explains an order.
UNTIMED_RULES: tuple[Rule, ...] = (
    goods_on_board.check,
    held_orders.check,
    allowed_vehicles.check,
    skills.check,
    access.check,
    home_depot.check,
    pairs.check,
    capacity.check,
    compartments.check,
    roads.check,
    regions.check,
    repeat_visits.check,
)
RULES: tuple[Rule, ...] = (
    *UNTIMED_RULES,
    driver_break.check,
    windows.check,
    ride_time.check,
    depot_hours.check,
    shift.check,
    working_time.check,
    route_limits.check,
)


def broken_rules(route: Itinerary, rules: Sequence[Rule] = RULES) -> tuple[Violation, ...]:
    if not any(route.trips):  # all its stops are made, so nothing can be put right any more
        return ()
    units = Units(route.problem.scenario)
    found = (violation for rule in rules for violation in rule(route, units))
    return tuple(replace(violation, vehicle=route.route.vehicle) for violation in found)
