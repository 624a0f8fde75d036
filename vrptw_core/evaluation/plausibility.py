"""Warnings about results that break no rule, but suggest a mistake in the input."""

from collections.abc import Iterator, Sequence

from ..model import RoutePlan, Scenario
from ..model.clock import DAY
from ..model.notices import alert, listing
from ..model.units import Units

_MAX_TRIP_KM = 1500
_MIN_LEG_KM = 0.005


def implausible(scenario: Scenario, routes: Sequence[RoutePlan]) -> Iterator[str]:
    has_capacity = any(any(kind.capacity) or kind.compartments for kind in scenario.vehicle_types)
    has_load = any(any(order.demand) or any(order.pickup) for order in scenario.orders)
    if has_capacity and scenario.orders and not has_load:
        yield alert(
            "The vehicles have capacities, but no order has a quantity, so capacity is not checked."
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
    if (trip_km := farthest.totals.distance / farthest.totals.trips) > _MAX_TRIP_KM:
        yield alert(
            f"{farthest.name} drives a trip of {trip_km:,.0f} km. "
            "Check the map for a depot or an order in the wrong place."
        )
    elif _busy_minutes(longest) > DAY:
        yield alert(
            f"{longest.name} drives and serves for {units.duration(_busy_minutes(longest))} on one "
            "trip. Set a shift or depot hours, and check the unit of the service times."
        )
    elif stops > 2 and km < _MIN_LEG_KM * stops:
        yield alert(
            f"All {stops:,} stops are within {km * 1000:.0f} m of driving. Check their coordinates."
        )


def free_driving(scenario: Scenario) -> str:
    """A warning if some vehicle types have no cost rates while others do, or an empty string."""
    free = scenario.types_without_rates
    whose = listing(kind.drivers[0] if len(kind.drivers) == 1 else kind.id for kind in free)
    return whose and (
        f"Driving costs nothing for {whose}, while others have a cost per km, so plans give them "
        "unnecessarily long routes. Set cost rates for every vehicle."
    )


def _busy_minutes(route: RoutePlan) -> float:
    """The driving and service time of the route's average trip."""
    return (route.totals.driving_min + route.totals.service_min) / route.totals.trips
