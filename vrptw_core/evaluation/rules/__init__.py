"""The rules that a single route can break, one per file.

A rule says what is wrong and gives a remedy. The same text explains unserved orders. Figures in a
remedy are rounded in the safe direction, so that entering them as shown fixes the problem.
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

# The most basic rules come first, because the first broken rule is the reason for an unserved
# order.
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
    if not any(route.trips):  # all its stops are done, so nothing can be fixed any more
        return ()
    units = Units(route.problem.scenario)
    found = (violation for rule in rules for violation in rule(route, units))
    return tuple(replace(violation, vehicle=route.route.vehicle) for violation in found)
