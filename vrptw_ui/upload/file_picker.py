"""From uploaded files to a new scenario."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import PurePath

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from vrptw_core import InputError, Scenario, evaluate
from vrptw_core.dispatch.daily_upload import can_be_booked
from vrptw_core.examples import data_file
from vrptw_core.files.loading import read_scenario_or_instance
from vrptw_core.files.tables import QuestionError
from vrptw_core.store import Mappings, Upload
from vrptw_core.views.order_summary import order_summary_line

from .. import widgets
from ..plan import solve_job
from ..session_state import Workspace
from ..starting import planning_form


def show(workspace: Workspace, where: str) -> None:
    files = st.file_uploader(
        "Choose an order file (CSV, Excel, GeoJSON, KML or GPX), and a vehicles file if you have "
        "one. You can also open a scenario or benchmark file.",
        accept_multiple_files=True,
        key=f"files-{where}-{workspace.id}-{st.session_state.get('uploads', 0)}",
    )
    with widgets.row():
        for kind in ("orders", "vehicles"):
            name = f"template-{kind}.csv"
            widgets.download(
                f"Template for {kind}",
                partial(data_file, name),
                name,
                type="tertiary",
                key=f"{where}-{name}",
            )
    if files:
        with widgets.problems():
            _read_files(workspace, files)


def as_upload(
    workspace: Workspace, files: Sequence[UploadedFile], *, joining: Scenario | None = None
) -> Upload:
    contents = {file.name: file.getvalue() for file in files}
    return Mappings(workspace.database).open(contents, joining=joining)


def _read_files(workspace: Workspace, files: Sequence[UploadedFile]) -> None:
    if whole := next(
        filter(None, (read_scenario_or_instance(file.name, file.getvalue()) for file in files)),
        None,
    ):
        if len(files) > 1:
            raise InputError("Upload a scenario or benchmark file on its own, without other files.")
        scenario, routes = whole
        workspace.create(
            scenario,
            plan=replace(evaluate(scenario, routes), solver="from a file") if routes else None,
        )
        _go_to_plan(workspace, solve=not routes)
    upload = as_upload(workspace, files, joining=workspace.setup.open())
    if all(table.role != "orders" for table in upload.tables):
        raise InputError(
            "That file has only vehicles or depots. Upload it together with an order file, or "
            "upload it on the Fleet page."
        )
    name = PurePath(files[0].name).stem
    try:
        scenario = upload.reading.scenario(name)
    except InputError as error:
        widgets.show_problems(error)
        if isinstance(error, QuestionError) or st.button("Choose the columns myself"):
            workspace.create(Scenario(name=name), upload, is_draft=True)
            _go_to_plan(workspace, solve=False)
        return
    is_located = bool(scenario.orders) and (scenario.on_globe or scenario.on_plane)
    is_clean = is_located and not upload.needs_review
    # The summary uses the reading that this upload already holds; a copy would read it again.
    upload = replace(upload, is_confirmed=True) if is_clean else upload
    workspace.create(scenario, upload, is_draft=can_be_booked(scenario))
    _go_to_plan(workspace, solve=is_clean)


def _go_to_plan(workspace: Workspace, *, solve: bool) -> None:
    st.session_state["uploads"] = st.session_state.get("uploads", 0) + 1
    if solve and not planning_form.is_needed(workspace):
        widgets.tell(f"Read {order_summary_line(workspace.scenario)}.")
        solve_job.start(workspace)
    st.switch_page("pages/plan.py")
