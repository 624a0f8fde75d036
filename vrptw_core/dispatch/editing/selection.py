"""The stops that a user has selected, and how to take them off their routes."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from ...files.exports.calls import name_and_id, vehicle_name
from ...model import InputError, Route, Visit
from ..edits import missing_visits
from .draft import Draft, stops_fixed, stops_made, with_trips

StopRef = tuple[str, int] | tuple[None, str]
"""A vehicle and an index among its visits, or None and the id of an unserved order."""


@dataclass(frozen=True)
class SelectedStop:
    visit: Visit
    vehicle: str | None = None
    index: int = 0

    @property
    def delivery(self) -> Visit:
        return self.visit.model_copy(update={"kind": "order"})


def selected_stops(draft: Draft, refs: Iterable[StopRef]) -> list[SelectedStop]:
    found = []
    missing: list[Visit] | None = None
    for vehicle, index_or_id in dict.fromkeys(refs):
        if vehicle is None:
            missing = missing_visits(draft.plan) if missing is None else missing
            found += [SelectedStop(visit) for visit in missing if visit.order == index_or_id]
        elif (planned := draft.planned(vehicle)) and isinstance(index_or_id, int):
            visits = planned.route.visits[index_or_id : index_or_id + 1]
            found += [SelectedStop(visit, vehicle, index_or_id) for visit in visits]
    if not found:
        raise InputError("Choose a stop first.")
    return found


def why_not_movable(draft: Draft, stop: SelectedStop) -> str:
    """Why the stop cannot be moved. Empty if it can."""
    if stop.vehicle is None:
        return ""
    made, fixed = (count(draft.problem, stop.vehicle) for count in (stops_made, stops_fixed))
    if not fixed:
        return ""
    order = name_and_id(draft.problem.orders[stop.visit.order])
    driver = vehicle_name(draft.scenario, stop.vehicle)
    if stop.index < made:
        return f"{driver} has already been to {order}, or is on the way there."
    frozen = draft.routes_of(stop.vehicle)[0].visits[made:fixed]
    if stop.index < fixed or stop.visit.model_copy(update={"kind": "collect"}) in frozen:
        return f"{order} is locked in the route of {driver}. Unlock the route first."
    return ""


def check_movable(draft: Draft, stops: Sequence[SelectedStop]) -> None:
    if why := next(filter(None, (why_not_movable(draft, stop) for stop in stops)), None):
        raise InputError(why)


def whole_visits(draft: Draft, stops: Sequence[SelectedStop]) -> list[SelectedStop]:
    """Keeps one stop of each pair, since both the collection and the delivery may be selected."""
    found: dict[object, SelectedStop] = {}
    for stop in stops:
        trip = stop.vehicle and _trip_of(draft.routes_of(stop.vehicle)[0], stop.index)
        found.setdefault((stop.vehicle, trip, stop.delivery), stop)
    return list(found.values())


def without(draft: Draft, route: Route, stops: Sequence[SelectedStop]) -> Route:
    """Removes the stops. The other stop of a pair is removed too, unless it is already done."""
    own = (stop for stop in stops if stop.vehicle == route.vehicle)
    gone = {(_trip_of(route, s.index), s.visit.order, s.visit.window) for s in own}
    made, count, trips = stops_made(draft.problem, route.vehicle), 0, []
    for trip_index, trip in enumerate(route.trips):
        numbered = enumerate(trip, start=count)
        trips.append(
            [v for n, v in numbered if n < made or (trip_index, v.order, v.window) not in gone]
        )
        count += len(trip)
    return with_trips(route, trips)


def taken_off(draft: Draft, stops: Sequence[SelectedStop]) -> Draft:
    """Removes the stops so that they can be inserted elsewhere. Unserved ones count as added."""
    vehicles = dict.fromkeys(stop.vehicle for stop in stops if stop.vehicle)
    rest = draft.with_routes(*(without(draft, draft.routes_of(v)[0], stops) for v in vehicles))
    return replace(rest, added=(*draft.added, *(s.visit for s in stops if s.vehicle is None)))


def _trip_of(route: Route, index: int) -> int:
    for trip_index, trip in enumerate(route.trips):
        if index < len(trip):
            return trip_index
        index -= len(trip)
    raise IndexError(index)
