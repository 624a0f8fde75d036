"""Figures that keep every rule and still point to a mistake in the input."""

from collections.abc import Iterator, Sequence

from ..model import RoutePlan, Scenario
from ..model.clock import DAY
from ..model.notices import alert, listing
from ..model.units import Units

_LONGEST_ROUND_KM = 1500
_SHORTEST_LEG_KM = 0.005


def implausible(scenario: Scenario, routes: Sequence[RoutePlan]) -> Iterator[str]:
    has_capacity = any(any(kind.capacity) or kind.compartments for kind in scenario.vehicle_types)
    has_load = any(any(order.demand) or any(order.pickup) for order in scenario.orders)
    if has_capacity and scenario.orders and not has_load:
        yield alert(
            "The vehicles have capacities, but no order has a quantity, so they limit nothing."
        )
    if warning := free_driving(scenario):
        yield alert(warning)
    if scenario.unitless or not routes:
        return
    units = Units(scenario)
    farthest = max(routes, key=lambda route: route.totals.distance / route.totals.trips)
    longest = max(routes, key=_busy_minutes)
    stops = sum(route.totals.stops for route in routes)
    km = sum(route.totals.distance for route in routes)
    if (round_km := farthest.totals.distance / farthest.totals.trips) > _LONGEST_ROUND_KM:
        yield alert(
            f"{farthest.name} drives a round of {round_km:,.0f} km. "
            "Look on the map for a misplaced depot or order."
        )
    elif _busy_minutes(longest) > DAY:
        yield alert(
            f"{longest.name} drives and serves for {units.span(_busy_minutes(longest))} on one "
            "round. Set a shift or depot hours, and look at the unit of the service times."
        )
    elif stops > 2 and km < _SHORTEST_LEG_KM * stops:
        yield alert(
            f"All {stops:,} stops are within {km * 1000:.0f} m of driving. Look at their "
            "coordinates."
        )


def free_driving(scenario: Scenario) -> str:
    """A warning, or nothing."""
    free = scenario.types_without_rates
    whose = listing(kind.drivers[0] if len(kind.drivers) == 1 else kind.id for kind in free)
    return whose and (
        f"Driving costs nothing for {whose}, while others have a cost per km, so plans give them "
        "needlessly long routes. Give every vehicle its rates."
    )


def _busy_minutes(route: RoutePlan) -> float:
    """On an average trip."""
    return (route.totals.driving_min + route.totals.service_min) / route.totals.trips
