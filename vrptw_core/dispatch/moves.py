"""Moves one stop by hand, together with any stops that must move with it."""

import math
from collections.abc import Sequence
from itertools import pairwise, zip_longest

from ..model import Order, Route, Visit


def move_stop(
    routes: Sequence[Route],
    visit: Visit,
    *,
    to: Route | None,
    position: int = 0,
    own_trip: bool = False,
    joins_next_trip: bool = False,
    source: tuple[str, int] | None = None,
    order: Order | None = None,
) -> list[Route]:
    """Takes a visit from wherever it is and puts it after `position` other stops of a vehicle.

    `to` names the vehicle and depot, and may be one with no route yet. None leaves the visit
    unserved, with its collection and all its parts. The other stop of a pair comes along, unless
    it can stay where it is. Parts that meet in one trip merge. Between two trips it ends the
    first, unless it is to be its `own_trip` or `joins_next_trip`.

    `source` is the visit's vehicle and its index among that route's visits, since two parts may
    be equal. If that vehicle is not among `routes`, nothing is taken off them. `order`
    tells whether an unserved visit needs a collection, and when parts are whole.
    """
    if to is None:
        kept = (_with_trips(r, [_others(trip, visit) for trip in r.trips]) for r in routes)
        return [route for route in kept if route.trips]
    route_of = {route.vehicle: route for route in routes}
    route_of.setdefault(to.vehicle, to.replace(trips=()))
    trips = {vehicle: [list(trip) for trip in route.trips] for vehicle, route in route_of.items()}
    home = _take(trips, source or _find(routes, visit))
    partner = next((other for other in home if same_visit(other, visit)), None)
    target = trips[to.vehicle] = [trip for trip in trips[to.vehicle] if trip] or [[]]
    trip_index, position = _trip_at(target, position, preferred=home if partner else None)
    if joins_next_trip and position == len(target[trip_index]) and trip_index + 1 < len(target):
        trip_index, position = trip_index + 1, 0
    before, after = target[trip_index][:position], target[trip_index][position:]
    if (
        not own_trip
        and target[trip_index] is home
        and partner in (after if _collects(visit) else before)
    ):
        target[trip_index] = [*before, visit, *after]
    else:
        met = [] if own_trip or target[trip_index] is home else target[trip_index]
        whole = merged([visit, *(v for v in met if same_visit(v, visit, same_kind=True))], order)
        is_pair = partner or (order and order.origin)
        kinds = ("collect", "order") if is_pair else ("order",)
        moved = [whole.replace(kind=kind) for kind in kinds]
        if met or target[trip_index] is home:
            before, after = _others(before, visit), _others(after, visit)
        home[:] = _others(home, visit)
        target[trip_index : trip_index + 1] = (
            [before, moved, after] if own_trip else [[*before, *moved, *after]]
        )
    changed = (_with_trips(route, trips[vehicle]) for vehicle, route in route_of.items())
    return [route for route in changed if route.trips]


def _collects(visit: Visit) -> bool:
    return visit.kind == "collect"


def same_visit(one: Visit, other: Visit, *, same_kind: bool = False) -> bool:
    """Whether they are stops of one visit: its parts, or its collection and delivery."""
    is_same = (one.order, one.window) == (other.order, other.window)
    return is_same and (one.kind == other.kind or not same_kind)


def _others(trip: Sequence[Visit], visit: Visit) -> list[Visit]:
    return [other for other in trip if not same_visit(other, visit)]


def _with_trips(route: Route, trips: Sequence[Sequence[Visit]]) -> Route:
    return route.replace(trips=[trip for trip in trips if trip])


def _find(routes: Sequence[Route], visit: Visit) -> tuple[str, int] | None:
    return next(((r.vehicle, r.visits.index(visit)) for r in routes if visit in r.visits), None)


def _take(trips: dict[str, list[list[Visit]]], source: tuple[str, int] | None) -> list[Visit]:
    """Removes the stop, and returns what is left of its trip."""
    if source:
        vehicle, index = source
        for trip in trips.get(vehicle, ()):
            if index < len(trip):
                del trip[index]
                return trip
            index -= len(trip)
    return []


def _trip_at(
    trips: list[list[Visit]], position: int, preferred: list[Visit] | None
) -> tuple[int, int]:
    """A trip, and a position in it. Between two trips it is the first, or else the preferred."""
    for trip_index, (trip, following) in enumerate(pairwise(trips)):
        if position < len(trip) or (position == len(trip) and following is not preferred):
            return trip_index, position
        position -= len(trip)
    return len(trips) - 1, position


def merged(parts: Sequence[Visit], order: Order | None) -> Visit:
    """One stop for all these parts. It is the whole order if they add up to that."""
    if len(parts) == 1:
        return parts[0]
    sums = {
        side: [
            sum(each) for each in zip_longest(*(getattr(p, side) or () for p in parts), fillvalue=0)
        ]
        for side in ("demand", "pickup")
    }
    is_whole = order and all(
        math.isclose(total, wanted, abs_tol=1e-9)
        for side, totals in sums.items()
        for total, wanted in zip_longest(totals, getattr(order, side), fillvalue=0)
    )
    return parts[0].replace(**{side: None if is_whole else sums[side] or None for side in sums})
