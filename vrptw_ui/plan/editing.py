"""What the ways of changing a finished plan share."""

import streamlit as st

from vrptw_core import Plan

from .. import jobs
from ..workspace import Workspace
from . import solving


def editable(space: Workspace) -> Plan | None:
    plan = None if jobs.is_running(solving.job_key(space)) else space.current_plan
    if plan is None:
        st.info("First let the solve finish, or bring the plan up to date with the buttons above.")
    return plan
