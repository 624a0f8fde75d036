"""The commands of the planning board. Each returns an `Edit` and saves nothing."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from ...files.exports.calls import vehicle_name
from ...model import HandEdits, InputError, Order, Route, Scenario
from ...model.notices import listing
from ...model.units import OBJECTIVE_LABELS, counted
from .. import edits, events
from ..clock import WorkingPlan
from ..moves import same_visit
from . import descriptions, sequencing
from .draft import Draft, stops_made, with_trips
from .moving import Move
from .selection import SelectedStop, check_movable


@dataclass(frozen=True)
class Edit:
    scenario: Scenario
    routes: Sequence[Route]
    summary: str
    note: str = ""
    """A side effect to tell the user about."""


def move(
    draft: Draft, stops: Sequence[SelectedStop], vehicle: str, position: int | None = None
) -> Edit:
    name = vehicle_name(draft.scenario, vehicle)
    if vehicle in draft.scenario.unavailable:
        raise InputError(f"{name} is unavailable.")
    moved = Move(draft, stops).at(vehicle, position)
    is_own = all(stop.vehicle == vehicle for stop in stops)
    if is_own and moved.sequences == draft.sequences:
        is_pair = position is not None and draft.problem.orders[stops[0].visit.order].origin
        why = " A collection stays before its delivery." if is_pair else ""
        return Edit(draft.scenario, draft.sequences, f"Nothing was moved.{why}")
    where = f"within the route of {name}" if is_own else f"to {name}"
    return _edit(moved, _orders(stops), f"Moved {_label_of(draft, stops)} {where}.")


def make_room(option: Draft) -> Edit:
    edit = _edit(
        option, (v.order for v in option.added), f"{'. '.join(descriptions.steps(option))}."
    )
    dropped = [visit.order for visit in option.dropped]
    return replace(edit, scenario=edits.placed_by_hand(edit.scenario, dropped, is_served=False))


def leave_out(draft: Draft, stops: Sequence[SelectedStop]) -> Edit:
    """An order is served completely or not at all, so its collection and other parts go too."""
    served = [stop for stop in stops if stop.vehicle]
    routes = []
    for route in draft.sequences:
        made = route.visits[: stops_made(draft.problem, route.vehicle)]
        gone = [
            SelectedStop(visit, route.vehicle, index)
            for index, visit in enumerate(route.visits)
            if index >= len(made) and any(same_visit(visit, stop.visit) for stop in served)
        ]
        check_movable(draft, [*served, *gone])
        visits = {stop.visit for stop in gone} - set(made)
        routes.append(with_trips(route, ([v for v in t if v not in visits] for t in route.trips)))
    scenario = edits.placed_by_hand(draft.scenario, _orders(stops), is_served=False)
    return Edit(scenario, routes, f"Left out {_label_of(draft, stops)}.")


def cancel(draft: Draft, stops: Sequence[SelectedStop]) -> Edit:
    work = WorkingPlan(draft.problem, draft.sequences)
    events.remove_orders(work, _orders(stops))
    return Edit(work.scenario, work.plan.sequences, f"Cancelled {_label_of(draft, stops)}.")


def change_order(draft: Draft, order: Order) -> Edit:
    orders = [order if other.id == order.id else other for other in draft.scenario.orders]
    return Edit(draft.scenario.replace(orders=orders), draft.sequences, f"Changed {order.label}.")


def resequence(draft: Draft, vehicle: str) -> Edit:
    best, is_proved = sequencing.resequenced(draft, vehicle)
    name = vehicle_name(draft.scenario, vehicle)
    optimal = f"optimal for {OBJECTIVE_LABELS[draft.scenario.objective].lower()}"
    if best.sequences == draft.sequences:
        found = optimal if is_proved else "the best that was found"
        return _edit(draft, (), f"The sequence of {name} is already {found}.")
    return _edit(best, (), f"Re-sequenced {name}{f', proved {optimal}' * is_proved}.")


def reverse(draft: Draft, vehicle: str) -> Edit:
    turned = sequencing.reversed_route(draft, vehicle)
    name = vehicle_name(draft.scenario, vehicle)
    return _edit(turned, _orders_on_changed_routes(turned), f"Reversed the route of {name}.")


def swap(draft: Draft, one: str, other: str) -> Edit:
    swapped = sequencing.swapped(draft, one, other)
    names = " and ".join(vehicle_name(draft.scenario, vehicle) for vehicle in (one, other))
    return _edit(swapped, _orders_on_changed_routes(swapped), f"Swapped the routes of {names}.")


def lock_route(draft: Draft, vehicle: str, first: int | None = None) -> Edit:
    """Locks the whole route, or only its `first` stops."""
    scenario = edits.freeze(draft.scenario, draft.routes_of(vehicle)[0], first)
    what = "the route" if first is None else f"the first {counted(first, 'stop')}"
    return Edit(scenario, draft.sequences, f"Locked {what} of {vehicle_name(scenario, vehicle)}.")


def unlock_route(draft: Draft, vehicle: str) -> Edit:
    """Orders that are individually locked to the vehicle stay locked."""
    held = [order for order, holder in draft.problem.holders.items() if holder == vehicle]
    scenario = edits.hold(edits.release(draft.scenario, vehicle), vehicle, held)
    name = vehicle_name(scenario, vehicle)
    return Edit(scenario, draft.sequences, f"Unlocked the route of {name}.")


def lock_orders(draft: Draft, stops: Sequence[SelectedStop]) -> Edit:
    """Locks the orders to their current drivers."""
    scenario, orders = draft.scenario, set(_orders(stops))
    seen: set[str] = set()
    for route in draft.sequences:
        own = [order for order in dict.fromkeys(v.order for v in route.visits) if order in orders]
        if shared := sorted(seen.intersection(own)):
            raise InputError(f"Several drivers serve {listing(shared)}. Lock their routes instead.")
        scenario = edits.hold(scenario, route.vehicle, own) if own else scenario
        seen.update(own)
    return Edit(scenario, draft.sequences, f"Locked {_label_of(draft, stops)} to the driver.")


def release_orders(draft: Draft, stops: Sequence[SelectedStop]) -> Edit:
    """Removes the orders' locks, and forgets that they were placed or left out by hand."""
    orders = _orders(stops)
    locks = (k.replace(held=[o for o in k.held if o not in orders]) for k in draft.scenario.locks)
    kept = [lock for lock in locks if lock.held or lock.frozen or lock.closed]
    scenario = edits.forget_hand_edits(draft.scenario.replace(locks=kept), orders)
    return Edit(scenario, draft.sequences, f"Solve may now move {_label_of(draft, stops)}.")


def release_all(draft: Draft) -> Edit:
    """Removes all locks and hand edits. Unavailable vehicles stay unavailable."""
    off = draft.scenario.unavailable
    locks = [lock for lock in draft.scenario.locks if lock.vehicle in off]
    scenario = draft.scenario.replace(locks=locks, hand_edits=HandEdits())
    return Edit(scenario, draft.sequences, "Released all locks and hand edits.")


def _edit(draft: Draft, placed: Iterable[str], summary: str) -> Edit:
    if draft.refusal:
        raise InputError(draft.refusal)
    scenario = edits.placed_by_hand(draft.scenario, list(dict.fromkeys(placed)), is_served=True)
    return Edit(scenario, draft.sequences, summary)


def _orders(stops: Sequence[SelectedStop]) -> list[str]:
    return list(dict.fromkeys(stop.visit.order for stop in stops))


def _orders_on_changed_routes(draft: Draft) -> Iterable[str]:
    routes = filter(None, draft.changed.values())
    return (visit.order for planned in routes for visit in planned.route.visits)


def _label_of(draft: Draft, stops: Sequence[SelectedStop]) -> str:
    first, *others = _orders(stops)
    return counted(1 + len(others), "order") if others else draft.problem.orders[first].label
