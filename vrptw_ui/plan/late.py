"""Orders that come in after the plan is made."""

from dataclasses import replace

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from vrptw_core.dispatch.late import with_late_orders
from vrptw_core.model.units import counted
from vrptw_core.store import Upload

from ..upload import choosing, review
from ..workspace import Workspace
from . import editing

_PENDING = "late_orders"


def show(space: Workspace) -> None:
    st.caption(
        "New orders go where they add least, and every other stop keeps its vehicle and "
        "sequence. You can also add them on the Orders page."
    )
    if file := st.file_uploader("A file of late orders", key=space.key("late")):
        if st.session_state.get(f"{_PENDING}-file") != file.file_id:
            review.hold(_PENDING, _as_upload(space, file))
            st.session_state[f"{_PENDING}-file"] = file.file_id
        if (upload := review.pending(space, _PENDING, is_one_day=True)) is None:
            return
        scenario = with_late_orders(space.scenario, upload.reading)
        added = counted(len(scenario.orders) - len(space.scenario.orders), "order")
        if st.button(f"Add {added} to the plan", type="primary"):
            editing.plan_with(space, scenario, only_fit_in=True)


def _as_upload(space: Workspace, file: UploadedFile) -> Upload:
    """Its coordinates, time zone and day are those of the plan's own file."""
    upload = choosing.as_upload(space, [file], joining=space.scenario)
    own = (space.saved.upload or upload).options
    options = replace(
        upload.options,
        first_row_is_depot=None,
        crs=upload.options.crs or own.crs,
        timezone=upload.options.timezone or own.timezone,
        date=own.date,
    )
    return replace(upload, options=options)
