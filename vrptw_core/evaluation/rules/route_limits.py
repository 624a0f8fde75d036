"""A route keeps within the vehicle's maximum distance, stops and trips."""

from collections.abc import Iterator

from ...model import Violation
from ...model.units import Units, counted
from ..itinerary import Itinerary
from ..schedule import TOLERANCE


def check(route: Itinerary, units: Units) -> Iterator[Violation]:
    kind, stops, trips = route.kind, route.stop_count, route.trip_count

    def over(rule: str, name: str, *, used: str, limit: str) -> Violation:
        detail = f"the route needs {used}; {kind.id} is limited to {limit}"
        return Violation(rule=rule, detail=detail, remedy=f"Raise the {name} to {used}.")

    if kind.max_km is not None and route.km > kind.max_km + TOLERANCE:
        yield over(
            "max_km",
            "max distance",
            used=units.distance_up(route.km),
            limit=units.distance(kind.max_km),
        )
    if kind.max_stops is not None and stops > kind.max_stops:
        yield over(
            "max_stops", "limit", used=counted(stops, "stop"), limit=counted(kind.max_stops, "stop")
        )
    may_reload = route.past and route.problem.scenario.settings.reload_for_late_orders
    if kind.max_trips is not None and trips > kind.max_trips and not may_reload:
        yield over(
            "max_trips", "limit", used=counted(trips, "trip"), limit=counted(kind.max_trips, "trip")
        )
