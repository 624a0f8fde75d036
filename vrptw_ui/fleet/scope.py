"""Says whether changes to the fleet and travel settings apply to one day or to the set-up."""

import streamlit as st

from ..session_state import Workspace


def show(space: Workspace) -> None:
    if space.date is None or space.is_read_only:
        return
    if space.setup.is_followed_by(space.date):
        st.caption("This is your set-up. Changes apply to every day that has not started.")
    else:
        st.caption(
            "This day has started, so changes apply only to this day. To keep them for later days, "
            "choose Manage, then Use as our set-up."
        )
