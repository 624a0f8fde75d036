"""The form on which a what-if question is put."""

from collections.abc import Callable, Iterator
from functools import partial

import streamlit as st

from vrptw_core import InputError, Scenario, build_problem
from vrptw_core.files import overrides
from vrptw_core.model.traffic import TRAFFIC_PRESETS
from vrptw_core.studies import variations, what_if
from vrptw_core.studies.runner import Terms
from vrptw_core.studies.study import Study

from .. import maps, studying, widgets
from ..workspace import Workspace

_SAME = "No change"
_FACTORS = ("demand", "capacity", "window_width", "service_time", "cost_per_km", "cost_per_trip")
_MOST_TYPES = 8
_TRAFFIC_LABELS = {
    "none": "No traffic",
    "tenerife": "Tenerife delays",
    "tenerife-worst": "Tenerife delays, worst case",
    "rush-hour": "Rush hours",
    "rush-hour-worst": "Rush hours, worst case",
}

Changes = Iterator[tuple[str, Callable[[Scenario], Scenario]]]
"""What the user has changed: a label for each, and how to make it."""


def ask(space: Workspace) -> None:
    scenario = space.scenario
    # Not by the scenario's id, or copying an example would clear the form.
    key = f"change-{hash((scenario.vehicle_types, scenario.depots))}"
    with widgets.row():
        changes = dict(_factors(scenario, key))
    with widgets.row():
        changes |= _fleet(scenario, key)
    with widgets.row():
        changes |= _depots(scenario, key)
        base, limit = studying.base_case(space, "compare"), studying.seconds("compare")
        if not studying.run_button(space, "compare", "Compare"):
            return
    if not changes:
        raise InputError(
            "Nothing is changed yet. Change a number or a depot above, then press Compare."
        )
    changed = base.scenario
    for change in changes.values():
        changed = change(changed)
    start, roads = studying.current_routes(space), space.roads(changed)

    def run(terms: Terms) -> Study:
        if roads:
            build_problem(changed, roads=roads)  # fetches what a moved depot needs
        return what_if.compare(base, changed, ", ".join(changes), terms, start)

    studying.start(space, "compare", limit, run)


def _factors(scenario: Scenario, key: str) -> Changes:
    offered = variations.applicable(scenario)
    for name in (name for name in _FACTORS if name in offered):
        variable = variations.VARIABLES[name]
        factor = st.number_input(
            f"{variable.label} ×", 0.05, 100.0, 1.0, 0.1, "%g", key=f"{key}-{name}"
        )
        if abs(factor - 1) > 1e-9:
            yield f"{variable.label} ×{factor:g}", partial(_scaled, variable, factor)


def _scaled(variable: variations.Variable, factor: float, scenario: Scenario) -> Scenario:
    return variable.scaled(scenario, factor)


def _fleet(scenario: Scenario, key: str) -> Changes:
    for kind in scenario.vehicle_types[:_MOST_TYPES]:
        name = kind.names[0] if kind.count == 1 and kind.names else kind.id
        count = st.number_input(
            f"Vehicles: {widgets.text(name)}",
            0,
            10**9,
            kind.count,
            placeholder="unlimited",
            key=f"{key}-count-{kind.id}",
        )
        if count != kind.count:
            label = f"{'Unlimited' if count is None else count} × {name}"
            yield label, partial(variations.with_counts, counts={kind.id: count})
    name = st.selectbox(
        "Traffic",
        [_SAME, *TRAFFIC_PRESETS],
        format_func=lambda name: _TRAFFIC_LABELS.get(name, name),
        key=f"{key}-traffic",
    )
    if name != _SAME:
        travel = scenario.travel.replace(traffic=TRAFFIC_PRESETS[name])
        yield _TRAFFIC_LABELS[name], lambda case: case.replace(travel=travel)


def _depots(scenario: Scenario, key: str) -> Changes:
    depots = {
        depot.label if depot.label == depot.id else f"{depot.label} ({depot.id})": depot
        for depot in scenario.depots
    }
    options = [_SAME, *depots]
    closed = moved = None
    if len(depots) > 1:
        closed = depots.get(st.selectbox("Close a depot", options, key=f"{key}-close"))
    if not scenario.travel.matrix:  # which knows no other place
        moved = depots.get(st.selectbox("Move a depot", options, key=f"{key}-move"))
    if moved:
        hint = "latitude, longitude" if maps.is_geographic(scenario) else "x, y"
        point = st.text_input("To", placeholder=hint, key=f"{key}-to")

        def move(case: Scenario) -> Scenario:
            return variations.with_depot_moved(case, moved.id, overrides.parse_depot(point, case))

        yield f"{moved.label} moved", move
    if closed:
        yield f"{closed.label} closed", partial(variations.with_depot_closed, depot=closed.id)
