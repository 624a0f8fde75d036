"""A file of orders to add to the open scenario."""

from dataclasses import replace

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from vrptw_core.store import Upload

from ..session_state import Workspace
from . import file_picker, review


def reviewed(workspace: Workspace, file: UploadedFile, key: str) -> Upload | None:
    """Returns the upload if it is clean or confirmed. Until then, shows its review."""
    if st.session_state.get(f"{key}-file") != file.file_id:
        review.hold(key, _read(workspace, file))
        st.session_state[f"{key}-file"] = file.file_id
    return review.pending(workspace, key, is_one_day=True)


def _read(workspace: Workspace, file: UploadedFile) -> Upload:
    """Uses the coordinate system, time zone and date of the scenario's own file."""
    upload = file_picker.as_upload(workspace, [file], joining=workspace.scenario)
    own = (workspace.saved.upload or upload).options
    options = replace(
        upload.options,
        first_row_is_depot=None,
        crs=upload.options.crs or own.crs,
        timezone=upload.options.timezone or own.timezone,
        date=own.date,
    )
    return replace(upload, options=options)
