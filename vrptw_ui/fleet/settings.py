"""The objective, and the rules that hold for the whole scenario."""

from typing import Any

import streamlit as st

from vrptw_core.model.units import OBJECTIVE_LABELS

from .. import widgets
from ..workspace import Workspace

_OBJECTIVES = {"": "Cost if there are rates, else distance", **OBJECTIVE_LABELS}
_BALANCES = {"load": "Load", "working_time": "Working time"}


def edit(space: Workspace) -> None:
    scenario, settings = space.scenario, space.scenario.settings
    st.subheader("Objective and rules", anchor=False)

    def choice(label: str, options: dict[str, str], value: str) -> Any:
        return st.selectbox(
            label, options, list(options).index(value), format_func=options.__getitem__
        )

    def amount(label: str, value: float, explanation: str) -> float:
        return st.number_input(label, 0.0, 1e9, float(value), 1.0, "%g", help=explanation)

    with st.form(space.key("settings"), border=False), widgets.problems():
        changes: dict[str, Any] = {}
        with widgets.row():
            changes["objective"] = (
                choice(
                    "Serve as much as possible, then minimise",
                    _OBJECTIVES,
                    settings.objective or "",
                )
                or None
            )
            changes["currency"] = st.text_input("Currency", settings.currency, max_chars=8)
            units = st.text_input(
                "Units of load",
                "; ".join(scenario.dimensions),
                help="One for each dimension, such as: kg; m³",
            )
        with st.expander("Advanced: lateness and balance"):
            with widgets.row():
                changes["max_late_min"] = amount(
                    "Lateness allowed (min)",
                    settings.max_late_min,
                    "0 keeps every window strictly.",
                )
                changes["cost_per_late_min"] = amount(
                    "Cost a late minute", settings.cost_per_late_min, "Added to the objective."
                )
                changes["balance"] = choice("Balance", _BALANCES, settings.balance)
                changes["balance_weight"] = amount(
                    "Weight of balance",
                    settings.balance_weight,
                    "Charged for each unit between the busiest and the idlest vehicle.",
                )
            changes["finish_inside_window"] = st.checkbox(
                "Service must also finish inside the window", settings.finish_inside_window
            )
        if st.form_submit_button("Save settings", type="primary"):
            dimensions = [unit.strip() for unit in units.split(";") if unit.strip()]
            space.save(
                scenario.replace(settings=settings.replace(**changes), dimensions=dimensions)
            )
