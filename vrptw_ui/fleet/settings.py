"""The objective, and the rules that hold for the whole scenario."""

from typing import Any

import streamlit as st

from vrptw_core import InputError, Scenario
from vrptw_core.files.preferences import with_preferences
from vrptw_core.files.tables.values.times import TimeReader
from vrptw_core.files.tables.writing import clock
from vrptw_core.model.orders import Window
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
                    _window_text(scenario),
                    placeholder="any time",
                    help="For orders that have no window, such as 09:00-17:00.",
                )
                changes["window_margin_min"] = amount(
                    "Margin before a window closes (min)",
                    settings.window_margin_min,
                    "Service is planned to start this much earlier, where the orders allow it.",
                )
                changes["cost_per_reassignment"] = amount(
                    "Cost per reassignment",
                    settings.cost_per_reassignment,
                    "Added to the objective when an order is not served by its preferred vehicle.",
                )
            changes["use_all_vehicles"] = st.checkbox(
                "Give every vehicle work",
                settings.use_all_vehicles,
                help="For vehicle types with a count, where the orders allow it.",
            )
        if st.form_submit_button("Save settings", type="primary"):
            dimensions = [unit.strip() for unit in units.split(";") if unit.strip()]
            if window != _window_text(scenario):
                changes["default_window"] = _read_window(window, scenario)
            changed = settings.replace(**changes)
            space.save(with_preferences(scenario, settings=changed, dimensions=dimensions))


def _window_text(scenario: Scenario) -> str:
    return "-".join(clock(scenario, time) for time in scenario.settings.default_window or ())


def _read_window(text: str, scenario: Scenario) -> Window | None:
    reader = TimeReader(
        unit="minutes", day_first=None, first_day=None, has_small_hours=not scenario.unitless
    )
    try:
        windows = reader.windows(text.strip()) if text.strip() else []
    except ValueError as error:
        raise InputError(f"The default window '{text}' {error}.") from None
    if len(windows) > 1:
        raise InputError("Give one default window, such as 09:00-17:00.")
    return windows[0][0] if windows else None
