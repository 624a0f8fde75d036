"""The real roads button. It finds a map, downloads it once the user agrees, and plans again."""

from dataclasses import dataclass
from functools import partial

import streamlit as st

from vrptw_core import InputError, OsrmServer, Scenario, jobs
from vrptw_core.model.attribution import OSM_COPYRIGHT_URL, OSM_CREDIT
from vrptw_core.model.units import Units
from vrptw_core.travel import geofabrik
from vrptw_core.travel.roads import DEMO_URL, RoadSource, offered_sources, on_roads, preparation
from vrptw_core.travel.roads.downloaded import downloaded_map_of

from .. import job_progress, widgets
from ..plan import solve_job
from ..session_state import Workspace

ATTRIBUTION = f"[{OSM_CREDIT}]({OSM_COPYRIGHT_URL})"


@dataclass
class _Installation:
    """The job leaves its result here, for the tab that asked."""

    source: RoadSource | None = None


def travel_note(scenario: Scenario) -> str:
    """Where distances and times come from, as Markdown."""
    note = widgets.text(Units(scenario).travel_source)
    return note.replace(widgets.text(OSM_CREDIT), ATTRIBUTION)


def button(workspace: Workspace, label: str) -> None:
    is_busy = jobs.is_running(_job_key(workspace))
    if st.button(label, icon=":material/add_road:", key="real-roads", disabled=is_busy):
        _dialog(workspace)


def progress(workspace: Workspace) -> None:
    """Follows the download, and plans again when the map is ready."""
    key = _job_key(workspace)
    if not job_progress.watch(key) and (done := st.session_state.pop(key, None)) and done.source:
        with widgets.problems():
            _use(workspace, done.source)


def _job_key(workspace: Workspace) -> str:
    return f"roads-{workspace.id}"


def button_label(workspace: Workspace) -> str:
    """Empty where the button would not help. It checks every place against the map."""
    scenario = workspace.scenario
    if workspace.is_viewer or not (scenario.on_globe and scenario.orders):
        return ""
    may_download = geofabrik.downloads_are_on()
    if not workspace.roads(scenario):
        return "Use real roads" if may_download or offered_sources() else ""
    in_use = downloaded_map_of(scenario) if may_download else None
    return "Extend the map" if in_use and geofabrik.can_extend(in_use, scenario) else ""


@st.dialog("Use real roads")
def _dialog(workspace: Workspace) -> None:
    with widgets.problems():
        if not downloaded_map_of(workspace.scenario) and (offered := offered_sources()):
            st.write("These roads are set up here already.")
            source_buttons(workspace, offered, key="dialog")
            if not (geofabrik.downloads_are_on() and st.toggle("Download a map instead")):
                return
    if not preparation.can_prepare_maps():
        st.write(f"{preparation.why_maps_cannot_be_prepared()} An OSRM server can do the work.")
        demo_server(workspace, key="dialog")
        return
    with widgets.problems():
        _offer_download(workspace)


def _offer_download(workspace: Workspace) -> None:
    with st.spinner("Finding the smallest map that covers your orders"):
        proposal = geofabrik.propose(workspace.scenario)
    if proposal.warning:
        st.warning(widgets.text(proposal.warning))
    if proposal.ready:
        st.write("A map that covers your orders is already on this computer.")
    else:
        these = "This map covers" if len(proposal.maps) == 1 else "These maps cover"
        st.write(
            f"{these} your orders:\n\n"
            + "\n".join(f"- **{widgets.text(m)}**" for m in proposal.maps)
        )
        st.caption(
            f"Maps come from {widgets.text(geofabrik.map_server().host)}, and no coordinates or "
            "addresses are sent. A map is downloaded and prepared once, which can take some "
            f"minutes. Map data {ATTRIBUTION}."
        )
    size = proposal.bytes_to_download
    label = f"Download {geofabrik.file_size(size)} and plan again" if size else "Plan again"
    if st.button(label, type="primary", key="agree-to-map"):
        result = st.session_state[_job_key(workspace)] = _Installation()
        work = partial(_install, proposal, result)
        jobs.start(_job_key(workspace), "Getting the map", work, solves=False)
        st.rerun()


def _install(proposal: geofabrik.Proposal, result: _Installation, job: jobs.Job) -> None:
    def report(fraction: float, step: str) -> None:
        job.fraction, job.text = fraction, step
        if job.should_stop():
            raise InputError("Stopped. What was downloaded is kept for next time.")

    result.source = geofabrik.install(proposal, report)


def source_buttons(workspace: Workspace, sources: list[RoadSource], *, key: str) -> None:
    for source in sources:
        label = f"Use {widgets.text(source.roads.name)}"
        if st.button(label, key=f"{key}-{source.roads.id}", icon=":material/add_road:"):
            _use(workspace, source)


def demo_server(workspace: Workspace, *, key: str) -> None:
    st.warning(
        "The public OSRM demo server is only for light, non-commercial use, and your coordinates "
        "are sent to it. To use a server of your own, start the app with `--osrm URL`."
    )
    if st.button("Send coordinates to the demo server", key=f"{key}-demo"):
        st.session_state["may_use_demo"] = True
        with widgets.problems():
            _use(workspace, OsrmServer(DEMO_URL))


def _use(workspace: Workspace, source: RoadSource) -> None:
    scenario = workspace.scenario
    if not (scenario.depots and scenario.orders):
        raise InputError("Add the orders and a depot first, on the Orders page.")
    workspace.change(on_roads(scenario, source))
    # Routes made on other distances are not worth keeping, unless the drivers have set off.
    solve_job.start(workspace, keep_drivers=bool(scenario.progress))
    st.switch_page("pages/plan.py")
