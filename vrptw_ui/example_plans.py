"""The plans of the examples, made once for all visitors."""

import streamlit as st

from vrptw_core import Plan, solve
from vrptw_core.examples import example
from vrptw_core.solvers import SOLVERS

_SECONDS = 2


def plan_of(name: str) -> Plan:
    is_ready = SOLVERS["search"].is_prepared()
    with st.spinner(
        "Planning"
        if is_ready
        else "Preparing the planner. This happens only once, and takes up to a minute."
    ):
        return _solved(name)


@st.cache_resource(show_spinner=False)
def _solved(name: str) -> Plan:
    return solve(example(name), seconds=_SECONDS)
