"""What planning with the time of day is worth."""

import streamlit as st

from vrptw_core import Plan
from vrptw_core.files.exports.calls import name_and_id, vehicle_name
from vrptw_core.files.exports.rows import Row
from vrptw_core.model.units import Units, counted, number
from vrptw_core.studies import answers, tables, what_if
from vrptw_core.studies.experiment import Day

from .. import maps, studying, widgets
from ..plan import notices
from ..session_state import Workspace


def show(space: Workspace) -> None:
    scenario = space.scenario
    if scenario.travel.traffic is None:
        st.info(
            "Choose a model under Traffic first. This then compares timed "
            "travel with constant worst-case times."
        )
        return
    if not studying.can_study(space):
        return
    with widgets.row():
        limit, day = studying.seconds("traffic"), Day(scenario, space.current_plan)
        if studying.run_button(space, "traffic", "Run the study"):
            studying.start(space, "traffic", limit, lambda terms: what_if.traffic_study(day, terms))
    hint = (
        "This plans with constant worst-case times and with timed travel, for the first 2, "
        "4, … orders, and replays a plan made without traffic."
    )
    study = studying.latest(space, "traffic", hint)
    plans = (
        {
            case.parameter: plan
            for case, plan in study.planned
            if case.factor == study.results[0].case.factor
        }
        if study
        else {}
    )
    if not study or "worst" not in plans:
        return
    worst, timed = plans["worst"], plans["timed"]
    studying.answer(answers.headline(study), *filter(None, [answers.about_the_baseline(study)]))
    with widgets.row():
        for label, field, unit in (
            ("Driving", "driving_min", " min"),
            ("Distance", "distance", " km"),
            ("Routes", "trips", ""),
        ):
            before, after = getattr(worst.totals, field), getattr(timed.totals, field)
            st.metric(
                f"{label}, timed",
                number(after, 1) + unit,
                round(after - before, 1),
                delta_color="inverse",
                delta_description=f"from {number(before, 1)}{unit}",
                border=True,
            )
    maps.side_by_side([("Worst-case times", worst), ("Timed travel", timed)], "traffic")
    widgets.table(tables.traffic_rows(study), most=17)
    if "replay" in plans:
        _replay(plans["replay"])


def _replay(plan: Plan) -> None:
    st.subheader("A plan made without traffic, driven in it", anchor=False)
    units = Units(plan.scenario)
    names = {order.id: name_and_id(order) for order in plan.scenario.orders}
    late: list[Row] = [
        {
            "Order": f"{'Collect for ' * (stop.kind == 'collect')}{names[stop.id]}",
            "Vehicle": vehicle_name(plan.scenario, route.vehicle),
            "Window": units.window(stop.window),
            "Service starts": units.clock(stop.start),
            "Late (min)": round(stop.late_min, 1),
        }
        for route in plan.routes
        for stop in route.stops
        if stop.late_min
    ]
    others = notices.broken_rules(plan, other_than="window")
    st.write(
        f"{counted(len(late), 'stop')} would be served late, even with "
        "each vehicle leaving at its best time."
    )
    if late:
        widgets.table(late)
    if others:
        st.warning(widgets.listed(others), title="It would also break these rules")
