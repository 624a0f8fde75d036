"""The handlers for the board's requests: questions, which change nothing, and edits."""

from collections.abc import Callable

from vrptw_core import InputError
from vrptw_core.dispatch.editing import commands, sequencing, territories
from vrptw_core.dispatch.editing.commands import Edit
from vrptw_core.dispatch.editing.draft import Draft, drivers
from vrptw_core.dispatch.editing.moving import Move
from vrptw_core.dispatch.editing.selection import SelectedStop, selected_stops
from vrptw_core.views.board import Data, offer

from . import order_form


def _stops(draft: Draft, request: Data) -> list[SelectedStop]:
    return selected_stops(draft, map(tuple, request["stops"]))


def _offers(draft: Draft, request: Data) -> list[Data]:
    stops = _stops(draft, request)
    orders = {stop.visit.order for stop in stops}
    return [offer(each, vehicle, orders) for vehicle, each in Move(draft, stops).offers().items()]


def _offer(draft: Draft, request: Data) -> Data:
    stops, vehicle, position = _stops(draft, request), request["vehicle"], request.get("position")
    moved = Move(draft, stops).at(vehicle, position)
    return offer(moved, vehicle, {stop.visit.order for stop in stops})


def _swaps(draft: Draft, request: Data) -> list[Data]:
    one, left = request["vehicle"], draft.problem.under_way
    others = [v for v in drivers(draft.plan) if v != one and (v not in left or one in left)]
    options = {other: sequencing.swapped(draft, one, other) for other in others}
    return [offer(options[v], v) for v in sorted(options, key=lambda v: options[v].rank)]


def _move(draft: Draft, request: Data) -> Edit:
    stops, vehicle = _stops(draft, request), request["vehicle"]
    edit = commands.move(draft, stops, vehicle, request.get("position"))
    if not request.get("asTerritory"):
        return edit
    if not draft.scenario.on_globe:
        raise InputError("A territory needs orders with a latitude and a longitude.")
    orders = [draft.problem.orders[stop.visit.order] for stop in stops]
    points = [(order.lat or 0, order.lon or 0) for order in orders]
    return territories.keep(
        draft, edit, vehicle, request.get("outline") or territories.around(points)
    )


def _change(draft: Draft, request: Data) -> Edit:
    order = draft.problem.orders[_stops(draft, request)[0].visit.order]
    return commands.change_order(draft, order_form.read(draft.scenario, order, request["values"]))


def _form(draft: Draft, request: Data) -> list[Data]:
    order = draft.problem.orders[_stops(draft, request)[0].visit.order]
    return order_form.fields(draft.scenario, order)


QUESTIONS: dict[str, Callable[[Draft, Data], object]] = {
    "offers": _offers,
    "offer": _offer,
    "swaps": _swaps,
    "form": _form,
}
EDITS: dict[str, Callable[[Draft, Data], Edit]] = {
    "move": _move,
    "change": _change,
    "leave out": lambda draft, request: commands.leave_out(draft, _stops(draft, request)),
    "cancel": lambda draft, request: commands.cancel(draft, _stops(draft, request)),
    "lock": lambda draft, request: commands.lock_orders(draft, _stops(draft, request)),
    "release": lambda draft, request: commands.release_orders(draft, _stops(draft, request)),
    "release all": lambda draft, _: commands.release_all(draft),
    "resequence": lambda draft, request: commands.resequence(draft, request["vehicle"]),
    "reverse": lambda draft, request: commands.reverse(draft, request["vehicle"]),
    "swap": lambda draft, request: commands.swap(draft, request["vehicle"], request["other"]),
    "lock route": lambda draft, r: commands.lock_route(draft, r["vehicle"], r.get("first")),
    "unlock route": lambda draft, request: commands.unlock_route(draft, request["vehicle"]),
    "forget territory": lambda draft, request: territories.forget(draft, request["vehicle"]),
}
