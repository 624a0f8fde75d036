"""The objective, and the rules that hold for the whole scenario."""

from functools import partial
from typing import Any

import streamlit as st

from vrptw_core.files.preferences import with_preferences
from vrptw_core.model.units import OBJECTIVE_LABELS

from .. import widgets
from ..session_state import Workspace

_OBJECTIVES = {"": "Cost (or distance, if there are no cost rates)", **OBJECTIVE_LABELS}
_BALANCES = {"load": "Load", "working_time": "Working time"}


def edit(workspace: Workspace) -> None:
    scenario, settings = workspace.scenario, workspace.scenario.settings
    disabled = workspace.is_read_only
    text_input = partial(st.text_input, disabled=disabled)
    checkbox = partial(st.checkbox, disabled=disabled)
    st.subheader("Objective and rules", anchor=False)

    def choice(label: str, options: dict[str, str], value: str) -> Any:
        return st.selectbox(
            label, options, list(options).index(value), options.__getitem__, disabled=disabled
        )

    def amount(label: str, value: float, explanation: str) -> float:
        return st.number_input(
            label, 0.0, 1e9, float(value), 1.0, "%g", help=explanation, disabled=disabled
        )

    with widgets.problems():
        changes: dict[str, Any] = {}
        with widgets.row():
            changes["objective"] = (
                choice(
                    "Serve as many orders as possible, then minimise",
                    _OBJECTIVES,
                    settings.objective or "",
                )
                or None
            )
            changes["currency"] = text_input("Currency", settings.currency, max_chars=8)
            units = text_input(
                "Units of load",
                "; ".join(scenario.dimensions),
                help="One unit for each kind of capacity, such as: kg; m³",
            )
        with st.expander("Advanced: lateness and balance"):
            with widgets.row():
                changes["max_late_min"] = amount(
                    "Max lateness (min)",
                    settings.max_late_min,
                    "How late a stop may start. 0 means that every time window must be met.",
                )
                changes["cost_per_late_min"] = amount(
                    "Cost per minute late", settings.cost_per_late_min, "Added to the objective."
                )
                changes["balance"] = choice("Balance", _BALANCES, settings.balance)
                changes["balance_weight"] = amount(
                    "Cost per unit of imbalance",
                    settings.balance_weight,
                    "Charged on the difference in load or minutes between the busiest and the "
                    "least busy vehicle.",
                )
            changes["finish_inside_window"] = checkbox(
                "Service must also finish inside the time window", settings.finish_inside_window
            )
        with st.expander("Advanced: default time window, safety margin and drivers"):
            with widgets.row():
                window = text_input(
                    "Default time window",
                    widgets.window_text(scenario, settings.default_window),
                    placeholder="any time",
                    help="For orders that have no time window, such as 09:00-17:00.",
                )
                changes["window_margin_min"] = amount(
                    "Safety margin (min)",
                    settings.window_margin_min,
                    "Stops are planned to start this long before their time window closes, if "
                    "possible.",
                )
                changes["default_parking_min"] = amount(
                    "Default parking time (min)",
                    settings.default_parking_min,
                    "For orders that have no parking time.",
                )
                changes["cost_per_reassignment"] = amount(
                    "Cost per reassignment",
                    settings.cost_per_reassignment,
                    "Added to the objective when an order is not served by its preferred vehicle.",
                )
            changes["reload_for_late_orders"] = checkbox(
                "Vehicles may return to the depot to reload for rush orders",
                settings.reload_for_late_orders,
                help="Applies once the day has started, even beyond their maximum number of trips.",
            )
            changes["use_all_vehicles"] = checkbox(
                "Use all vehicles",
                settings.use_all_vehicles,
                help="Applies to vehicle types that have a count, if there are enough orders.",
            )
        dimensions = scenario.dimensions
        if units != "; ".join(dimensions):  # just opening the page must change nothing
            dimensions = tuple(unit.strip() for unit in units.split(";") if unit.strip())
        if window != widgets.window_text(scenario, settings.default_window):
            changes["default_window"] = widgets.read_window(
                scenario, window, "The default time window"
            )
        if (
            changed := settings.replace(**changes)
        ) != settings or dimensions != scenario.dimensions:
            workspace.save(with_preferences(scenario, settings=changed, dimensions=dimensions))
