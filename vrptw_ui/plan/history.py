"""Undo and redo. They move among the saved plans, and delete none."""

import streamlit as st

from vrptw_core import InputError
from vrptw_core.dispatch import record

from .. import jobs, widgets
from ..workspace import Workspace
from . import solving


def buttons(space: Workspace, where: str, *, is_short: bool = False) -> None:
    """Their keys name the plan in sight, so a click on an outdated page does nothing."""
    is_busy = jobs.is_running(solving.job_key(space))
    for name, target in (("Undo", record.undo_target), ("Redo", record.redo_target)):
        plan_id = target(space.store, space.id)
        if st.button(
            name,
            icon=f":material/{name.lower()}:",
            disabled=plan_id is None or is_busy,
            key=f"{name}-{where}-{space.plan_id}",
            type="tertiary" if is_short else "secondary",
        ):
            _go_to(space, plan_id)


def choose(space: Workspace) -> None:
    versions, current = space.store.plans.versions(space.id), space.plan_id
    labels = {
        number: f"{len(versions) - at}. By {version.made_by}"
        + (f", {version.made_at:%d %b %H:%M}" if version.made_at else "")
        for at, (number, version) in enumerate(versions.items())
    }
    if len(labels) > 1 and current in labels:
        key = f"version-{current}-{st.session_state.get('refused', 0)}"
        index = list(labels).index(current)
        chosen = st.selectbox("Saved plans", labels, index, labels.__getitem__, key, width=340)
        if chosen != current:
            _go_to(space, chosen)


def _go_to(space: Workspace, plan_id: int | None) -> None:
    try:
        record.go_to_plan(space.store, space.id, plan_id or 0)
    except InputError as error:
        st.session_state["refused"] = st.session_state.get("refused", 0) + 1
        widgets.tell(*error.problems, warning=True)
    space.open(space.id)
    st.rerun()
