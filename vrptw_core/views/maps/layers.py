"""What the Folium map shows, as data: a layer for each kind of marker in each colour."""

from collections.abc import Sequence
from typing import Any

from ...files.exports.calls import Call, instructions, origin_label, stop_numbers
from ...files.exports.rows import Rows
from ...model import Order, Place, RoutePlan, Scenario
from ...model.units import Units, counted
from ...travel.roads import Shapes
from ..style import ACCENT, ALERT, SKIPPED, RouteStyle

Layer = dict[str, Any]
Marker = list[object]


def marker(place: Place, text: str, title: str, *lines: str) -> Marker:
    return [place.lat, place.lon, text, title, *filter(None, lines)]


def _layer(kind: str, colour: str, stops: list[Marker], **more: object) -> Layer:
    """`kind` is a class in drawing.css. Markers at one position are drawn as one.

    For each marker, `orders` has the ids of its orders, and on a route `indexes` has their
    places among its visits. `broken` lists the markers at which a rule is broken.
    """
    orders = [[f"{kind} {at}"] for at in range(len(stops))]
    plain = {"ink": "#fff", "legs": [], "broken": [], "orders": orders}
    return {"kind": kind, "colour": colour, "stops": stops, **plain, **more}


def route_layers(table: Rows, route: RoutePlan, style: RouteStyle, shapes: Shapes) -> list[Layer]:
    name, calls, units = table.names[route.vehicle], table.calls(route), table.units

    violating = {violation.order for violation in route.violations}

    def tasks(kind: str, drawn_as: str, **more: object) -> Layer:
        by_place: dict[object, list[Call]] = {}
        for call in calls:
            if call.place and call.stop.kind == kind:
                by_place.setdefault(call.place.spot, []).append(call)
        runs = list(by_place.values())
        return _layer(
            drawn_as,
            style.colour,
            [_task_marker(table, name, run) for run in runs],
            orders=[[call.stop.id for call in run] for run in runs],
            indexes=[[(call.number or 0) - 1 for call in run] for run in runs],
            broken=[at for at, run in enumerate(runs) if any(c.stop.id in violating for c in run)],
            vehicle=route.vehicle,
            **more,
        )

    homes: dict[object, Marker] = {}
    for call in calls:
        if call.place and call.stop.kind in ("start", "end"):
            home = homes.setdefault(call.place.spot, marker(call.place, "", call.label))
            home.append(f"{name} {call.stop.kind}s here at {units.clock(call.stop.departure)}")
    line = {
        "name": name,
        "about": f"{counted(route.totals.stops, 'stop')}, {units.distance(route.totals.distance)}",
        "dash": style.dash_array,
        "isBroken": bool(route.violations),
        "legs": table.legs(route, shapes),
    }
    return [
        tasks("order", "visit", ink=style.ink, shape=style.shape, **line),
        tasks("collect", "collection"),
        _layer("home", style.colour, list(homes.values())),
    ]


def _task_marker(table: Rows, vehicle: str, run: list[Call]) -> Marker:
    """One marker for all of a route's stops at the same place."""
    assert run[0].place
    outcomes = set(map(table.outcome, run))
    text = "✗" if "failed" in outcomes else "✓" if outcomes == {"done"} else stop_numbers(run)
    text = text if len(text) < 9 else f"{run[0].number}…"
    title = "; ".join(dict.fromkeys(call.label for call in run))
    return marker(
        run[0].place, text, title, *(t for c in run for t in describe_stop(table, vehicle, c))
    )


def describe_stop(table: Rows, vehicle: str, call: Call) -> list[str]:
    assert call.task and call.place
    stop, order, units = call.stop, call.task.order, table.units
    verb = "Collected" if call.task.is_collection else "Served"
    verb = "Failed" if table.outcome(call) == "failed" else verb
    late = f", {units.duration(stop.late_min)} late" if stop.late_min else ""
    return [
        f"{vehicle}, stop {call.number}",
        f"{verb} {units.period(stop.start, stop.departure)}{late}",
        f"Time window {units.window(stop.window)}",
        *instructions(units, call.task),
        call.place.address,
        "" if call.task.is_collection else order.phone,
        order.notes,
    ]


def unserved_layers(table: Rows) -> list[Layer]:
    missed, skipped = [], []
    for unserved in table.plan.unserved:
        order = table.orders[unserved.id]
        why = (_source(order), unserved.detail, unserved.remedy)
        if unserved.is_optional:
            cost = table.units.money(table.skip_cost(unserved))
            price = f"Optional order, skipped at a cost of {cost}"
            skipped.append(marker(order, "–", order.label, price, *why))
        else:
            missed.append(marker(order, "!", order.label, "Not served", *why))
    return [
        _layer(kind, colour, markers, orders=[[order.id] for order in orders])
        for kind, colour, markers, orders in (
            ("missed", ALERT, missed, table.plan.missed),
            ("skipped", SKIPPED, skipped, table.plan.skipped),
        )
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


def dots(places: Sequence[Place]) -> list[Layer]:
    """Small grey markers, as a background for the map's main content."""
    markers = [marker(place, "", place.label) for place in places if place.lat is not None]
    return [_layer("visit", SKIPPED, markers, dotSize=4)]


def _source(order: Order) -> str:
    return f"from {origin_label(order)}" if order.origin else ""
