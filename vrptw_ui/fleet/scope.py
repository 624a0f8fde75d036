"""Says whether changes to the fleet and travel settings apply to one day or to the set-up."""

import streamlit as st

from ..session_state import Workspace


def show(workspace: Workspace) -> None:
    if workspace.date is None or workspace.is_read_only:
        return
    if workspace.setup.is_followed_by(workspace.date):
        st.caption("This is your set-up. Changes apply to every day that has not started.")
    else:
        st.caption(
            "This day has started, so changes apply only to this day. To keep them for later days, "
            "choose Manage, then Use as our set-up."
        )
