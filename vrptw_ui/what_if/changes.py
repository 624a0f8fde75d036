"""The form for the changes to compare with the baseline."""

from collections.abc import Iterator
from functools import partial

import streamlit as st

from vrptw_core import InputError, Scenario
from vrptw_core.files.overrides import parse_site
from vrptw_core.model.traffic import TRAFFIC_PRESETS
from vrptw_core.studies import questions, variations, what_if
from vrptw_core.studies.experiment import Change

from .. import maps, study_controls, widgets
from . import customer_changes
from .study_inputs import StudyInputs

_SAME = "No change"
_ADVANCED = ("capacity", "window_width", "service_time", "cost_per_km", "cost_per_trip")
_TRAFFIC_LABELS = {
    "none": "No traffic",
    "tenerife": "Tenerife delays",
    "tenerife-worst": "Tenerife delays, worst case",
    "rush-hour": "Rush hours",
    "rush-hour-worst": "Rush hours, worst case",
}


def ask(inputs: StudyInputs) -> None:
    scenario = inputs.scenario
    # Not by the scenario's id, or copying an example would clear the form.
    key = f"change-{hash((tuple(kind.id for kind in scenario.vehicle_types), scenario.depots))}"
    with widgets.row():
        changes = [
            *_scaled(scenario, ("demand",), key),
            *_fleet(inputs, key),
            *_closed(scenario, key),
        ]
        is_pressed = study_controls.run_button(inputs.workspace, "compare", "Compare")
    customers = st.expander("Add or remove customers")
    with st.expander("More changes"), widgets.row():
        changes += [*_scaled(scenario, _ADVANCED, key), *_traffic(key), *_moved(scenario, key)]
    with customers:  # last, since invalid input there raises an error
        changes += customer_changes.ask(inputs, key)
    if is_pressed and not changes:
        raise InputError(
            "There is nothing to compare yet. Make a change above, then press Compare."
        )
    if is_pressed:
        inputs.start("compare", partial(what_if.compare, changes=changes))


def _scaled(scenario: Scenario, names: tuple[str, ...], key: str) -> Iterator[Change]:
    offered = variations.applicable(scenario)
    for name in (name for name in names if name in offered):
        label = f"{variations.VARIABLES[name].label} (± %)"
        if percent := st.number_input(label, -99, 9900, 0, 10, key=f"{key}-{name}", width=160):
            yield what_if.scale_variable(name, (100 + percent) / 100)


def _fleet(inputs: StudyInputs, key: str) -> Iterator[Change]:
    kinds = {
        kind.drivers[0] if kind.count == 1 and kind.drivers else kind.id: kind
        for kind in inputs.scenario.vehicle_types
    }
    more = st.number_input("Vehicles (± number)", -999, 999, 0, key=f"{key}-vehicles", width=160)
    name = next(iter(kinds))
    if len(kinds) > 1:
        name = st.selectbox("Vehicle type", kinds, key=f"{key}-type", width=180)
    if more:
        yield questions.more_vehicles(kinds[name], more)


def _closed(scenario: Scenario, key: str) -> Iterator[Change]:
    if len(depots := widgets.by_label(scenario.depots)) > 1:
        chosen = st.selectbox("Close a depot", [_SAME, *depots], key=f"{key}-close", width=240)
        if chosen in depots:
            yield questions.close_depot(depots[chosen])


def _traffic(key: str) -> Iterator[Change]:
    name = st.selectbox(
        "Traffic",
        [_SAME, *TRAFFIC_PRESETS],
        format_func=lambda name: _TRAFFIC_LABELS.get(name, name),
        key=f"{key}-traffic",
        width=240,
    )

    def with_traffic(scenario: Scenario) -> Scenario:
        return scenario.replace(travel=scenario.travel.replace(traffic=TRAFFIC_PRESETS[name]))

    if name != _SAME:
        yield what_if.make_change(_TRAFFIC_LABELS[name], with_traffic)


def _moved(scenario: Scenario, key: str) -> Iterator[Change]:
    if scenario.travel.matrix:  # a matrix has no distances for a new place
        return
    depots = widgets.by_label(scenario.depots)
    chosen = st.selectbox("Move a depot", [_SAME, *depots], key=f"{key}-move", width=240)
    if depot := depots.get(chosen):
        hint = maps.coordinate_names(scenario)
        point = st.text_input("New position", placeholder=hint, key=f"{key}-to", width=200)

        def move(case: Scenario) -> Scenario:
            return variations.with_depot_at(case, depot.id, parse_site(point, case))

        yield what_if.make_change(f"{depot.label} moved", move)
