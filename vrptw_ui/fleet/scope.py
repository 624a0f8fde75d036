"""Whose fleet and travel settings a page is changing."""

import streamlit as st

from ..session_state import Workspace


def show(space: Workspace) -> None:
    if space.date is None:
        return
    if space.setup.is_followed_by(space.date):
        st.caption("This is your standing set-up. Changes apply to every day that has not begun.")
    else:
        st.caption(
            "This day has begun, so changes apply to it alone. To keep them for later days, "
            "choose Manage, then Use as our set-up."
        )
