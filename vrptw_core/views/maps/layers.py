"""What the Folium map shows, as data: a layer for each kind of marker in each colour."""

from itertools import groupby
from typing import Any

from ...files.exports.calls import Call, instructions, origin_label
from ...files.exports.rows import Rows
from ...model import Order, Place, RoutePlan, Scenario
from ...model.units import Units, counted
from ...travel.roads.network import Shapes
from ..style import ACCENT, ALERT, SKIPPED, Look

Layer = dict[str, Any]
Marker = list[object]


def marker(place: Place, text: str, title: str, *lines: str) -> Marker:
    return [place.lat, place.lon, text, title, *filter(None, lines)]


def _layer(kind: str, colour: str, stops: list[Marker], **more: object) -> Layer:
    """`kind` is a class in drawing.css."""
    plain = {"ink": "#fff", "legs": [], "faded": False}
    return {"kind": kind, "colour": colour, "stops": stops, **plain, **more}


def route_layers(
    table: Rows, route: RoutePlan, look: Look, shapes: Shapes, is_faded: bool
) -> list[Layer]:
    name, calls, units = table.names[route.vehicle], table.calls(route), table.units
    # Stops that follow each other at one place share a marker.
    alike = groupby(calls, key=lambda call: (call.stop.kind, call.place and call.place.spot))
    runs = [list(run) for _, run in alike]

    def tasks(kind: str) -> list[Marker]:
        return [_task_marker(units, name, run) for run in runs if run[0].stop.kind == kind]

    homes: dict[object, Marker] = {}
    for call in calls:
        if call.place and call.stop.kind in ("start", "end"):
            home = homes.setdefault(call.place.spot, marker(call.place, "", call.label))
            home.append(f"{name} {call.stop.kind}s here at {units.clock(call.stop.departure)}")
    line = {
        "name": name,
        "about": f"{counted(route.totals.stops, 'stop')}, {units.distance(route.totals.distance)}",
        "dash": look.dash_array,
        "legs": table.legs(route, shapes),
    }
    return [
        _layer("visit", look.colour, tasks("order"), ink=look.ink, faded=is_faded, **line),
        _layer("collection", look.colour, tasks("collect"), faded=is_faded),
        _layer("home", look.colour, list(homes.values()), faded=is_faded),
    ]


def _task_marker(units: Units, vehicle: str, run: list[Call]) -> Marker:
    first, last = run[0], run[-1]
    assert first.place
    text = str(first.number) if first is last else f"{first.number}–{last.number}"
    title = "; ".join(dict.fromkeys(call.label for call in run))
    return marker(first.place, text, title, *(t for c in run for t in _about(units, vehicle, c)))


def _about(units: Units, vehicle: str, call: Call) -> list[str]:
    assert call.task and call.place
    stop, order = call.stop, call.task.order
    verb = "Collected" if call.task.is_collection else "Served"
    late = f", {units.span(stop.late_min)} late" if stop.late_min else ""
    return [
        f"{vehicle}, stop {call.number}",
        f"{verb} {units.clock(stop.start)}–{units.clock(stop.departure)}{late}",
        f"Window {units.window(stop.window)}",
        *instructions(units, call.task),
        call.place.address,
        "" if call.task.is_collection else order.phone,
        order.notes,
    ]


def unserved_layers(table: Rows, *, is_faded: bool) -> list[Layer]:
    missed, skipped = [], []
    for unserved in table.plan.unserved:
        order = table.orders[unserved.id]
        why = (_source(order), unserved.detail, unserved.remedy)
        if unserved.is_optional:
            price = f"Optional, and skipped for {table.units.money(table.skip_cost(unserved))}"
            skipped.append(marker(order, "–", order.label, price, *why))
        else:
            missed.append(marker(order, "!", order.label, "Not served", *why))
    return [
        _layer("missed", ALERT, missed, faded=is_faded),
        _layer("skipped", SKIPPED, skipped, faded=is_faded),
    ]


def place_layers(scenario: Scenario) -> list[Layer]:
    """Orders, their origins, and where vehicles start and end, before there is a plan."""
    units = Units(scenario)
    orders, origins, links = [], [], []
    for order in scenario.orders:
        if order.lat is not None:
            hours = "; ".join(map(units.window, scenario.windows_of(order)))
            about = (*units.quantities(order), _source(order), order.address, order.notes)
            orders.append(marker(order, "", order.label, hours, *about))
        if (origin := order.origin) and origin.lat is not None:
            hours = "; ".join(map(units.window, origin.windows))
            about = (f"Collect for {order.label}", hours, origin.address)
            origins.append(marker(origin, "", origin_label(order), *about))
            if order.lat is not None:
                links.append([(origin.lat, origin.lon), (order.lat, order.lon)])
    homes = [
        marker(place, "", place.label, f"{', '.join(kind.names) or kind.id}: {role}")
        for kind in scenario.vehicle_types
        for role, place in (("start", kind.start_place), ("end", kind.end_place))
        if place and place.lat is not None
    ]
    return [
        _layer("visit", ACCENT, orders),
        _layer("collection", ACCENT, origins, links=links),
        _layer("home", ACCENT, homes),
    ]


def _source(order: Order) -> str:
    return f"from {origin_label(order)}" if order.origin else ""
