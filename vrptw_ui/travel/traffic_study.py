"""What planning with the time of day is worth."""

from functools import partial

import streamlit as st

from vrptw_core import Plan
from vrptw_core.files.exports.calls import name_and_id, vehicle_name
from vrptw_core.files.exports.rows import Row
from vrptw_core.model.units import Units, counted, number
from vrptw_core.studies import answers, tables, what_if
from vrptw_core.studies.experiment import Day

from .. import maps, study_controls, widgets
from ..plan import notices
from ..session_state import Workspace


def show(workspace: Workspace) -> None:
    scenario = workspace.scenario
    if scenario.travel.traffic is None:
        st.info(
            "Choose a model under Traffic first. This study then compares planning by time "
            "of day with planning for the worst traffic."
        )
        return
    if not study_controls.can_study(workspace):
        return
    with widgets.row():
        limit, day = study_controls.seconds("traffic"), Day(scenario, workspace.current_plan)
        if study_controls.run_button(workspace, "traffic", "Run the study"):
            study_controls.start(workspace, "traffic", limit, partial(what_if.traffic_study, day))
    hint = (
        "The study plans twice: for the worst traffic of the day, and by time of day. It does so "
        "for the first 2, 4, … orders. It also shows the result if traffic is ignored."
    )
    study = study_controls.latest(workspace, "traffic", hint)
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
    units = Units(scenario)
    study_controls.answer(
        answers.headline(study), *filter(None, [answers.about_the_baseline(study)])
    )
    with widgets.row():
        for label, field, written in (
            ("Driving time", "driving_min", units.duration),
            ("Distance", "distance", lambda km: f"{number(km, 1)} km"),
            ("Trips", "trips", number),
        ):
            before, after = getattr(worst.totals, field), getattr(timed.totals, field)
            st.metric(
                f"{label}, by time of day",
                written(after),
                f"{'-' if after < before else '+'}{written(abs(after - before))}"
                if after != before
                else 0,
                delta_color="inverse",
                delta_description=f"from {written(before)}",
                border=True,
            )
    maps.side_by_side(
        [("Planned for the worst traffic", worst), ("Planned by time of day", timed)], "traffic"
    )
    widgets.table(tables.traffic_rows(study), most=17)
    if "replay" in plans:
        _replay(plans["replay"])


def _replay(plan: Plan) -> None:
    st.subheader("Result if traffic is ignored", anchor=False)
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
