"""Fuel rates, and a warning if only some vehicles have costs, so that the others drive for free."""

import streamlit as st

from vrptw_core.dispatch.assumptions import with_rates_for_all
from vrptw_core.evaluation.plausibility import free_driving

from .. import widgets
from ..session_state import Workspace

FUEL_LABELS = {"fuel_l_per_100km": "Fuel (L per 100 km)", "co2_kg_per_l": "CO₂ (kg per L)"}


def edit_fuel(workspace: Workspace) -> None:
    """Edits the same fuel rates as the Fleet page does, on the page that shows fuel use."""
    scenario = workspace.scenario
    if scenario.unitless:
        return
    rows = [
        {"Vehicle type": kind.id}
        | {label: float(getattr(kind, name)) for name, label in FUEL_LABELS.items()}
        for kind in scenario.vehicle_types
    ]
    numbers = st.column_config.NumberColumn(min_value=0, required=True)
    edited = st.data_editor(
        rows,
        disabled=workspace.is_read_only or ["Vehicle type"],
        column_config=dict.fromkeys(FUEL_LABELS.values(), numbers),
        key=workspace.key("fuel-rates"),
        width=440,
    )
    if edited != rows:
        with widgets.problems():
            kinds = [
                kind.replace(**{name: row[label] for name, label in FUEL_LABELS.items()})
                for kind, row in zip(scenario.vehicle_types, edited, strict=True)
            ]
            workspace.save(scenario.replace(vehicle_types=kinds))


def warn(workspace: Workspace) -> None:
    if warning := free_driving(workspace.scenario):
        st.warning(widgets.text(warning), icon=":material/warning:")
        offer_for_all(workspace)


def offer_for_all(workspace: Workspace) -> None:
    is_offered = workspace.scenario.types_without_rates and not workspace.is_read_only
    if is_offered and st.button("Use the same rates for all"):
        workspace.save(with_rates_for_all(workspace.scenario), "Every vehicle now has rates.")
