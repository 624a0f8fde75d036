"""The objective, and the rules that hold for the whole scenario."""

from typing import Any

import streamlit as st

from vrptw_core.files.preferences import with_preferences
from vrptw_core.model.units import OBJECTIVE_LABELS

from .. import widgets
from ..session_state import Workspace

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

    with widgets.problems():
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
                    "Cost per late minute", settings.cost_per_late_min, "Added to the objective."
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
        with st.expander("Advanced: default window, margin and drivers"):
            with widgets.row():
                window = st.text_input(
                    "Default window",
                    widgets.window_text(scenario, settings.default_window),
                    placeholder="any time",
                    help="For orders that have no window, such as 09:00-17:00.",
                )
                changes["window_margin_min"] = amount(
                    "Margin before a window closes (min)",
                    settings.window_margin_min,
                    "Service is planned to start this much earlier, where the orders allow it.",
                )
                changes["default_parking_min"] = amount(
                    "Default parking time (min)",
                    settings.default_parking_min,
                    "For orders that have none.",
                )
                changes["cost_per_reassignment"] = amount(
                    "Cost per reassignment",
                    settings.cost_per_reassignment,
                    "Added to the objective when an order is not served by its preferred vehicle.",
                )
            changes["reload_for_late_orders"] = st.checkbox(
                "Vehicles may come back to the depot for late orders",
                settings.reload_for_late_orders,
                help="Once the day is under way, whatever their maximum number of trips.",
            )
            changes["use_all_vehicles"] = st.checkbox(
                "Give every vehicle work",
                settings.use_all_vehicles,
                help="For vehicle types with a count, where the orders allow it.",
            )
        dimensions = scenario.dimensions
        if units != "; ".join(dimensions):  # just opening the page must change nothing
            dimensions = tuple(unit.strip() for unit in units.split(";") if unit.strip())
        if window != widgets.window_text(scenario, settings.default_window):
            changes["default_window"] = widgets.read_window(scenario, window, "The default window")
        if (
            changed := settings.replace(**changes)
        ) != settings or dimensions != scenario.dimensions:
            space.save(with_preferences(scenario, settings=changed, dimensions=dimensions))
