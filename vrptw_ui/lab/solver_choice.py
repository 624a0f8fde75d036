"""Choosing the solvers, and the parameter sets, to compare."""

from collections.abc import Mapping

import streamlit as st

from vrptw_core.solvers import SOLVERS
from vrptw_core.studies.lab import SolverChoice

from .. import solver_form, widgets

_DEFAULTS = ("search", "savings", "i1", "ortools")


def choose(refused: Mapping[str, str], key: str) -> list[SolverChoice]:
    chosen: list[SolverChoice] = []
    with st.container(horizontal=True, vertical_alignment="center"):
        for name, solver in SOLVERS.items():
            is_supported, hint = (
                name not in refused,
                widgets.text(refused.get(name, solver.summary)),
            )
            is_default = name in _DEFAULTS or (name == "exact" and "savings" in refused)
            if name != "auto" and st.checkbox(
                solver_form.title(name),
                is_default and is_supported,
                disabled=not is_supported,
                help=hint,
                key=f"{key}-{name}-{is_supported}",
            ):
                chosen.append((name, {}))
    tuned: list[SolverChoice] = st.session_state.setdefault("tuned", [])
    with st.expander(f"Parameter sets ({len(tuned)})"):
        names = [name for name in SOLVERS if name != "auto"]
        name = st.selectbox("Solver", names, 0, solver_form.title, f"{key}-tune", width=340)
        st.caption(SOLVERS[name].summary)
        parameters = solver_form.parameters(SOLVERS[name], key)
        with widgets.problems():
            if st.button("Add this set", disabled=not parameters or (name, parameters) in tuned):
                SOLVERS[name].read_parameters(parameters)
                tuned.append((name, parameters))
                st.rerun()
        for at, (name, given) in enumerate(tuned):
            values = ", ".join(f"{parameter}={value}" for parameter, value in given.items())
            label = f"Remove {solver_form.title(name)} with {values}"
            st.button(
                widgets.text(label),
                key=f"{key}-remove-{at}",
                type="tertiary",
                icon=":material/close:",
                on_click=tuned.remove,
                args=((name, given),),
            )
    return chosen + tuned
