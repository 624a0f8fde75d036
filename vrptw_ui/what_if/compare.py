"""One set of changes against the scenario as it is, and the plan against today's routes."""

import streamlit as st

from vrptw_core import InputError, Plan, Scenario, build_problem, evaluate
from vrptw_core.files import overrides
from vrptw_core.model.traffic import TRAFFIC_PRESETS
from vrptw_core.studies import as_driven, findings, variations, what_if
from vrptw_core.studies.runner import Terms
from vrptw_core.studies.study import Study
from vrptw_core.views.study_charts import before_and_after

from .. import maps, plans, studying, widgets
from ..plan.details import show_changes
from ..workspace import Workspace

_SAME = "No change"


def show(space: Workspace) -> None:
    with widgets.problems():
        _ask(space)
    study = studying.latest(
        space,
        "compare",
        "Change one thing or several, and press Compare. The answer "
        "comes as a sentence, a chart and two maps.",
    )
    if study and len(study.planned) == 2:
        (first, base), (case, plan) = study.planned
        studying.answer(findings.headline(study))
        show_pair((first.label, base), (case.label, plan), "compare")
        studying.open_button(space, case, plan, "compare")
    if as_driven.current_columns(space.scenario):
        with widgets.problems():
            _against_today(space)


def show_pair(before: tuple[str, Plan], after: tuple[str, Plan], key: str) -> None:
    maps.side_by_side([before, after], key)
    left, right = st.columns(2, gap="medium")
    with left:
        widgets.chart(before_and_after(before[1], after[1], (before[0], after[0])), f"{key}-parts")
    with right:
        widgets.table(findings.difference_rows(before[1], after[1]), most=10)
    if after[1].unserved:
        st.warning(
            widgets.listed([f"{o.id}: {o.detail}" for o in after[1].unserved], 5),
            title="Not served",
        )
    with st.expander("Orders that changed vehicle"):
        show_changes(before[1], after[1], minutes=float("inf"))


def _ask(space: Workspace) -> None:
    # Not by the scenario's id, or copying an example would clear the form.
    scenario = space.scenario
    key = f"change-{hash((scenario.vehicle_types, scenario.depots))}"
    depots = {
        depot.label if depot.label == depot.id else f"{depot.label} ({depot.id})": depot
        for depot in scenario.depots
    }
    with widgets.row():
        factors = {
            name: st.number_input(
                f"{variations.VARIABLES[name].label} ×",
                0.05,
                100.0,
                1.0,
                0.1,
                "%g",
                key=f"{key}-{name}",
            )
            for name in (
                "demand",
                "capacity",
                "window_width",
                "service_time",
                *(("cost_per_km", "cost_per_trip") * scenario.has_cost_rates),
            )
        }
    with widgets.row():
        counts = {
            kind.id: st.number_input(
                f"Vehicles: {widgets.text(kind.id)}",
                0,
                10**9,
                kind.count,
                placeholder="unlimited",
                key=f"{key}-count-{kind.id}",
            )
            for kind in scenario.vehicle_types[:8]
        }
        traffic = st.selectbox("Traffic", [_SAME, *TRAFFIC_PRESETS], key=f"{key}-traffic")
    with widgets.row():
        closed = depots.get(
            st.selectbox(
                "Close a depot", [_SAME, *depots], disabled=len(depots) == 1, key=f"{key}-close"
            )
        )
        moved = depots.get(st.selectbox("Move a depot", [_SAME, *depots], key=f"{key}-move"))
        point = (
            st.text_input("To", placeholder="latitude, longitude", key=f"{key}-to") if moved else ""
        )
        base, limit = studying.base_case(space, "compare"), studying.seconds("compare")
        if not studying.run_button(space, "compare", "Compare"):
            return
    changed: Scenario = base.scenario
    labels = []
    for name, factor in factors.items():
        if abs(factor - 1) > 1e-9:
            changed = variations.VARIABLES[name].scaled(changed, factor)
            labels.append(f"{variations.VARIABLES[name].label} ×{factor:g}")
    changed = variations.with_counts(changed, counts)
    labels += [
        f"{'Unlimited' if counts[k.id] is None else counts[k.id]} × {k.id}"
        for k in scenario.vehicle_types[:8]
        if counts[k.id] != k.count
    ]
    if traffic != _SAME:
        changed = changed.replace(travel=changed.travel.replace(traffic=TRAFFIC_PRESETS[traffic]))
        labels.append(f"Traffic {traffic}")
    if moved:
        changed = variations.with_depot_moved(
            changed, moved.id, overrides.parse_depot(point, changed)
        )
        labels.append(f"{moved.label} moved")
    if closed:
        changed = variations.with_depot_closed(changed, closed.id)
        labels.append(f"{closed.label} closed")
    if not labels:
        raise InputError(
            "Nothing is changed yet. Change a number or a depot above, then press Compare."
        )
    start, roads = studying.current_routes(space), space.roads(changed)

    def run(terms: Terms) -> Study:
        if roads:
            build_problem(changed, roads=roads)  # fetches what a moved depot needs
        return what_if.compare(base, changed, ", ".join(labels), terms, start)

    studying.start(space, "compare", limit, run)


def _against_today(space: Workspace) -> None:
    st.divider()
    st.subheader("Against how it is driven today", anchor=False)
    if (plan := space.current_plan) is None:
        st.info(
            "The order file has today's vehicles and sequence. Solve "
            "on the Plan page to see the saving."
        )
        return
    problem = plans.problem_of(space.scenario)
    today = evaluate(problem, as_driven.routes_as_driven(problem))
    studying.answer(f"With the plan instead of today's routes: {findings.verdict(today, plan)}")
    if today.violations:
        st.warning(
            widgets.listed([f"{v.vehicle}: {v.detail}." for v in today.violations], 4),
            title="Today's routes break rules that the plan keeps",
        )
    show_pair(("Driven today", today), ("Planned", plan), "today")
