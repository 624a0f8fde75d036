"""Rearranges the plan to match where a driver has really been. It marks no stop as done."""

from collections.abc import Sequence

from ...model import InputError, Route, VehicleProgress, Visit
from .. import edits
from ..clock import WorkingPlan
from ..reports import load_after
from .rewinding import catch_up, rewind
from .routes import SentStop
from .stop_keys import StopKey

Trips = list[list[Visit]]


def give_back_to(work: WorkingPlan, vehicle: str, key: StopKey) -> None:
    """Gives the order back to a driver who worked from an earlier route that still had it."""
    scenario, past = work.scenario, work.problem.under_way.get(vehicle)
    holders = [r for r in work.plan.sequences if any(v.order == key.id for v in r.visits)]
    visits = [visit for route in holders for visit in route.visits if visit.order == key.id]
    if vehicle in scenario.unavailable or (past and past.stopped_at):
        raise InputError("The driver is marked as unavailable.")
    if key.nth > 1 or key.id in scenario.handed_over or any(visit.is_part for visit in visits):
        raise InputError("The order has been re-planned since the route was sent.")
    for other in holders:
        rewind(work, other.vehicle)
        past = work.problem.under_way.get(other.vehicle)
        if past and any(visit.order == key.id for visit in past.visits):
            raise InputError(f"{scenario.name_of(other.vehicle)} has also visited this order.")
    rewind(work, vehicle)
    unlocked = scenario.about_orders([order for order in scenario.orders if order.id != key.id])
    work.take(
        work.scenario.replace(**unlocked | {"orders": scenario.orders}),
        [
            route.replace(trips=[[v for v in trip if v.order != key.id] for trip in route.trips])
            for route in work.plan.sequences
        ],
    )
    delivery = Visit(order=key.id)
    collections = [delivery.replace(kind="collect")] if work.problem.orders[key.id].origin else []
    _add_to_this_trip(work, vehicle, _remaining_trips(work, vehicle), [*collections, delivery])
    for other in holders:
        catch_up(work, other.vehicle)


def pull_into_this_trip(
    work: WorkingPlan, vehicle: str, visit: Visit, *, sent_trip: int | None
) -> None:
    """Moves the visit to the current trip if it was sent on that trip or its goods are on board."""
    past, trips = work.problem.under_way.get(vehicle), _remaining_trips(work, vehicle)
    current = max(len(past.trips) + past.is_at_depot, 1) if past else 1
    was_told = sent_trip is not None and sent_trip <= current
    is_on_board = past and visit in past.on_board and not sent_trip
    if (trip_index := _trip_of(trips, visit)) and (was_told or is_on_board):
        moved = [
            v
            for v in dict.fromkeys((visit.replace(kind="collect"), visit))
            if v in trips[trip_index]
        ]
        trips[trip_index] = [other for other in trips[trip_index] if other not in moved]
        _add_to_this_trip(work, vehicle, trips, moved)


def skips_earlier_trips(work: WorkingPlan, vehicle: str, visit: Visit) -> bool:
    """Whether any trip before this visit's trip still has open stops."""
    trips = _remaining_trips(work, vehicle)
    return any(trips[: _trip_of(trips, visit)])


def begin_trip_of(work: WorkingPlan, vehicle: str, visit: Visit) -> None:
    """Makes the visit's trip the next one. Open stops of a trip that has begun are added to it."""
    if not skips_earlier_trips(work, vehicle, visit):
        return
    past, trips = work.problem.under_way.get(vehicle), _remaining_trips(work, vehicle)
    own = trips.pop(_trip_of(trips, visit))
    if past and past.visits and not past.is_at_depot:
        _set_remaining_trips(work, vehicle, [[], [*trips[0], *own], *trips[1:]])
        return
    if past and not past.visits:  # it was only assumed to have left, with another trip's goods
        others = [state for state in work.progress.vehicles if state.vehicle != vehicle]
        work.take(work.scenario.replace(progress=work.progress.replace(vehicles=others)))
    _set_remaining_trips(work, vehicle, [own, *trips])


def remove_from_route(work: WorkingPlan, vehicle: str, visit: Visit) -> None:
    """Leaves the order out, so that no solver puts it back and the clock cannot mark it as done."""
    trips = [
        [v for v in trip if v.order != visit.order] for trip in _remaining_trips(work, vehicle)
    ]
    _set_remaining_trips(work, vehicle, trips)
    work.take(edits.placed_by_hand(work.scenario, [visit.order], is_served=False))


def put_back_in_sequence(
    work: WorkingPlan, vehicle: str, visit: Visit, sent: Sequence[SentStop]
) -> None:
    """Puts the visit after the open stops that came before it in the route that was sent."""
    names = [(stop.kind, stop.order) for stop in sent]
    if (visit.kind, visit.order) not in names:
        return
    earlier, trips = (
        names[: names.index((visit.kind, visit.order))],
        _remaining_trips(work, vehicle),
    )
    trip = trips[_trip_of(trips, visit)]
    last = max((index for index, v in enumerate(trip) if (v.kind, v.order) in earlier), default=0)
    if last > trip.index(visit):
        trip.insert(last, trip.pop(trip.index(visit)))
        _set_remaining_trips(work, vehicle, trips)


def keep_pairs_together(work: WorkingPlan, vehicle: str) -> None:
    """Puts each delivery on the trip of its open collection, in case an undo separated them."""
    trips = _remaining_trips(work, vehicle)
    apart = [
        (trip, delivery)
        for trip in trips
        for delivery in [visit.replace(kind="order") for visit in trip if visit.kind == "collect"]
        if delivery not in trip and not delivery.is_part
    ]
    for own, delivery in apart:
        for trip in trips:
            trip[:] = [visit for visit in trip if visit != delivery]
        own.append(delivery)
    if apart:
        _set_remaining_trips(work, vehicle, trips)


def with_route(work: WorkingPlan, route: Route) -> list[Route]:
    others = (other for other in work.plan.sequences if other.vehicle != route.vehicle)
    return sorted((*others, route), key=lambda each: work.scenario.fleet_order(each.vehicle))


def _remaining_trips(work: WorkingPlan, vehicle: str) -> Trips:
    """The remaining trips. The first is the one that the vehicle is on, or is about to begin."""
    route, past = work.route_of(vehicle), work.problem.under_way.get(vehicle)
    if route is None:
        return [[]]
    if past is None:
        return list(map(list, route.route.trips))
    return past.ahead(route.route, work.problem.needs_loading)[past.is_at_depot :] or [[]]


def _trip_of(trips: Trips, visit: Visit) -> int:
    return next(trip_index for trip_index, trip in enumerate(trips) if visit in trip)


def _set_remaining_trips(
    work: WorkingPlan, vehicle: str, trips: Trips, *states: VehicleProgress
) -> None:
    """Replaces the vehicle's remaining trips. `trips` is as `_remaining_trips` returns it."""
    old, past = work.route_of(vehicle), work.problem.under_way.get(vehicle)
    route = Route.checked(vehicle=vehicle, trips=trips, depot=old.depot if old else None)
    if past:
        route = past.whole_route([[], *trips] if past.is_at_depot else trips)
    scenario = (
        work.scenario.replace(progress=work.with_states(*states)) if states else work.scenario
    )
    work.take(scenario, with_route(work, route))


def _add_to_this_trip(work: WorkingPlan, vehicle: str, trips: Trips, visits: list[Visit]) -> None:
    states = [_with_goods(work, s, visits[-1], vehicle) for s in work.problem.under_way.values()]
    _set_remaining_trips(work, vehicle, [[*visits, *trips[0]], *trips[1:]], *states)


def _with_goods(
    work: WorkingPlan, state: VehicleProgress, visit: Visit, carrier: str
) -> VehicleProgress:
    """Records that the visit's goods are on the `carrier` vehicle, and on no other."""
    has_them = state.vehicle == carrier and not state.is_at_depot
    if not work.problem.needs_loading(visit) or has_them == (visit in state.on_board):
        return state
    if visit.is_part and not has_them:  # an equal part on another vehicle is a different part
        return state
    others = [other for other in state.on_board if other != visit]
    return state.replace(
        on_board=[*others, visit] if has_them else others,
        load=load_after(work.problem, state, visit, undo=has_them),
    )
