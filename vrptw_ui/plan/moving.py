"""Moving one stop by hand, with a preview of what it would do."""

from collections.abc import Mapping
from itertools import takewhile

import streamlit as st

from vrptw_core import Order, Plan, Route, Scenario, Visit, evaluate
from vrptw_core.dispatch import edits
from vrptw_core.dispatch.clock import WorkingPlan
from vrptw_core.files.exports.calls import name_and_id, vehicle_name, visit_label
from vrptw_core.files.exports.rows import Rows
from vrptw_core.model.fleet import free_vehicles
from vrptw_core.studies.findings import verdict

from .. import plans, widgets
from ..day import time_now
from ..workspace import Workspace
from . import editing, history, notices

_NOBODY = "Leave it unserved"


def show(space: Workspace) -> None:
    if (plan := editing.editable(space)) is None:
        return
    now = time_now.assumed(space)
    if now is not None:
        so_far = WorkingPlan(plans.problem_of(space.scenario), plan.sequences)
        so_far.advance(now)
        plan = so_far.plan
    scenario = plan.scenario
    orders = {order.id: order for order in scenario.orders}
    stops = _stops(plan, orders)
    targets = _targets(plan)
    version = space.plan_id
    with widgets.row():
        chosen = st.selectbox(
            "Stop",
            stops,
            None,
            key=space.key(f"stop{version}"),
            placeholder="Choose a stop to move",
        )
        to = targets.get(
            st.selectbox(
                "To vehicle", [*targets, _NOBODY], key=space.key(f"to{version}"), width=240
            )
        )
        visit, source = stops.get(chosen or "", (None, None))
        others = [
            other
            for index, other in enumerate(to.visits if to else ())
            if not to or (to.vehicle, index) != source
        ]
        labels = (_label(orders, other) for other in others)
        places = ["First", *(f"After {at}. {label}" for at, label in enumerate(labels, start=1))]
        made = _stops_made(scenario, to.vehicle) if to else 0
        position = places.index(st.selectbox("Position", places[made:], disabled=to is None))
        kind = to and scenario.type_of(to.vehicle)
        may_reload = kind and (
            kind.max_trips != 1 or (made and scenario.settings.reload_for_late_orders)
        )
        own_trip = bool(kind and may_reload and st.checkbox("As a trip of its own"))
        buttons = st.container(horizontal=True, width="content")
    moved = None
    if visit:
        routes = edits.move_stop(
            plan.sequences,
            visit,
            to=to,
            position=position,
            own_trip=own_trip,
            source=source,
            order=orders[visit.order],
        )
        routes.sort(key=lambda route: scenario.fleet_order(route.vehicle))
        moved = evaluate(plans.problem_of(scenario), routes)
        if hint := _what_comes_along(orders[visit.order], visit, is_left_out=to is None):
            st.caption(hint)
        _preview(plan, moved, to)
    is_magic = bool(moved and any(violation.rule == "goods" for violation in moved.violations))
    with buttons:
        if (
            st.button("Move", type="primary", disabled=moved is None or is_magic)
            and moved
            and visit
        ):
            with space.changing("hand") as work:
                work.advance(now)
                edited = edits.placed_by_hand(work.scenario, visit.order, is_served=to is not None)
                work.take(edited, moved.sequences)
            widgets.tell("The stop was moved.")
            st.rerun()
        history.buttons(space, "move")


def _stops_made(scenario: Scenario, vehicle: str) -> int:
    state = scenario.progress and scenario.progress.of(vehicle)
    return len(state.visits) if state else 0


def _label(orders: Mapping[str, Order], visit: Visit) -> str:
    return visit_label(name_and_id(orders[visit.order]), visit)


def _stops(
    plan: Plan, orders: Mapping[str, Order]
) -> dict[str, tuple[Visit, tuple[str, int] | None]]:
    """By label: each visit, with its vehicle and its index there unless it is unserved."""
    stops: dict[str, tuple[Visit, tuple[str, int] | None]] = {}
    for route in plan.sequences:
        name = vehicle_name(plan.scenario, route.vehicle)
        for at, visit in list(enumerate(route.visits))[_stops_made(plan.scenario, route.vehicle) :]:
            stops[f"{name}, stop {at + 1}: {_label(orders, visit)}"] = visit, (route.vehicle, at)
    for visit in edits.missing_visits(plan):
        state = "Unserved" if orders[visit.order].skip_cost is None else "Skipped"
        stops[f"{state}: {_label(orders, visit)}, visit {visit.window or 1}"] = visit, None
    return stops


def _targets(plan: Plan) -> dict[str, Route]:
    """The routes in use, every idle vehicle with a name, and one more of each type."""
    scenario, busy = plan.scenario, {route.vehicle for route in plan.routes}
    targets = {vehicle_name(scenario, route.vehicle): route for route in plan.sequences}
    for kind in scenario.vehicle_types:
        for idle in takewhile(scenario.has_vehicle, free_vehicles(kind, busy)):
            for home in scenario.homes_of(kind):
                is_plain = (kind.start or kind.drivers) and len(scenario.homes_of(kind)) == 1
                where = "" if is_plain else f" at {home.label}"
                label = f"{vehicle_name(scenario, idle)} (idle{where})"
                targets[label] = Route(vehicle=idle, depot=home.id, trips=())
            if int(idle.rpartition("-")[2]) > len(kind.drivers):
                break
    return {label: to for label, to in targets.items() if to.vehicle not in scenario.unavailable}


def _what_comes_along(order: Order, visit: Visit, *, is_left_out: bool) -> str:
    if visit.is_part and is_left_out:
        return "An order is served whole or not at all, so all its parts are left out."
    if order.origin:
        return "The collection and the delivery stay on one trip, with the collection first."
    return "Two parts that meet on one trip become one stop." if visit.is_part else ""


def _preview(plan: Plan, moved: Plan, to: Route | None) -> None:
    if moved.violations:
        st.error(
            widgets.listed(notices.broken_rules(moved), 5),
            title="This move would break a rule",
        )
    else:
        text, scenario = verdict(plan, moved), plan.scenario
        if scenario.has_cost_rates and scenario.objective != "cost":
            change = moved.cost.total - plan.cost.total
            text += f" Cost changes by {change:+,.2f} {scenario.settings.currency}."
        st.info(widgets.text(text))
    for route in moved.routes:
        if to and route.vehicle == to.vehicle:
            widgets.table(Rows(moved).stops(route), most=8)
