"""What the ways of changing a finished plan share."""

import streamlit as st

from vrptw_core import Plan, Scenario
from vrptw_core.dispatch import edits
from vrptw_core.files.exports.calls import vehicle_name

from .. import jobs, widgets
from ..workspace import Workspace
from . import solving


def editable(space: Workspace) -> Plan | None:
    plan = None if jobs.is_running(solving.job_key(space)) else space.current_plan
    if plan is None:
        st.info("First let the solve finish, or bring the plan up to date with the buttons above.")
    return plan


def undo_button(space: Workspace) -> None:
    ids = space.store.plan_ids(space.id)
    if st.button(
        "Undo", icon=":material/undo:", disabled=len(ids) < 2, help="Goes back to the plan before."
    ):
        space.store.delete_plan(ids[0])
        routes = plan.sequences if (plan := space.plan) else ()
        for lock in edits.locks_broken_by(space.scenario, routes):
            space.change(edits.release(space.scenario, lock.vehicle))
            name = vehicle_name(space.scenario, lock.vehicle)
            widgets.tell(
                f"The lock on {name} was released, since this plan does not keep it.",
                warning=True,
            )
        st.rerun()


def plan_with(space: Workspace, scenario: Scenario, *, only_fit_in: bool = False) -> None:
    space.change(scenario)
    solving.start(space, only_fit_in=only_fit_in)
    st.rerun()
