"""Looking up orders that have only an address. Nothing is sent until the user agrees."""

from urllib.parse import urlsplit

import pandas as pd
import streamlit as st

from vrptw_core import jobs
from vrptw_core.model import Place
from vrptw_core.model.units import Units
from vrptw_core.travel import addresses

from .. import job_progress, widgets
from ..session_state import Workspace
from .real_roads import ATTRIBUTION


def show(workspace: Workspace) -> None:
    lost = [place for place in workspace.scenario.places if place.lat is None and place.address]
    if not lost:
        st.info(
            "Every place has coordinates. Places that have only an address can be looked up here."
        )
        return
    known = addresses.remembered(place.address for place in lost)
    unknown = list(dict.fromkeys(place.address for place in lost if place.address not in known))
    key, host = (
        f"addresses-{workspace.id}",
        widgets.text(urlsplit(addresses.address_server()).hostname),
    )

    def work(job: jobs.Job) -> None:
        for done, address in enumerate(unknown, start=1):
            if not job.should_stop():
                addresses.look_up(address)
                job.fraction = done / len(unknown)

    if unknown:
        warning = f"This sends the addresses ({len(unknown):,}), and nothing else, to {host}."
        if seconds := addresses.seconds_to_look_up(len(unknown)):
            wait = Units(workspace.scenario).duration_up(max(1, seconds / 60))
            warning += (
                " Its policy forbids personal data, and allows long lists only four addresses "
                f"per minute. This will take about {wait}."
            )
        st.warning(warning)
        if st.button("Send the addresses", type="primary", disabled=jobs.is_running(key)):
            jobs.start(key, "Looking up addresses", work, solves=False)
    job_progress.watch(key)
    if missing := [
        f"{place.id}: {place.address}" for place in lost if known.get(place.address, True) is None
    ]:
        st.warning(
            widgets.listed(missing),
            title="Not found. Correct the address, or give coordinates, on Orders or Fleet",
        )
    if found := [(place, match) for place in lost if (match := known.get(place.address))]:
        _review(workspace, found)


def _review(workspace: Workspace, found: list[tuple[Place, addresses.Match]]) -> None:
    st.subheader("Check the matches", anchor=False)
    rows = [
        {
            "Accept": True,
            "Id": p.id,
            "You gave": p.address,
            "Found": m.found,
            "Lat": m.lat,
            "Lon": m.lon,
        }
        for p, m in found
    ]
    edited = st.data_editor(pd.DataFrame(rows), hide_index=True, disabled=list(rows[0])[1:])
    st.caption(f"Addresses {ATTRIBUTION}, through Nominatim.")
    if st.button("Use the accepted matches", type="primary"):
        points = {
            row["Id"]: {"lat": row["Lat"], "lon": row["Lon"]}
            for row in widgets.cells(edited).values()
            if row["Accept"]
        }
        located = addresses.with_points(workspace.scenario, points)
        workspace.save(located, f"{len(points):,} places now have coordinates.")
