"""The data of the planning board, with every figure already formatted as text."""

import json
from collections.abc import Collection
from dataclasses import replace
from itertools import pairwise
from typing import Any

from ..dispatch.editing.descriptions import price, rule_names, steps
from ..dispatch.editing.draft import Draft, idle_drivers
from ..files.exports.calls import Call, name_and_id, vehicle_name
from ..files.exports.rows import Rows
from ..model import Order, Place, Plan, RoutePlan, Unserved
from ..model.units import Units, counted
from ..travel.roads import Shapes
from ..travel.roads.source import Point
from .maps import plan_map, plane_plot
from .maps.layers import describe_stop, route_layers, unserved_layers
from .maps.plane import positions
from .style import RouteStyle
from .timeline import timeline

Data = dict[str, Any]
# The size of one page of the timeline.
_MAX_ROWS, _MAX_STOPS = 8, 400


def empty_map(plan: Plan, *, dark: bool) -> str:
    """The plan's Folium map, to which the board adds the layers of its routes."""
    return plan_map(replace(plan, routes=(), unserved=()), dark=dark).get_root().render()


def plane(plan: Plan) -> Data:
    return dict(json.loads(plane_plot(plan.scenario, plan).to_json()))


class BoardView:
    def __init__(self, plan: Plan) -> None:
        self.plan, self.scenario, self.table = plan, plan.scenario, Rows(plan)
        self.units, self.on_globe = self.table.units, plan.scenario.on_globe
        self.laid_out = {} if self.on_globe else positions(plan.scenario)
        self.locks = {lock.vehicle: lock for lock in plan.scenario.locks}
        self.held = {order for lock in plan.scenario.locks for order in lock.held}
        self.by_hand = {order for _, ids in plan.scenario.hand_edits for order in ids}

    def overview(self) -> Data:
        """Everything that the board shows except the routes."""
        plan, scenario = self.plan, self.scenario
        missed = sorted(plan.missed, key=lambda order: not order.could_fit)
        off = scenario.unavailable
        return {
            "vehicles": [route.vehicle for route in plan.routes],
            "idle": [{"vehicle": v, "name": vehicle_name(scenario, v)} for v in idle_drivers(plan)],
            "unserved": list(map(self._unserved, (*missed, *plan.skipped))),
            "skippedFor": self.units.money(plan.cost.skipped),
            "layers": unserved_layers(self.table) if self.on_globe else [],
            "broken": [
                {
                    "vehicle": each.vehicle,
                    "who": vehicle_name(scenario, each.vehicle) if each.vehicle else "",
                    "text": f"{each.sentence} {each.remedy}",
                }
                for each in plan.violations
            ],
            "territories": [
                {
                    "vehicle": scenario.vehicle_named(area.vehicle) or area.vehicle,
                    "name": area.vehicle,
                    "outline": area.outline,
                }
                for area in (scenario.settings.territories if self.on_globe else ())
            ],
            "hasDecisions": bool(self.by_hand or set(self.locks) - set(off)),
            "hasClock": not scenario.unitless,
            "isLaidOut": not (self.on_globe or scenario.on_plane),
        }

    def route(self, route: RoutePlan, style: RouteStyle, shapes: Shapes) -> Data:
        units, calls, lock = self.units, self.table.calls(route), self.locks.get(route.vehicle)
        places = [call for call in calls if call.place]
        hours = units.period(route.stops[0].departure, route.stops[-1].departure)
        figures = [counted(route.totals.stops, "stop"), hours]
        figures.append(units.distance(route.totals.distance))
        figures += [f"{max(route.fullness):.0%} full"] if route.fullness else []
        return {
            "vehicle": route.vehicle,
            "name": self.table.names[route.vehicle],
            "look": {"colour": style.colour, "ink": style.ink, "shape": style.shape},
            "figures": " · ".join(figures),
            "cost": units.money(route.cost.total, 0) if route.cost.total else "",
            "rules": rule_names(route.violations),
            "isLocked": bool(lock and (lock.closed or lock.frozen)),
            "stops": [self._stop(route, call) for call in calls if call.task],
            "drives": [(a.stop.departure, b.stop.arrival) for a, b in pairwise(places)],
            **self._lines(route, style, shapes, places),
        }

    def inputs_of(self, route: RoutePlan) -> object:
        """The other inputs of `route`. If they are unchanged, the route need not be sent again."""
        ids = [visit.order for visit in route.route.visits]
        decided = [(name in self.held, name in self.by_hand) for name in ids]
        orders = [self.table.orders[name] for name in ids]
        state = self.scenario.progress, self.locks.get(route.vehicle)
        words = self.table.names[route.vehicle], self.scenario.settings.currency
        return route, orders, decided, state, words, self.scenario.dimensions

    def _point(self, place: Place) -> Point:
        return self.table.point(place) if self.on_globe else self.laid_out.get(place.id, (0, 0))

    def _lines(
        self, route: RoutePlan, style: RouteStyle, shapes: Shapes, places: list[Call]
    ) -> Data:
        """The lines of a route. On a map, its first layer holds the legs."""
        if self.on_globe:
            return {"layers": route_layers(self.table, route, style, shapes)}
        points = [self._point(call.place) for call in places if call.place]
        return {"legs": list(pairwise(points))}

    def _stop(self, route: RoutePlan, call: Call) -> Data:
        assert call.task and call.place and call.number
        stop, order, visit = call.stop, call.task.order, call.task.visit
        past = self.scenario.progress and self.scenario.progress.of(route.vehicle)
        lock = self.locks.get(route.vehicle)
        part = [route.vehicle, stop.trip] if visit.is_part else []
        _, *lines = describe_stop(self.table, "", call)
        return {
            **self._order(order, lines),
            "key": json.dumps([order.id, visit.kind, visit.window, *part]),
            "title": call.subject_with_id,
            "point": self._point(call.place),
            "trip": stop.trip,
            "start": stop.start,
            "end": stop.departure,
            "clock": self.units.clock(stop.start),
            "window": stop.window,
            "outcome": self.table.outcome(call),
            "isMade": bool(past and call.number <= len(past.visits)),
            "isFrozen": bool(lock and call.number <= sum(map(len, lock.frozen))),
            "broken": [each.sentence for each in route.violations if each.order == order.id],
        }

    def _unserved(self, unserved: Unserved) -> Data:
        order = self.table.orders[unserved.id]
        hours = "; ".join(map(self.units.window, self.scenario.windows_of(order))) or "any time"
        lines = [f"Window {hours}", *self.units.quantities(order)]
        return {
            **self._order(order, [*lines, order.address, order.phone, order.notes]),
            "key": json.dumps([order.id, "order", None]),
            "title": name_and_id(order),
            "point": self._point(order),
            "window": next(iter(self.scenario.windows_of(order)), None),
            "why": unserved.detail or "Finding the reason…",
            "remedy": unserved.remedy,
            "isOptional": unserved.is_optional,
            "broken": [],
        }

    def _order(self, order: Order, lines: list[str]) -> Data:
        origin = order.origin
        columns = {
            "Origin": origin and " ".join(filter(None, (origin.name, origin.address))),
            "Region": order.region,
            "Skills": ", ".join(order.skills),
            "Preferred vehicle": order.preferred_vehicle,
            "Allowed vehicles": ", ".join(order.allowed_vehicles),
            "Priority": order.priority,
        }
        more = [
            f"{name}: {text}" for name, text in (*columns.items(), *order.extra.items()) if text
        ]
        return {
            "order": order.id,
            "lines": list(filter(None, lines)),
            "columns": more,
            "isHeld": order.id in self.held,
            "isByHand": order.id in self.by_hand,
        }


def timeline_page(
    plan: Plan, around: str | None, hidden: Collection[str]
) -> tuple[list[RoutePlan], Data]:
    """The routes on the timeline page that shows the vehicle `around`, and the paging data."""
    routes = [route for route in plan.routes if route.vehicle not in hidden]
    rows = max(1, min(_MAX_ROWS, _MAX_STOPS * len(plan.routes) // max(plan.totals.stops, 1)))
    first = next((at for at, r in enumerate(routes) if r.vehicle == around), 0) // rows * rows
    page = routes[first : first + rows]
    return page, {
        "label": f"{first + 1}–{first + len(page)} of {len(routes):,}",
        "previous": routes[first - rows].vehicle if first else None,
        "next": routes[first + rows].vehicle if first + rows < len(routes) else None,
    }


def timeline_data(plan: Plan, routes: list[RoutePlan], *, by_stop: bool) -> Data:
    """The timeline and its rows. A row is a vehicle and, with `by_stop`, the index of a visit."""
    rows: list[tuple[str, int | None]] = [(route.vehicle, None) for route in routes]
    if by_stop:
        calls = Rows(plan).calls(routes[0])[1:]
        rows = [(routes[0].vehicle, call.number and call.number - 1) for call in calls]
    chart = timeline(plan, routes, by_stop=by_stop, is_compact=True)
    return {"figure": json.loads(chart.to_json()), "rows": rows, "byStop": by_stop}


def offer(draft: Draft, vehicle: str, orders: Collection[str] = ()) -> Data:
    """What a change would cost, or why it is refused. A single order also gets its new time."""
    effect, planned, when = draft.effect, draft.planned(vehicle), ""
    stops = [stop for stop in (planned.stops if planned else ()) if stop.is_task]
    own = [at for at, stop in enumerate(stops) if stop.id in orders and stop.kind == "order"]
    if len(own) == 1:
        when = f"stop {own[0] + 1} at {Units(draft.scenario).clock(stops[own[0]].start)}"
    return {
        "vehicle": vehicle,
        "price": price(draft.scenario, effect),
        "when": when,
        "rules": rule_names(effect.violations),
        "detail": draft.refusal or " ".join(each.sentence for each in effect.violations[:2]),
        "isRefused": bool(draft.refusal),
        "changesNothing": all(
            new and new.route in draft.plan.sequences for new in draft.changed.values()
        ),
    }


def way_to_serve(draft: Draft) -> Data:
    return {"steps": steps(draft), "price": price(draft.scenario, draft.effect)}
