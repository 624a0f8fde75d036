"""Going back to an earlier plan. This deletes no plan."""

import streamlit as st

from vrptw_core import InputError, jobs
from vrptw_core.dispatch import plan_history

from .. import widgets
from ..session_state import Workspace
from . import origin, solve_job


def choose(workspace: Workspace) -> None:
    versions, current = workspace.store.plans.versions(workspace.id), workspace.plan_id
    labels = {
        number: f"{len(versions) - at}. {origin.describe(version.made_by)}"
        + (f", {version.made_at:%d %b %H:%M}" if version.made_at else "")
        for at, (number, version) in enumerate(versions.items())
    }
    if len(labels) > 1 and current in labels:
        key = f"version-{current}-{st.session_state.get('refused', 0)}"
        index = list(labels).index(current)
        is_busy = jobs.is_running(solve_job.job_key(workspace))
        chosen = st.selectbox(
            "Saved plans",
            labels,
            index,
            labels.__getitem__,
            key,
            disabled=is_busy or workspace.is_read_only,
            width=340,
        )
        if chosen != current:
            _go_to(workspace, chosen)


def _go_to(workspace: Workspace, plan_id: int | None) -> None:
    try:
        plan_history.go_to_plan(workspace.store, workspace.id, plan_id or 0)
    except InputError as error:
        st.session_state["refused"] = st.session_state.get("refused", 0) + 1
        widgets.tell(*error.problems, warning=True)
    workspace.open(workspace.id)
    st.rerun()
