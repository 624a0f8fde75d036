"""The default values of a new set-up, which the user can review, change and confirm."""

from dataclasses import replace

import streamlit as st

from vrptw_core import Scenario
from vrptw_core.dispatch.assumptions import Assumptions
from vrptw_core.model.notices import listing

from .. import widgets
from ..session_state import Workspace

_LABELS = {
    "per_km": "cost per km",
    "per_working_hour": "wage per hour",
    "per_vehicle": "cost per vehicle",
    "default_window": "default time window",
    "window_margin_min": "safety margin",
    "default_parking_min": "parking time",
}
_WIDTH = 175
_VEHICLE_USE = {False: "Fewest vehicles", True: "Share the work among all drivers"}


def fields(scenario: Scenario, shown: Assumptions, key: str) -> Assumptions:
    currency = widgets.text(scenario.settings.currency)

    def number(name: str, label: str, hint: str) -> float:
        value, step = float(getattr(shown, name)), 0.05 if name == "per_km" else 1.0
        return st.number_input(
            label, 0.0, 1e6, value, step, "%g", f"{key}-{name}-{value}", hint, width=_WIDTH
        )

    with widgets.row():
        per_km = number("per_km", f"Cost per km ({currency})", "Fuel, tyres and wear.")
        wage = number(
            "per_working_hour",
            f"Wage per hour ({currency})",
            "Paid from a vehicle's departure to its return.",
        )
        per_vehicle = number(
            "per_vehicle",
            f"Cost per vehicle ({currency})",
            "Paid for each day on which it is used.",
        )
    with widgets.row():
        hours = widgets.window_text(scenario, shown.default_window)
        typed = st.text_input(
            "Default time window",
            hours,
            key=f"{key}-hours-{hours}",
            placeholder="any time",
            help="For orders that have no time window.",
            width=_WIDTH,
        )
        margin = number(
            "window_margin_min",
            "Safety margin (min)",
            "Stops are planned to start this long before their time window closes.",
        )
        parking = number("default_parking_min", "Parking time (min)", "Added once per address.")
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        is_shared = st.radio(
            "Use of vehicles",
            _VEHICLE_USE,
            int(shown.use_all_vehicles),
            _VEHICLE_USE.__getitem__,
            f"{key}-aim-{shown.use_all_vehicles}",
            horizontal=True,
            label_visibility="collapsed",
        )
        reloads = st.checkbox(
            "Reload for rush orders",
            shown.reload_for_late_orders,
            f"{key}-reload",
            "A driver who has left may return to the depot to load an order that comes in later.",
        )
    return replace(
        shown,
        per_km=per_km,
        per_working_hour=wage,
        per_vehicle=per_vehicle,
        default_window=widgets.read_window(scenario, typed, "The default time window"),
        window_margin_min=margin,
        default_parking_min=parking,
        reload_for_late_orders=reloads,
        use_all_vehicles=is_shared,
    )


def reminder(workspace: Workspace) -> None:
    """Shows the assumed values above the plan, until the user confirms them."""
    if not (workspace.date and (setup := workspace.setup.open())):
        return
    shown = initial = Assumptions.of(setup)
    if (assumed := workspace.setup.assumed()) is not None:
        names = listing(_LABELS[name] for name in assumed if name in _LABELS)
        about = names and f"Please check the {names}. The plan and its costs depend on them."
    else:  # a set-up from the command line, or from an earlier release
        initial = Assumptions.proposed(setup, None)
        about = "Your set-up has no costs, so plans ignore waiting time. Here are suggested values."
        about *= not setup.has_cost_rates
    if not about:
        return
    with (
        st.popover("Assumptions", icon=":material/help:", key=workspace.key("assumptions")),
        widgets.problems(),
    ):
        st.caption(about)
        values = fields(setup, initial, "review")
        if st.button("Confirm these values", type="primary"):
            with workspace.database.writing():
                workspace.setup.save(values.applied_to(setup, shown=shown))
                workspace.setup.set_assumed(())
            later = (
                ""
                if workspace.setup.is_followed_by(workspace.date)
                else " This day is not changed."
            )
            widgets.tell(f"Confirmed. You can change these values on the Fleet page.{later}")
            st.rerun()
