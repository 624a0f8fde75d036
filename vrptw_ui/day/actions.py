"""The buttons for what happens during a day. Each opens a short form."""

from collections.abc import Callable

import streamlit as st

from .. import widgets
from ..session_state import Workspace
from . import drivers, new_orders, replanning, stops, time_now

REPLAN = "Re-plan"
_OPEN = "open-action"
# A form returns a message once it has done its work.
_FORMS: dict[str, tuple[str, Callable[[Workspace], str | None]]] = {
    "Add an order": ("add", new_orders.form),
    "Cancel an order": ("cancel", stops.cancel_form),
    "Driver late or unavailable": ("person_alert", drivers.form),
    "Done or failed": ("task_alt", stops.report_form),
    REPLAN: ("update", replanning.form),
}


def buttons(workspace: Workspace) -> None:
    with st.container(horizontal=True, gap="xsmall", width="content"):
        for label, (icon, _) in _FORMS.items():
            if st.button(label, icon=f":material/{icon}:", key=f"action-{label}"):
                ask_for(label)


def ask_for(label: str) -> None:
    """The form stays open through reruns, until it is done or dismissed."""
    time_now.forget()
    st.session_state[_OPEN] = label
    st.rerun()


def show_open_form(workspace: Workspace) -> None:
    if (label := st.session_state.get(_OPEN)) is None:
        return

    @st.dialog(label, width="medium", on_dismiss=_close)
    def dialog() -> None:
        with widgets.problems():
            if workspace.date and workspace.is_behind:
                workspace.open(workspace.id)
            if message := _FORMS[label][1](workspace):
                _close()
                widgets.tell(message)
                st.rerun()

    dialog()


def _close() -> None:
    st.session_state.pop(_OPEN, None)
